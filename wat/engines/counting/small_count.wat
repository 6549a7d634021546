;; The kernels of a count for a small x, whose primes are all in one table of the odd numbers.

;; Replaces each bit index j of that table, the i32 in [$at, $end), by its number 2j + 1. Works in whole vectors.
(func (export "valuesOfOdd") (param $at i32) (param $end i32)
  (loop $vectors
    (v128.store
      (local.get $at) (v128.or (i32x4.shl (v128.load (local.get $at)) (i32.const 1)) (i32x4.splat (i32.const 1))))
    (br_if $vectors (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $end)))))

;; Gourdon's B, from the $table alone, whose primes are clear bits. Returns the sum of π($x / p) over the primes after
;; its first $least bits and within its first $bits, and how many they are. The primes are taken from the top down, so
;; the quotients rise, and one pass over the table counts up to them all.
(func (export "sumByOdd") (param $table i32) (param $least i32) (param $bits i32) (param $x i64) (result i64 i32)
  (local $first i32) (local $word i64) (local $top i64) (local $upTo i32) (local $seen i32) (local $count i64)
  (local $sum i64) (local $leaves i32)
  (local.set $first (i32.and (local.get $bits) (i32.const -64)))
  (loop $words
    (local.set $word
      (i64.and (call $clearBits (local.get $table) (local.get $first))
        (i64.xor (call $lowBits (i32.sub (local.get $bits) (local.get $first)))
          (call $lowBits (i32.sub (local.get $least) (local.get $first))))))
    (local.set $leaves (i32.add (local.get $leaves) (i32.wrap_i64 (i64.popcnt (local.get $word)))))
    (loop $primes
      (if (i64.ne (local.get $word) (i64.const 0))
        (then
          (local.set $top (i64.xor (i64.clz (local.get $word)) (i64.const 63)))
          (local.set $word (i64.xor (local.get $word) (i64.shl (i64.const 1) (local.get $top))))
          (local.set $top (i64.add (local.get $top) (i64.extend_i32_u (local.get $first))))
          ;; The odd numbers up to the quotient.
          (local.set $upTo
            (i32.shr_u
              (i32.add (i32.const 1)
                (i32.wrap_i64
                  (i64.div_u (local.get $x) (i64.or (i64.shl (local.get $top) (i64.const 1)) (i64.const 1)))))
              (i32.const 1)))
          (loop $passed
            (if (i32.ge_u (i32.sub (local.get $upTo) (local.get $seen)) (i32.const 64))
              (then
                (local.set $count
                  (i64.add (local.get $count) (i64.popcnt (call $clearBits (local.get $table) (local.get $seen)))))
                (local.set $seen (i32.add (local.get $seen) (i32.const 64)))
                (br $passed))))
          (local.set $sum
            (i64.add (i64.add (local.get $sum) (local.get $count))
              (i64.popcnt
                (i64.and (call $clearBits (local.get $table) (local.get $seen))
                  (i64.sub (i64.shl (i64.const 1) (i64.extend_i32_u (local.get $upTo))) (i64.const 1))))))
          (br $primes))))
    (br_if $words
      (i32.gt_s
        (i32.add (local.tee $first (i32.sub (local.get $first) (i32.const 64))) (i32.const 64)) (local.get $least))))
  (local.get $sum)
  (local.get $leaves))

;; The 64 bits of the $table from $bit on, inverted. $bit is a multiple of 8.
(func $clearBits (param $table i32) (param $bit i32) (result i64)
  (i64.xor (i64.load (i32.add (local.get $table) (i32.shr_u (local.get $bit) (i32.const 3)))) (i64.const -1)))
