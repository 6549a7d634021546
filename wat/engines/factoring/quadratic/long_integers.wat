;; Signed integers of a few hundred bits, for Y and the polynomial's value. Each has LIMB_BYTES of 32-bit limbs, lowest
;; first, in two's complement.

;; $to = $a, negated if $flip is −1.
(func $copyLong (param $to i32) (param $a i32) (param $flip i32)
  (call $addMultiple (local.get $to) (local.get $a) (local.get $flip) (local.get $a) (i64.const 0)
    (i64.extend_i32_u (i32.and (local.get $flip) (i32.const 1))) (i32.load (i32.const {LIMB_BYTES}))))

;; Replaces $long by its absolute value. Returns −1 if it was negative, and 0 if not.
(func $dropSign (param $long i32) (result i32)
  (local $sign i32)
  (local.set $sign
    (i32.shr_s
      (i32.load (i32.add (i32.sub (local.get $long) (i32.const 4)) (i32.load (i32.const {LIMB_BYTES}))))
      (i32.const 31)))
  (call $copyLong (local.get $long) (local.get $long) (local.get $sign))
  (local.get $sign))

;; $to += $a · $b.
(func $addLongProduct (param $to i32) (param $a i32) (param $b i32)
  (local $bytes i32)
  (local.set $bytes (i32.load (i32.const {LIMB_BYTES})))
  (loop $limbs
    (call $addMultiple
      (local.get $to) (local.get $to) (i32.const 0) (local.get $a) (i64.load32_u (local.get $b)) (i64.const 0)
      (local.get $bytes))
    (local.set $to (i32.add (local.get $to) (i32.const 4)))
    (local.set $b (i32.add (local.get $b) (i32.const 4)))
    (br_if $limbs (local.tee $bytes (i32.sub (local.get $bytes) (i32.const 4))))))
