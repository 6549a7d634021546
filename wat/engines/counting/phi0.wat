;; Φ0, the ordinary leaves: the sum of μ(n)·φ(x / n, k). Two divisions for each n are the bottleneck.

;; For the n at the places from $i up to $end, at most 2^16, where x = $high·2^32 + $low. The sum is the first result
;; times COPRIMES·2^32, plus the second.
(func (export "sumOrdinary") (param $i i32) (param $end i32) (param $high i64) (param $low i64) (result i64 i64)
  (local $n i64) (local $mu i64) (local $upper i64) (local $lower i64) (local $upperSum i64) (local $lowerSum i64)
  (loop $leaves
    (local.set $mu (i64.load16_s {TABLES} (call $factorAt (local.get $i))))
    (if (i64.ne (local.get $mu) (i64.const 0))
      (then
        (local.set $mu (i64.or (i64.shr_s (local.get $mu) (i64.const 63)) (i64.const 1)))
        (local.set $n (i64.extend_i32_u (call $unrank (local.get $i))))
        (call $divideWide (local.get $high) (local.get $low) (local.get $n))
        (local.set $lower)
        (local.set $upper)
        (local.set $upperSum
          (i64.add
            (local.get $upperSum) (i64.mul (local.get $mu) (i64.div_u (local.get $upper) (i64.const {PRIMORIAL})))))
        (local.set $lower
          (i64.or (i64.shl (i64.rem_u (local.get $upper) (i64.const {PRIMORIAL})) (i64.const 32)) (local.get $lower)))
        (local.set $lowerSum
          (i64.add (local.get $lowerSum)
            (i64.mul (local.get $mu)
              (i64.add (i64.mul (i64.div_u (local.get $lower) (i64.const {PRIMORIAL})) (i64.const {COPRIMES}))
                (i64.extend_i32_u
                  (call $rank (i32.wrap_i64 (i64.rem_u (local.get $lower) (i64.const {PRIMORIAL})))))))))))
    (br_if $leaves (i32.lt_u (local.tee $i (i32.add (local.get $i) (i32.const 1))) (local.get $end))))
  (local.get $upperSum)
  (local.get $lowerSum))
