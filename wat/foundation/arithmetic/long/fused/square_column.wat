;; Column c of the square of the L limbs at $a. Doubles the sums $low and $high after the products of two different
;; limbs, so they end with as many biases as in a plain product.
(@repeat i {max(0, c - L + 1)} {(c + 1) / 2}
  (local.set $x (v128.load offset={LIMB * i} (local.get $a)))
  (local.set $y (v128.load offset={LIMB * (c - i)} (local.get $a)))
  (@include "foundation/arithmetic/long/fused/limb_step.wat"))
(local.set $low (i64x2.add (local.get $low) (local.get $low)))
(local.set $high (i64x2.add (local.get $high) (local.get $high)))
(@if {c % 2 == 0}
  (local.set $y (local.tee $x (v128.load offset={LIMB * c / 2} (local.get $a))))
  (@include "foundation/arithmetic/long/fused/limb_step.wat"))
