;; A and C, the easy leaves: sums of π(N / q), a window of the quotients at a time.

;; For the levels from $i up to $end, and the quotients in [$low, $high), whose primes are in the $index. Stops after
;; about LEAVES_AT_ONCE. Returns the next level, the sum of the counts within the window, and the number of leaves.
(func (export "sumEasy") (param $i i32) (param $end i32) (param $low i64) (param $high i64) (param $index i32)
  (result i32 i64 i64)
  (local $level i32) (local $first i32) (local $last i32) (local $from i32) (local $to i32) (local $work i32)
  (local $sum i64) (local $weight i64)
  (i64.store (i32.const {NOWHERE}) (i64.const 0))
  (loop $levels
    (local.set $level (call $levelAt (local.get $i)))
    (local.set $first (call $pi (call $reach (local.get $level) (local.get $high))))
    (local.set $last (call $pi (call $reach (local.get $level) (local.get $low))))
    ;; The leaves that count once, and then those that count twice.
    (@repeat twice 0 2
      (local.set $from
        (call $most (local.get $first) (i32.load {TABLES} offset={LEVEL_ONCE + 4 * twice} (local.get $level))))
      (local.set $to
        (call $least (local.get $last) (i32.load {TABLES} offset={LEVEL_TWICE + 4 * twice} (local.get $level))))
      (if (i32.lt_u (local.get $from) (local.get $to))
        (then
          (local.set $sum
            (i64.add (local.get $sum)
              (i64.shl
                (call $sumLeaves0in{TABLES}
                  (call $primeAt (local.get $from)) (call $primeAt (local.get $to)) (local.get $level)
                  (i32.wrap_i64 (local.get $low)) (local.get $index))
                (i64.const {twice}))))
          (local.set $to (i32.sub (local.get $to) (local.get $from)))
          (local.set $weight
            (i64.add (local.get $weight) (i64.shl (i64.extend_i32_u (local.get $to)) (i64.const {twice}))))
          (local.set $work (i32.add (local.get $work) (local.get $to))))))
    (br_if $levels
      (i32.and (i32.lt_u (local.tee $i (i32.add (local.get $i) (i32.const 1))) (local.get $end))
        (i32.lt_u (local.tee $work (i32.add (local.get $work) (i32.const 32))) (i32.const {LEAVES_AT_ONCE})))))
  (local.get $i)
  (local.get $sum)
  (local.get $weight))
