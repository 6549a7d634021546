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

;; Register $sum = $a + $b, and $difference = $a − $b. A result may overwrite an operand.
(func $combine (param $sum i32) (param $difference i32) (param $a i32) (param $b i32)
  (local $at i32) (local $x v128) (local $y v128)
  (loop $limbs
    (local.set $x (call $limb (local.get $a) (local.get $at)))
    (local.set $y (call $limb (local.get $b) (local.get $at)))
    (call $setLimb (local.get $sum) (local.get $at) (f64x2.add (local.get $x) (local.get $y)))
    (call $setLimb (local.get $difference) (local.get $at) (f64x2.sub (local.get $x) (local.get $y)))
    (br_if $limbs (call $isUsed (local.tee $at (call $nextLimb (local.get $at)))))))

;; The address this many registers after $first, among registers that follow each other with no gap.
(func $register (param $first i32) (param $index i32) (result i32)
  (i32.add (local.get $first) (i32.mul (local.get $index) (i32.load (i32.const {USED_BYTES})))))

;; The multiple of 2^51 that is nearest to a $limb. A limb is carried by handing this to the next, which leaves it at
;; most 2^50 and a few units in size. No carry waits for another. The top limb of a sum of up to 12 results has none.
(func $excess (param $limb v128) (result v128)
  (local $rounder v128)
  (local.set $rounder (v128.load (i32.const {HIGH_ROUNDER})))
  (f64x2.sub (f64x2.add (local.get $limb) (local.get $rounder)) (local.get $rounder)))

;; A $limb without its own $excess, and with the excess of the limb $below.
(func $carried (param $limb v128) (param $excess v128) (param $below v128) (result v128)
  (f64x2.add (f64x2.sub (local.get $limb) (local.get $excess))
    (f64x2.mul (local.get $below) (v128.load (i32.const {CARRY_SCALE})))))
