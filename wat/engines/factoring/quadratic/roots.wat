;; The two roots of the current polynomial modulo each prime of the factor base, worked out four primes at a time. Each
;; array has an i32 for each prime, and every entry lies below its prime.

;; Array $to = array $a times array $b, if $mask is −1. If $mask is 0, $b is one vector that multiplies every entry.
(func (export "multiplyAll") (param $to i32) (param $a i32) (param $b i32) (param $mask i32)
  (local $at i32) (local $rounder v128)
  (local.set $rounder (call $pinned (f32x4.splat (f32.const {1 << 23}))))
  (loop $primes
    (v128.store (i32.add (local.get $to) (local.get $at))
      (call $times
        (v128.load (i32.add (local.get $a) (local.get $at)))
        (v128.load (i32.add (local.get $b) (i32.and (local.get $at) (local.get $mask))))
        (v128.load offset={PRIMES} (local.get $at))
        (v128.load offset={RECIPROCALS} (local.get $at))
        (local.get $rounder)))
    (br_if $primes
      (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (i32.load (i32.const {BASE_END}))))))

;; One step of inverting the array $base by raising it to p − 2: squares the array $power, and multiplies it by $base
;; where that $bit of p − 2 is set.
(func (export "raiseAll") (param $power i32) (param $base i32) (param $bit i32)
  (local $at i32) (local $rounder v128) (local $twos v128) (local $p v128) (local $reciprocal v128) (local $x v128)
  (local.set $rounder (call $pinned (f32x4.splat (f32.const {1 << 23}))))
  (local.set $twos (call $pinned (i32x4.splat (i32.const 2))))
  (loop $primes
    (local.set $p (v128.load offset={PRIMES} (local.get $at)))
    (local.set $reciprocal (v128.load offset={RECIPROCALS} (local.get $at)))
    (local.set $x (v128.load (i32.add (local.get $power) (local.get $at))))
    (local.set $x
      (call $times (local.get $x) (local.get $x) (local.get $p) (local.get $reciprocal) (local.get $rounder)))
    (v128.store (i32.add (local.get $power) (local.get $at))
      (v128.bitselect
        (call $times (local.get $x) (v128.load (i32.add (local.get $base) (local.get $at)))
          (local.get $p) (local.get $reciprocal) (local.get $rounder))
        (local.get $x)
        (i32x4.shr_s
          (i32x4.shl (i32x4.sub (local.get $p) (local.get $twos)) (i32.sub (i32.const 31) (local.get $bit)))
          (i32.const 31))))
    (br_if $primes
      (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (i32.load (i32.const {BASE_END}))))))

;; Finishes the roots of a family's first polynomial. On entry the two arrays at ROOTS hold a shift and √kN / A. They
;; become (shift − the sum of the MOVES up to $movesEnd ± √kN / A) / 2.
(func (export "placeRoots") (param $movesEnd i32)
  (local $at i32) (local $moves i32) (local $p v128) (local $centre v128) (local $apart v128)
  (loop $primes
    (local.set $p (v128.load offset={PRIMES} (local.get $at)))
    (local.set $centre (v128.load offset={ROOTS} (local.get $at)))
    (local.set $apart (v128.load offset={ROOTS + PITCH} (local.get $at)))
    (local.set $moves (i32.const {MOVES}))
    (loop $factors
      (local.set $centre
        (call $raised
          (i32x4.sub (local.get $centre) (v128.load (i32.add (local.get $moves) (local.get $at)))) (local.get $p)))
      (br_if $factors
        (i32.lt_u (local.tee $moves (i32.add (local.get $moves) (i32.const {PITCH}))) (local.get $movesEnd))))
    (v128.store offset={ROOTS} (local.get $at)
      (call $halved (call $lowered (i32x4.add (local.get $centre) (local.get $apart)) (local.get $p)) (local.get $p)))
    (v128.store offset={ROOTS + PITCH} (local.get $at)
      (call $halved (call $raised (i32x4.sub (local.get $centre) (local.get $apart)) (local.get $p)) (local.get $p)))
    (br_if $primes
      (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (i32.load (i32.const {BASE_END}))))))

;; A root plus a move; and in $moved1, a root minus a move.
(func $moved0 (param $root v128) (param $move v128) (param $p v128) (result v128)
  (call $lowered (i32x4.add (local.get $root) (local.get $move)) (local.get $p)))

(func $moved1 (param $root v128) (param $move v128) (param $p v128) (result v128)
  (call $raised (i32x4.sub (local.get $root) (local.get $move)) (local.get $p)))

;; Steps to the next polynomial. With SIGN 0, subtracts the long integer $step from B and adds the array $moves to the
;; roots. With SIGN 1, adds and subtracts.
(@repeat SIGN 0 2
  (func (export "moveRoots{SIGN}") (param $moves i32) (param $step i32)
    (local $at i32) (local $p v128) (local $move v128)
    (call $addMultiple
      (i32.const {FIRST_Y}) (local.get $step) (i32.const {SIGN - 1}) (i32.const {FIRST_Y}) (i64.const 1)
      (i64.const {1 - SIGN}) (i32.load (i32.const {LIMB_BYTES})))
    (loop $primes
      (local.set $p (v128.load offset={PRIMES} (local.get $at)))
      (local.set $move (v128.load (i32.add (local.get $moves) (local.get $at))))
      (@repeat i 0 2
        (v128.store offset={ROOTS + PITCH * i} (local.get $at)
          (call $moved{SIGN} (v128.load offset={ROOTS + PITCH * i} (local.get $at)) (local.get $move) (local.get $p))))
      (br_if $primes
        (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (i32.load (i32.const {BASE_END})))))))
