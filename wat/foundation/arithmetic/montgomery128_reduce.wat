;; The reduction that ends each product in montgomery128.wat. It adds the multiple of n that clears the lower half of
;; the columns, and stores the upper half plus the register $addend in the register $to.
(@repeat i 0 {LIMBS}
  (local.set $m
    (i64.and (i64.mul (local.get $column{i}) (global.get $negatedInverse)) (i64.const {(1 << LIMB_BITS) - 1})))
  (@repeat j 0 {LIMBS}
    (local.set $column{i + j}
      (i64.add (local.get $column{i + j}) (i64.mul (local.get $m) (i64.load (i32.const {MODULUS + 8 * j}))))))
  (local.set $column{i + 1}
    (i64.add (local.get $column{i + 1}) (i64.shr_u (local.get $column{i}) (i64.const {LIMB_BITS})))))
(@repeat i 0 {LIMBS}
  (local.set $sum
    (i64.add
      (i64.add (local.get $column{LIMBS + i}) (i64.load offset={8 * i} (local.get $addend)))
      (i64.shr_u (local.get $sum) (i64.const {LIMB_BITS}))))
  (i64.store offset={8 * i} (local.get $to) (i64.and (local.get $sum) (i64.const {(1 << LIMB_BITS) - 1}))))
