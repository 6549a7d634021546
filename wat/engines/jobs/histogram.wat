;; Counts the gaps of each size in the stretches from $at up to $end, whose primes jobs/dense_list.wat gathers. The
;; first stretch starts at the number $first, and the prime before lies at $last from there. Each size has 16 bytes in
;; the $sizes: its i64 count, and the f64 prime at which it first ends. A gap of $most or more counts as one of $most.
;; Returns $last for the next stretch.
(func (export "countGaps") (param $at i32) (param $end i32) (param $pitch i32) (param $count i32) (param $period i32)
  (param $first f64) (param $last i32) (param $sizes i32) (param $most i32) (result i32)
  (local $value i32) (local $valuesEnd i32) (local $gap i32) (local $size i32) (local $seen i64)
  (loop $stretches
    (local.set $value (i32.const {DENSE_VALUES}))
    (local.set $valuesEnd (call $gatherNear (local.get $at) (local.get $pitch) (local.get $count) (local.get $period)))
    (loop $primes
      (if (i32.lt_u (local.get $value) (local.get $valuesEnd))
        (then
          (local.set $gap (local.get $last))
          (local.set $gap (i32.sub (local.tee $last (i32.load16_u (local.get $value))) (local.get $gap)))
          (local.set $size
            (i32.add (local.get $sizes)
              (i32.shl (select (local.get $gap) (local.get $most) (i32.lt_u (local.get $gap) (local.get $most)))
                (i32.const 4))))
          (if (i64.eqz (local.tee $seen (i64.load (local.get $size))))
            (then (f64.store offset=8 (local.get $size)
              (f64.add (local.get $first) (f64.convert_i32_s (local.get $last))))))
          (i64.store (local.get $size) (i64.add (local.get $seen) (i64.const 1)))
          (local.set $value (i32.add (local.get $value) (i32.const 2)))
          (br $primes))))
    (local.set $last (i32.sub (local.get $last) (i32.mul (local.get $period) (i32.const {STRETCH}))))
    (local.set $first
      (f64.add (local.get $first) (f64.convert_i32_s (i32.mul (local.get $period) (i32.const {STRETCH})))))
    (br_if $stretches
      (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const {STRETCH / 8}))) (local.get $end))))
  (local.get $last))
