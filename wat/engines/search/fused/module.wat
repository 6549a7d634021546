;; Raises a register of forms/residues.wat to a power, in f64x2 lanes. This needs a fused multiply-add, which gives the
;; exact low half of a product, and primes below 2^49. A deep sieve of k·b^n ± 1 is little else than these products.
(module
  (import "env" "memory" (memory 1))

  ;; Adding this to an integer below 2^51 in size leaves that integer in the low bits of the float.
  (func $rounder (result v128) (f64x2.splat (f64.const 0x1.8p52)))

  ;; Writes the i64 of the register $from as f64 to the register $to.
  (func $toFloats (param $to i32) (param $from i32) (param $end i32)
    (local $rounder v128)
    (local.set $rounder (call $rounder))
    (loop $lanes
      (v128.store (i32.add (local.get $to) (local.tee $end (i32.sub (local.get $end) (i32.const 16))))
        (f64x2.sub (i64x2.add (v128.load (i32.add (local.get $from) (local.get $end))) (local.get $rounder))
          (local.get $rounder)))
      (br_if $lanes (local.get $end))))

  ;; Writes $a·$b to $to. The f64 of the primes lie a register after their $reciprocals.
  (func $multiply (param $to i32) (param $a i32) (param $b i32) (param $reciprocals i32) (param $end i32)
    (local $rounder v128) (local $x v128) (local $y v128) (local $high v128)
    (local.set $rounder (call $rounder))
    (local.set $end (i32.add (local.get $to) (local.get $end)))
    (loop $lanes
      (@repeat i 0 4
        (local.set $high
          (f64x2.mul (local.tee $x (v128.load offset={16 * i} (local.get $a)))
            (local.tee $y (v128.load offset={16 * i} (local.get $b)))))
        (v128.store offset={16 * i} (local.get $to)
          (f64x2.sub
            (f64x2.relaxed_nmadd
              (f64x2.sub
                (f64x2.relaxed_madd (local.get $high) (v128.load offset={16 * i} (local.get $reciprocals))
                  (local.get $rounder))
                (local.get $rounder))
              (v128.load offset={REGISTER + 16 * i} (local.get $reciprocals)) (local.get $high))
            (f64x2.relaxed_nmadd (local.get $x) (local.get $y) (local.get $high)))))
      (local.set $a (i32.add (local.get $a) (i32.const 64)))
      (local.set $b (i32.add (local.get $b) (i32.const 64)))
      (local.set $reciprocals (i32.add (local.get $reciprocals) (i32.const 64)))
      (br_if $lanes (i32.lt_u (local.tee $to (i32.add (local.get $to) (i32.const 64))) (local.get $end)))))

  ;; Writes the register $base to an $exponent of at least 2 to $to, for the lanes before $end and up to seven more.
  ;; After the register of the $primes come that of their reciprocals, and two that are overwritten.
  (func (export "raise") (param $to i32) (param $base i32) (param $exponent i64) (param $primes i32) (param $end i32)
    (local $bit i64) (local $power i32) (local $reciprocals i32) (local $rounder v128)
    (local.set $end (i32.and (i32.add (local.get $end) (i32.const 63)) (i32.const -64)))
    (local.set $reciprocals (i32.add (local.get $primes) (i32.const {REGISTER})))
    (call $toFloats (i32.add (local.get $primes) (i32.const {2 * REGISTER})) (local.get $primes) (local.get $end))
    (call $toFloats (local.tee $power (i32.add (local.get $primes) (i32.const {3 * REGISTER}))) (local.get $base)
      (local.get $end))
    (local.set $base (local.get $power))
    (local.set $bit (i64.shr_u (i64.const 0x4000000000000000) (i64.clz (local.get $exponent))))
    (loop $bits
      (call $multiply (local.get $to) (local.get $power) (local.get $power) (local.get $reciprocals) (local.get $end))
      (local.set $power (local.get $to))
      (if (i64.ne (i64.and (local.get $exponent) (local.get $bit)) (i64.const 0))
        (then (call $multiply (local.get $to) (local.get $to) (local.get $base) (local.get $reciprocals)
          (local.get $end))))
      (br_if $bits (i64.ne (local.tee $bit (i64.shr_u (local.get $bit) (i64.const 1))) (i64.const 0))))
    (local.set $rounder (call $rounder))
    (loop $lanes
      (local.set $power (i32.add (local.get $to) (local.tee $end (i32.sub (local.get $end) (i32.const 16)))))
      (v128.store (local.get $power)
        (i64x2.sub (f64x2.add (v128.load (local.get $power)) (local.get $rounder)) (local.get $rounder)))
      (br_if $lanes (local.get $end)))))
