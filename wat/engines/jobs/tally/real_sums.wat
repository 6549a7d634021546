;; Sums 1 / n and ln n over a list of places j, two at a time, where n is the f64 nearest to $high + $low + $stride·j.
;; That is exact but for its last addition. Each term is rounded to an integer by itself, so the sums are exact and do
;; not depend on how the numbers are cut into lists. The kernels read one place past an odd list, and take its term
;; back.

(func $numbersAt (param $at i32) (param $highs v128) (param $lows v128) (param $strides v128) (result v128)
  (f64x2.add (local.get $highs)
    (f64x2.add (local.get $lows)
      (f64x2.mul (local.get $strides) (f64x2.convert_low_i32x4_s (v128.load64_zero (local.get $at)))))))

;; The total of the lanes of $sums, less a $bias for each of the list's $bytes / 4 terms. $last has the last two terms.
(func $totalOf (param $sums v128) (param $last v128) (param $bytes i32) (param $bias i64) (result i64)
  (i64.sub (i64.add (i64x2.extract_lane 0 (local.get $sums)) (i64x2.extract_lane 1 (local.get $sums)))
    (i64.add (i64.mul (local.get $bias) (i64.extend_i32_u (i32.shr_u (local.get $bytes) (i32.const 2))))
      (select (i64x2.extract_lane 1 (local.get $last)) (i64.const 0) (i32.and (local.get $bytes) (i32.const 4))))))

;; The bits of 1.5·2^52. Adding that to an f64 below 2^51 in size adds the nearest integer to these bits.
(func $rounderBits (result i64) (i64.const 0x4338000000000000))

;; The sum of the f64 quotients $scale / n, as its integers and its units of 2^−50. Each must lie from 8 to 2^50.
(func (export "sumReciprocals") (param $at i32) (param $end i32) (param $high f64) (param $low f64) (param $stride f64)
  (param $scale f64) (result i64 i64)
  (local $bytes i32) (local $highs v128) (local $lows v128) (local $strides v128) (local $scales v128)
  (local $rounder v128) (local $unit v128) (local $quotients v128)
  (local $whole v128) (local $part v128) (local $wholes v128) (local $parts v128)
  (local.set $bytes (i32.sub (local.get $end) (local.get $at)))
  (local.set $highs (f64x2.splat (local.get $high)))
  (local.set $lows (f64x2.splat (local.get $low)))
  (local.set $strides (f64x2.splat (local.get $stride)))
  (local.set $scales (f64x2.splat (local.get $scale)))
  (local.set $rounder (call $pinned (i64x2.splat (call $rounderBits))))
  (local.set $unit (call $pinned (f64x2.splat (f64.const 0x1p50))))
  (loop $pairs
    (local.set $quotients
      (f64x2.div (local.get $scales)
        (call $numbersAt (local.get $at) (local.get $highs) (local.get $lows) (local.get $strides))))
    (local.set $whole (f64x2.add (local.get $quotients) (local.get $rounder)))
    (local.set $part
      (f64x2.add (local.get $rounder)
        (f64x2.mul (local.get $unit)
          (f64x2.sub (local.get $quotients) (f64x2.sub (local.get $whole) (local.get $rounder))))))
    (local.set $wholes (i64x2.add (local.get $wholes) (local.get $whole)))
    (local.set $parts (i64x2.add (local.get $parts) (local.get $part)))
    (br_if $pairs (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 8))) (local.get $end))))
  (call $totalOf (local.get $wholes) (local.get $whole) (local.get $bytes) (call $rounderBits))
  (call $totalOf (local.get $parts) (local.get $part) (local.get $bytes) (call $rounderBits)))

;; The sums of each n's binary exponent, and of the logarithm of its mantissa in units of 2^−51. For each c = 1 + i /
;; 1024, the $table has the f64 1 / c and the i64 logarithm. A series takes the mantissa on from there.
(func (export "sumLogs") (param $at i32) (param $end i32) (param $high f64) (param $low f64) (param $stride f64)
  (param $table i32) (result i64 i64)
  (local $bytes i32) (local $highs v128) (local $lows v128) (local $strides v128) (local $rounder v128)
  (local $tail v128)
  (local $numbers v128) (local $z v128)
  (local $exponent v128) (local $log v128) (local $exponents v128) (local $logs v128)
  (@repeat lane 0 2 (local $entry{lane} v128))
  (@repeat k 1 5 (local $term{k} v128))
  (local.set $bytes (i32.sub (local.get $end) (local.get $at)))
  (local.set $highs (f64x2.splat (local.get $high)))
  (local.set $lows (f64x2.splat (local.get $low)))
  (local.set $strides (f64x2.splat (local.get $stride)))
  (local.set $rounder (call $pinned (i64x2.splat (call $rounderBits))))
  (local.set $tail (call $pinned (i64x2.splat (i64.const {(1 << 42) - 1}))))
  ;; The coefficients of 2^51·ln(1 + z), for a z in units of 2^−52. The fifth term would be below 0.4.
  (local.set $term1 (call $pinned (f64x2.splat (f64.const 0.5))))
  (local.set $term2 (call $pinned (f64x2.splat (f64.const -0x1p-54))))
  (local.set $term3 (call $pinned (f64x2.splat (f64.const 0x1.5555555555555p-107))))
  (local.set $term4 (call $pinned (f64x2.splat (f64.const -0x1p-159))))
  (loop $pairs
    (local.set $numbers (call $numbersAt (local.get $at) (local.get $highs) (local.get $lows) (local.get $strides)))
    (local.set $exponent (i64x2.shr_u (local.get $numbers) (i32.const 52)))
    (@repeat lane 0 2
      (local.set $entry{lane}
        (v128.load
          (i32.add (local.get $table)
            (i32.and (i32.shr_u (i32x4.extract_lane {2 * lane + 1} (local.get $numbers)) (i32.const 6))
              (i32.const {1023 * 16}))))))
    (local.set $z
      (f64x2.mul
        (f64x2.sub (v128.or (v128.and (local.get $numbers) (local.get $tail)) (local.get $rounder))
          (local.get $rounder))
        (i8x16.shuffle (@repeat lane 0 16 {lane / 8 * 16 + lane % 8}) (local.get $entry0) (local.get $entry1))))
    (local.set $log (f64x2.mul (local.get $z) (local.get $term4)))
    (@repeat k 1 4 (local.set $log (f64x2.mul (local.get $z) (f64x2.add (local.get $term{4 - k}) (local.get $log)))))
    (local.set $log
      (i64x2.add
        (i8x16.shuffle (@repeat lane 0 16 {lane / 8 * 16 + lane % 8 + 8}) (local.get $entry0) (local.get $entry1))
        (f64x2.add (local.get $rounder) (local.get $log))))
    (local.set $exponents (i64x2.add (local.get $exponents) (local.get $exponent)))
    (local.set $logs (i64x2.add (local.get $logs) (local.get $log)))
    (br_if $pairs (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 8))) (local.get $end))))
  (call $totalOf (local.get $exponents) (local.get $exponent) (local.get $bytes) (i64.const 1023))
  (call $totalOf (local.get $logs) (local.get $log) (local.get $bytes) (call $rounderBits)))
