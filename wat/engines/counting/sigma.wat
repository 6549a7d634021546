;; Gourdon's term Σ, as far as it is a sum over the levels: the trivial leaves, and what the easy leaves add beside
;; their π(N / q). Sorting a level's primes q into hard, easy and trivial also gives the level's record.

;; Writes the records of the levels from $i up to $end, at most 2^10, and returns their sum. x = $high·2^32 + $low.
(func (export "openLevels") (param $i i32) (param $end i32) (param $high i64) (param $low i64) (result i64)
  (local $level i32) (local $p i32) (local $upper i64) (local $lower i64) (local $sum i64)
  (local $first i32) (local $q0 i32) (local $q1 i32) (local $s i32) (local $top i32) (local $inverted i32)
  (local $direct i32)
  (loop $levels
    (local.set $level (call $levelAt (local.get $i)))
    (local.set $p (call $prime (local.get $i)))
    (call $divideWide (local.get $high) (local.get $low) (i64.extend_i32_u (local.get $p)))
    (local.set $lower)
    (local.set $upper)
    (i64.store {TABLES} offset={LEVEL_LOW}
      (local.get $level) (i64.or (i64.shl (local.get $upper) (i64.const 32)) (local.get $lower)))
    (f64.store {TABLES} offset={LEVEL_REAL} (local.get $level)
      (f64.add
        (f64.mul (f64.convert_i64_s (local.get $upper)) (f64.const 0x1p32)) (f64.convert_i64_s (local.get $lower))))
    ;; The q above $first are hard up to $q0, easy up to $q1, and trivial up to y.
    (local.set $first (call $most (local.get $p) (i32.div_u (global.get $y) (local.get $p))))
    (local.set $q0
      (call $most (local.get $first)
        (call $reach (local.get $level) (i64.mul (i64.extend_i32_u (local.get $p)) (i64.extend_i32_u (local.get $p))))))
    (local.set $q1 (call $most (local.get $q0) (call $reach (local.get $level) (i64.extend_i32_u (local.get $p)))))
    ;; ⌊√N⌋, from the nearest integer to the f64 root.
    (local.set $s
      (call $least (i32.add (global.get $y) (i32.const 1))
        (i32.trunc_sat_f64_s (f64.nearest (f64.sqrt (f64.load {TABLES} offset={LEVEL_REAL} (local.get $level)))))))
    (local.set $s
      (i32.sub
        (local.get $s) (i32.lt_u (call $reach (local.get $level) (i64.extend_i32_u (local.get $s))) (local.get $s))))
    (local.set $s (call $most (local.get $q0) (call $least (local.get $q1) (local.get $s))))
    (local.set $inverted (local.tee $top (call $pi (local.get $s))))
    (local.set $sum
      (i64.add (local.get $sum)
        (i64.add
          (i64.extend_i32_u (i32.sub (call $pi (global.get $y)) (call $pi (local.get $q1))))
          (i64.mul (i64.extend_i32_s (i32.sub (i32.const 1) (local.get $i)))
            (i64.extend_i32_u (i32.sub (call $pi (local.get $q1)) (call $pi (local.get $q0))))))))
    ;; Gourdon's inversion: the q above s are counted by the primes r below their quotients.
    (if (i32.lt_u (local.get $s) (local.get $q1))
      (then
        (local.set $inverted (call $pi (call $reach (local.get $level) (i64.extend_i32_u (local.get $q1)))))
        (local.set $top
          (call $pi (call $least (local.get $s) (call $reach (local.get $level) (i64.extend_i32_u (local.get $s))))))
        (local.set $sum
          (i64.add (local.get $sum)
            (i64.sub
              (i64.mul (i64.extend_i32_u (local.get $inverted))
                (i64.extend_i32_u (i32.sub (call $pi (local.get $q1)) (call $pi (local.get $s)))))
              (i64.mul (i64.extend_i32_u (call $pi (local.get $s)))
                (i64.extend_i32_u (i32.sub (local.get $top) (local.get $inverted)))))))))
    (local.set $direct (call $least (local.get $top) (call $pi (local.get $q0))))
    (i32.store {TABLES} offset={LEVEL_HARD} (local.get $level) (call $pi (local.get $first)))
    (i32.store {TABLES} offset={LEVEL_HARD_END} (local.get $level) (call $pi (local.get $q0)))
    (i32.store {TABLES} offset={LEVEL_ONCE} (local.get $level) (call $least (local.get $direct) (local.get $inverted)))
    (i32.store {TABLES} offset={LEVEL_TWICE} (local.get $level) (call $most (local.get $direct) (local.get $inverted)))
    (i32.store {TABLES} offset={LEVEL_EASY_END} (local.get $level) (local.get $top))
    (i32.store {TABLES} offset={LEVEL_TRIVIAL} (local.get $level) (call $pi (local.get $q1)))
    (br_if $levels (i32.lt_u (local.tee $i (i32.add (local.get $i) (i32.const 1))) (local.get $end))))
  (local.get $sum))
