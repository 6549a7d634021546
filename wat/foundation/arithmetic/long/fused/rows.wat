;; The blocks of a looped product, by fused multiply-adds. products.wat has their contracts.

;; The sums of the ROWS columns that are under way stay in locals.
(@repeat ROWS 1 {BLOCK_ROWS + 1}
  (func $addRows{ROWS} (param $column i32) (param $a i32) (param $b i32) (param $end i32)
    (local $rounder v128) (local $rounders v128) (local $unbias v128) (local $y v128) (local $high v128)
    (local $below v128) (local $sum v128)
    (@repeat i 0 {ROWS} (local $x{i} v128) (local $sum{i} v128))
    (local.set $rounder (v128.load (i32.const {HIGH_ROUNDER})))
    (local.set $rounders (v128.load (i32.const {BOTH_ROUNDERS})))
    (local.set $unbias (v128.load (i32.const {ROW_UNBIASES + LIMB * (ROWS - 1)})))
    ;; The first columns get fewer halves than the rest, so they start with the biases of those that they lack.
    (@repeat i 0 {ROWS}
      (local.set $x{i} (v128.load offset={LIMB * i} (local.get $a)))
      (local.set $sum{i}
        (v128.const i32x4 (@repeat lane 0 2 0 {((ROWS - 1 - i) * LOW_BIAS + (ROWS - i) * HIGH_BIAS) % 8192 << 19}))))
    (loop $limbs
      (local.set $y (v128.load (local.get $b)))
      (local.set $below (i64x2.add (v128.load (local.get $column)) (local.get $unbias)))
      (@repeat i 0 {ROWS}
        (local.set $high (call $highHalf (local.get $x{i}) (local.get $y) (local.get $rounder)))
        (local.set $sum
          (i64x2.add (i64x2.add (local.get $sum{i}) (local.get $below))
            (call $lowHalf (local.get $x{i}) (local.get $y) (local.get $high) (local.get $rounders))))
        (@if {i == 0} (v128.store (local.get $column) (local.get $sum)))
        (@if {i > 0} (local.set $sum{i - 1} (local.get $sum)))
        (local.set $below (local.get $high)))
      (local.set $sum{ROWS - 1} (local.get $below))
      (local.set $column (i32.add (local.get $column) (i32.const {LIMB})))
      (br_if $limbs (i32.lt_u (local.tee $b (i32.add (local.get $b) (i32.const {LIMB}))) (local.get $end))))
    (@repeat i 0 {ROWS}
      (v128.store offset={LIMB * i} (local.get $column)
        (i64x2.add (v128.load offset={LIMB * i} (local.get $column))
          (i64x2.sub (local.get $sum{i})
            (v128.const i32x4
              (@repeat lane 0 2 0 {((ROWS - 1 - i) * LOW_BIAS + (ROWS - i) * HIGH_BIAS) % 8192 << 19}))))))))

(@repeat ROWS 1 {BLOCK_ROWS + 1}
  (func $addDiagonal{ROWS} (param $column i32) (param $a i32)
    (local $rounder v128) (local $rounders v128) (local $x v128) (local $y v128) (local $half v128)
    (local $low v128) (local $high v128) (local $below v128)
    (local.set $rounder (v128.load (i32.const {HIGH_ROUNDER})))
    (local.set $rounders (v128.load (i32.const {BOTH_ROUNDERS})))
    (@let L {ROWS}
      (@repeat c 0 {2 * L}
        (local.set $low (v128.load offset={LIMB * c} (local.get $column)))
        (local.set $high (v128.const i64x2 0 0))
        (@include "foundation/arithmetic/long/fused/square_column.wat")
        (v128.store offset={LIMB * c} (local.get $column)
          (i64x2.sub (i64x2.add (local.get $low) (local.get $below))
            (v128.const i32x4
              (@repeat lane 0 2
                0 {(min(c + 1, 2 * L - 1 - c) * LOW_BIAS + min(c, 2 * L - c) * HIGH_BIAS) % 8192 << 19}))))
        (local.set $below (local.get $high))))))
