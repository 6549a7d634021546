;; Arithmetic modulo a batch of primes. A register has an i64 for each prime p: a residue that lies between −p and p.
;; A lane is a prime's byte offset in every register. Each operation is one pass over the lanes, whose products do not
;; wait for each other. Wasm has no high product, so floats find the quotient, and the rest is exact modulo 2^64.

;; The registers of the primes and of their f64 reciprocals, and the end of the lanes.
(global $primes (mut i32) (i32.const 0))
(global $reciprocals (mut i32) (i32.const 0))
(global $lanes (mut i32) (i32.const 0))

(func $at (param $register i32) (param $lane i32) (result i64)
  (i64.load (i32.add (local.get $register) (local.get $lane))))

(func $realAt (param $register i32) (param $lane i32) (result f64)
  (f64.load (i32.add (local.get $register) (local.get $lane))))

;; The number that is $wrapped modulo 2^64 and about $quotient times $p, less the nearest multiple of p. The quotient
;; must be below 2^51 in size, and off by less than a half.
(func $rest (param $wrapped i64) (param $quotient f64) (param $p i64) (result i64)
  (i64.sub (local.get $wrapped)
    (i64.mul (local.get $p)
      (i64.sub (i64.reinterpret_f64 (f64.add (local.get $quotient) (f64.const 0x1.8p52)))
        (i64.const 0x4338000000000000)))))

;; $a·$b modulo $p, where a·b / p is below 2^49 in size, so that the roundings put the quotient off by under a half.
(func $shortTimes (param $a i64) (param $b i64) (param $p i64) (param $reciprocal f64) (result i64)
  (call $rest (i64.mul (local.get $a) (local.get $b))
    (f64.mul (f64.convert_i64_s (local.get $a)) (f64.mul (f64.convert_i64_s (local.get $b)) (local.get $reciprocal)))
    (local.get $p)))

;; $a·$b modulo $p, for a residue a, and a residue or any number below 2^49 as b. A WIDE product takes b in two halves.
(func $times (param $a i64) (param $b i64) (param $p i64) (param $reciprocal f64) (result i64)
  (local $high i64)
  (@if {WIDE == 0} (call $shortTimes (local.get $a) (local.get $b) (local.get $p) (local.get $reciprocal)))
  (@if {WIDE}
    (local.set $high
      (call $shortTimes (local.get $a) (i64.shr_s (local.get $b) (i64.const 31)) (local.get $p)
        (local.get $reciprocal)))
    (local.set $b (i64.and (local.get $b) (i64.const 0x7fffffff)))
    (call $rest (i64.add (i64.shl (local.get $high) (i64.const 31)) (i64.mul (local.get $a) (local.get $b)))
      (f64.mul (local.get $reciprocal)
        (f64.add (f64.mul (f64.convert_i64_s (local.get $high)) (f64.const 0x1p31))
          (f64.mul (f64.convert_i64_s (local.get $a)) (f64.convert_i64_s (local.get $b)))))
      (local.get $p))))

;; The residue of a sum of two residues, or of a residue and a number below 2^49.
(func $reduced (param $sum i64) (param $p i64) (param $reciprocal f64) (result i64)
  (call $rest (local.get $sum) (f64.mul (f64.convert_i64_s (local.get $sum)) (local.get $reciprocal)) (local.get $p)))

;; A residue as a number from 0 up.
(func $positive (param $a i64) (param $p i64) (result i64)
  (i64.add (local.get $a) (i64.and (local.get $p) (i64.shr_s (local.get $a) (i64.const 63)))))

;; 1 / $a modulo the prime $p, or 0 if a is 0, by Euclid's algorithm.
(func $invert (param $a i64) (param $p i64) (result i64)
  (local $factor i64) (local $previous i64) (local $quotient i64) (local $swap i64)
  (local.set $factor
    (i64.extend_i32_s (i32.sub (i64.gt_s (local.get $a) (i64.const 0)) (i64.lt_s (local.get $a) (i64.const 0)))))
  (local.set $a (i64.mul (local.get $a) (local.get $factor)))
  (loop $steps
    (if (i64.gt_u (local.get $a) (i64.const 1))
      (then
        (local.set $quotient (i64.div_u (local.get $p) (local.get $a)))
        (local.set $swap (i64.sub (local.get $p) (i64.mul (local.get $quotient) (local.get $a))))
        (local.set $p (local.get $a))
        (local.set $a (local.get $swap))
        (local.set $swap (i64.sub (local.get $previous) (i64.mul (local.get $quotient) (local.get $factor))))
        (local.set $previous (local.get $factor))
        (local.set $factor (local.get $swap))
        (br $steps))))
  (local.get $factor))

