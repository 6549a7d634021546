;; One shift in goldbach.wat: the evens for which n − p is prime stop being pending.
(local.set $at
  (i32.add (i32.load offset={SHIFT_ADDRESS} (local.get $shift)) (i32.shr_u (local.get $column) (i32.const 3))))
(@repeat i 0 {GOLDBACH_VECTORS}
  (local.set $pending{i} (v128.and (local.get $pending{i}) (v128.load offset={16 * i} (local.get $at)))))
(local.set $shift (i32.add (local.get $shift) (i32.const {SHIFT_SIZE})))
