;; Sums of long registers, for the modules that import products. Limbs are signed and have room to spare, so a sum needs
;; neither a carry nor a reduction: its weight is the sum of its terms' weights (see products.wat).

(func $nextLimb (param $at i32) (result i32)
  (i32.add (local.get $at) (i32.const {LIMB})))

(func $limb (param $register i32) (param $at i32) (result v128)
  (v128.load (i32.add (local.get $register) (local.get $at))))

(func $setLimb (param $register i32) (param $at i32) (param $limb v128)
  (v128.store (i32.add (local.get $register) (local.get $at)) (local.get $limb)))

(func $isUsed (param $at i32) (result i32)
  (i32.lt_u (local.get $at) (i32.load (i32.const {USED_BYTES}))))

(func $add (param $to i32) (param $a i32) (param $b i32)
  (local $at i32)
  (loop $limbs
    (call $setLimb (local.get $to) (local.get $at)
      (f64x2.add (call $limb (local.get $a) (local.get $at)) (call $limb (local.get $b) (local.get $at))))
    (br_if $limbs (call $isUsed (local.tee $at (call $nextLimb (local.get $at)))))))

(func $subtract (param $to i32) (param $a i32) (param $b i32)
  (local $at i32)
  (loop $limbs
    (call $setLimb (local.get $to) (local.get $at)
      (f64x2.sub (call $limb (local.get $a) (local.get $at)) (call $limb (local.get $b) (local.get $at))))
    (br_if $limbs (call $isUsed (local.tee $at (call $nextLimb (local.get $at)))))))