;; Makes a batch of $first plus each f64 in [$value, $end), which is not empty. They need not be prime for sums and
;; products.
(func (export "useBatch") (param $value i32) (param $end i32) (param $first i64) (param $primes i32)
  (param $reciprocals i32)
  (local $lane i32) (local $p i64)
  (global.set $primes (local.get $primes))
  (global.set $reciprocals (local.get $reciprocals))
  (global.set $lanes (local.tee $end (i32.sub (local.get $end) (local.get $value))))
  (loop $lanes
    (local.set $p
      (i64.add (local.get $first) (i64.trunc_sat_f64_s (f64.load (i32.add (local.get $value) (local.get $lane))))))
    (i64.store (i32.add (local.get $primes) (local.get $lane)) (local.get $p))
    (f64.store (i32.add (local.get $reciprocals) (local.get $lane))
      (f64.div (f64.const 1) (f64.convert_i64_s (local.get $p))))
    (br_if $lanes (i32.lt_u (local.tee $lane (i32.add (local.get $lane) (i32.const 8))) (local.get $end)))))

;; Each of these passes writes the register $to, which may be one of its operands. A $number is below 2^49 in size.

;; The number.
(func (export "setNumber") (param $to i32) (param $number i64)
  (@include "engines/search/pass_locals.wat")
  (loop $lanes
    (local.set $p (call $at (local.get $primes) (local.get $lane)))
    (i64.store (i32.add (local.get $to) (local.get $lane))
      (call $reduced (local.get $number) (local.get $p)
        (call $realAt (local.get $reciprocals) (local.get $lane))))
    (br_if $lanes (i32.lt_u (local.tee $lane (i32.add (local.get $lane) (i32.const 8))) (local.get $end)))))

;; $a times the number.
(func (export "scale") (param $to i32) (param $a i32) (param $number i64)
  (@include "engines/search/pass_locals.wat")
  (loop $lanes
    (local.set $p (call $at (local.get $primes) (local.get $lane)))
    (i64.store (i32.add (local.get $to) (local.get $lane))
      (call $times (call $at (local.get $a) (local.get $lane)) (local.get $number) (local.get $p)
        (call $realAt (local.get $reciprocals) (local.get $lane))))
    (br_if $lanes (i32.lt_u (local.tee $lane (i32.add (local.get $lane) (i32.const 8))) (local.get $end)))))

;; $a + $b.
(func (export "add") (param $to i32) (param $a i32) (param $b i32)
  (@include "engines/search/pass_locals.wat")
  (loop $lanes
    (local.set $p (call $at (local.get $primes) (local.get $lane)))
    (i64.store (i32.add (local.get $to) (local.get $lane))
      (call $reduced
        (i64.add (call $at (local.get $a) (local.get $lane)) (call $at (local.get $b) (local.get $lane)))
        (local.get $p) (call $realAt (local.get $reciprocals) (local.get $lane))))
    (br_if $lanes (i32.lt_u (local.tee $lane (i32.add (local.get $lane) (i32.const 8))) (local.get $end)))))

;; $a·$b.
(func (export "multiply") (param $to i32) (param $a i32) (param $b i32)
  (@include "engines/search/pass_locals.wat")
  (loop $lanes
    (local.set $p (call $at (local.get $primes) (local.get $lane)))
    (i64.store (i32.add (local.get $to) (local.get $lane))
      (call $times (call $at (local.get $a) (local.get $lane)) (call $at (local.get $b) (local.get $lane))
        (local.get $p) (call $realAt (local.get $reciprocals) (local.get $lane))))
    (br_if $lanes (i32.lt_u (local.tee $lane (i32.add (local.get $lane) (i32.const 8))) (local.get $end)))))

;; 1 / $a, or 0 where a is 0.
(func (export "invert") (param $to i32) (param $a i32)
  (@include "engines/search/pass_locals.wat")
  (loop $lanes
    (local.set $p (call $at (local.get $primes) (local.get $lane)))
    ;; The usual base is spared a division. Residues modulo 2 are below 2, so p is odd there.
    (i64.store (i32.add (local.get $to) (local.get $lane))
      (if (result i64) (i64.eq (call $at (local.get $a) (local.get $lane)) (i64.const 2))
        (then (i64.sub (i64.const 0) (i64.shr_u (local.get $p) (i64.const 1))))
        (else (call $invert (call $at (local.get $a) (local.get $lane)) (local.get $p)))))
    (br_if $lanes (i32.lt_u (local.tee $lane (i32.add (local.get $lane) (i32.const 8))) (local.get $end)))))

;; The first lane from $lane on in which the $register is 0, or the end of the lanes.
(func (export "findZero") (param $register i32) (param $lane i32) (result i32)
  (loop $lanes
    (if (i32.lt_u (local.get $lane) (global.get $lanes))
      (then
        (if (i64.eqz (call $at (local.get $register) (local.get $lane))) (then (return (local.get $lane))))
        (local.set $lane (i32.add (local.get $lane) (i32.const 8)))
        (br $lanes))))
  (local.get $lane))
