;; The roots of the polynomials, four primes at a time. Every value lies below its prime.

;; For $a below 2p; and for $a from −p on. Of the two choices, the wrong one has wrapped or is the larger.
(func $lowered (param $a v128) (param $p v128) (result v128)
  (i32x4.min_u (local.get $a) (i32x4.sub (local.get $a) (local.get $p))))

(func $raised (param $a v128) (param $p v128) (result v128)
  (i32x4.min_u (local.get $a) (i32x4.add (local.get $a) (local.get $p))))

;; $a·$b mod $p, where the quotient is below 2^21: as f32 it is then off by less than a half. Adding the $rounder,
;; 1.5·2^23, leaves the nearest integer in the lowest bits.
(func $times (param $a v128) (param $b v128) (param $p v128) (param $reciprocal v128) (param $rounder v128) (result v128)
  (call $raised
    (i32x4.sub (i32x4.mul (local.get $a) (local.get $b))
      (i32x4.mul (local.get $p)
        (i32x4.sub
          (f32x4.add (local.get $rounder)
            (f32x4.mul (f32x4.convert_i32x4_s (local.get $a)) (f32x4.mul (f32x4.convert_i32x4_s (local.get $b)) (local.get $reciprocal))))
          (local.get $rounder))))
    (local.get $p)))

;; Multiplies two arrays, with a $mask of −1; or, with 0, the array $a by the one vector at $b.
(func (export "multiplyAll") (param $to i32) (param $a i32) (param $b i32) (param $mask i32)
  (local $at i32) (local $rounder v128)
  (local.set $rounder (call $pinned (f32x4.splat (f32.const {3 << 22}))))
  (loop $primes
    (v128.store (i32.add (local.get $to) (local.get $at))
      (call $times
        (v128.load (i32.add (local.get $a) (local.get $at)))
        (v128.load (i32.add (local.get $b) (i32.and (local.get $at) (local.get $mask))))
        (v128.load offset={PRIMES} (local.get $at)) (v128.load offset={RECIPROCALS} (local.get $at)) (local.get $rounder)))
    (br_if $primes (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (i32.load (i32.const {BASE_END}))))))

;; One $bit of the exponent p − 2, which inverts the array $base: the $power is squared, and multiplied if it is set.
(func (export "raiseAll") (param $power i32) (param $base i32) (param $bit i32)
  (local $at i32) (local $rounder v128) (local $twos v128) (local $p v128) (local $reciprocal v128) (local $x v128)
  (local.set $rounder (call $pinned (f32x4.splat (f32.const {3 << 22}))))
  (local.set $twos (call $pinned (i32x4.splat (i32.const 2))))
  (loop $primes
    (local.set $p (v128.load offset={PRIMES} (local.get $at)))
    (local.set $reciprocal (v128.load offset={RECIPROCALS} (local.get $at)))
    (local.set $x (v128.load (i32.add (local.get $power) (local.get $at))))
    (local.set $x (call $times (local.get $x) (local.get $x) (local.get $p) (local.get $reciprocal) (local.get $rounder)))
    (v128.store (i32.add (local.get $power) (local.get $at))
      (v128.bitselect
        (call $times (local.get $x) (v128.load (i32.add (local.get $base) (local.get $at)))
          (local.get $p) (local.get $reciprocal) (local.get $rounder))
        (local.get $x)
        (i32x4.shr_s (i32x4.shl (i32x4.sub (local.get $p) (local.get $twos)) (i32.sub (i32.const 31) (local.get $bit))) (i32.const 31))))
    (br_if $primes (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (i32.load (i32.const {BASE_END}))))))

(func $halved (param $a v128) (param $p v128) (result v128)
  (i32x4.shr_u
    (i32x4.add (local.get $a) (v128.and (local.get $p) (i32x4.shr_s (i32x4.shl (local.get $a) (i32.const 31)) (i32.const 31))))
    (i32.const 1)))

;; The roots' two arrays hold a shift and √kN / A. They become (shift − the sum of the moves ± √kN / A) / 2.
(func (export "placeRoots") (param $movesEnd i32)
  (local $at i32) (local $moves i32) (local $p v128) (local $centre v128) (local $apart v128)
  (loop $primes
    (local.set $p (v128.load offset={PRIMES} (local.get $at)))
    (local.set $centre (v128.load offset={ROOTS} (local.get $at)))
    (local.set $apart (v128.load offset={ROOTS + PITCH} (local.get $at)))
    (local.set $moves (i32.const {MOVES}))
    (loop $factors
      (local.set $centre
        (call $raised (i32x4.sub (local.get $centre) (v128.load (i32.add (local.get $moves) (local.get $at)))) (local.get $p)))
      (br_if $factors (i32.lt_u (local.tee $moves (i32.add (local.get $moves) (i32.const {PITCH}))) (local.get $movesEnd))))
    (v128.store offset={ROOTS} (local.get $at)
      (call $halved (call $lowered (i32x4.add (local.get $centre) (local.get $apart)) (local.get $p)) (local.get $p)))
    (v128.store offset={ROOTS + PITCH} (local.get $at)
      (call $halved (call $raised (i32x4.sub (local.get $centre) (local.get $apart)) (local.get $p)) (local.get $p)))
    (br_if $primes (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (i32.load (i32.const {BASE_END}))))))

(func $moved0 (param $root v128) (param $move v128) (param $p v128) (result v128)
  (call $lowered (i32x4.add (local.get $root) (local.get $move)) (local.get $p)))

(func $moved1 (param $root v128) (param $move v128) (param $p v128) (result v128)
  (call $raised (i32x4.sub (local.get $root) (local.get $move)) (local.get $p)))

;; B loses the long $step, and the roots gain the array $moves; or, with a SIGN of 1, the other way round.
(@repeat SIGN 0 2
  (func (export "moveRoots{SIGN}") (param $moves i32) (param $step i32)
    (local $at i32) (local $p v128) (local $move v128)
    (call $addMultiple (i32.const {FIRST_Y}) (local.get $step) (i32.const {SIGN - 1}) (i32.const {FIRST_Y}) (i64.const 1)
      (i64.const {1 - SIGN}) (i32.load (i32.const {LIMB_BYTES})))
    (loop $primes
      (local.set $p (v128.load offset={PRIMES} (local.get $at)))
      (local.set $move (v128.load (i32.add (local.get $moves) (local.get $at))))
      (@repeat i 0 2
        (v128.store offset={ROOTS + PITCH * i} (local.get $at)
          (call $moved{SIGN} (v128.load offset={ROOTS + PITCH * i} (local.get $at)) (local.get $move) (local.get $p))))
      (br_if $primes (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (i32.load (i32.const {BASE_END})))))))
