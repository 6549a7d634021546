;; One step of the in-place sort in circles.wat. The slots $low and $high are free, and their pairs are
;; in $held0 and $held1. Sieves with $held{H} and stores it: at $low, which joins the previous bucket, if
;; it skips k segments, and at $high if it skips k + 1. Then frees that end's next slot, named by $next.
(call $act{ACTION}
  (i32.wrap_i64 (local.get $held{H}))
  (i32.wrap_i64 (i64.shr_u (local.get $held{H}) (i64.const {PAIR_WEIGHT_SHIFT}))))
(local.set $held{H}
  (i64.add (local.get $held{H})
    (i64.shr_u
      (i64.shl (local.get $held{H}) (i64.const {ACTION * (64 - PAIR_WEIGHT_SHIFT)}))
      (i64.const {32 + ACTION * (64 - PAIR_WEIGHT_SHIFT)}))))
(local.set $carry (i32.and (i32.wrap_i64 (local.get $held{H})) (local.get $length)))
(i64.store
  (local.tee $next (select (local.get $high) (local.get $low) (local.get $carry)))
  (i64.xor (local.get $held{H}) (i64.extend_i32_u (local.get $carry))))
(local.set $next
  (i32.add (local.get $next) (select (i32.const -{PAIR_SIZE}) (i32.const {PAIR_SIZE}) (local.get $carry))))
(local.set $high (select (local.get $next) (local.get $high) (local.get $carry)))
(local.set $low (select (local.get $low) (local.get $next) (local.get $carry)))
