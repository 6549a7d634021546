;; The body of a product of L limbs, or with SQUARE of a square, as straight-line code that goes column by column. Each
;; of the lowest L − 1 limbs is folded up to column L − 1, and the limb that is left there gets Montgomery's step.
(local $rounder v128) (local $rounders v128) (local $x v128) (local $y v128) (local $half v128)
(local $low v128) (local $high v128) (local $below v128) (local $carry v128)
(@repeat i 0 {L} (local $m{i} v128))
(local.set $rounder (v128.load (i32.const {HIGH_ROUNDER})))
(local.set $rounders (v128.load (i32.const {BOTH_ROUNDERS})))
(local.set $carry (v128.load (i32.const {NO_CARRY})))
(@repeat c 0 {2 * L}
  (local.set $low (v128.const i64x2 0 0))
  (local.set $high (v128.const i64x2 0 0))
  (@if {SQUARE} (@include "foundation/arithmetic/long/fused/square_column.wat"))
  (@if {SQUARE == 0}
    (@repeat i {max(0, c - L + 1)} {min(c + 1, L)}
      (local.set $x (v128.load offset={LIMB * i} (local.get $a)))
      (local.set $y (v128.load offset={LIMB * (c - i)} (local.get $b)))
      (@include "foundation/arithmetic/long/fused/limb_step.wat")))

  ;; The high halves from the column below; and the offset of columns.wat, less all the biases that this column gets.
  (@let LOWS {min(c + 1, 2 * L - 1 - c) + (c + 1) / L % 2 * L}
    (@let HIGHS {min(c, 2 * L - c) + c / L * L}
      (local.set $low
        (i64x2.add (i64x2.add (local.get $low) (local.get $below))
          (v128.const i32x4
            (@repeat lane 0 2
              -4096 {((12288 - (LOWS * LOW_BIAS + HIGHS * HIGH_BIAS) % 8192) % 8192 << 19) + (1 << 18) - 1}))))))

  ;; The reduction, which reaches the columns from L − 1 to 2L − 2.
  (@repeat j {max(0, c - L + 1)} {min(c - L + 2, L)}
    (@repeat i 0 {L - 1}
      (local.set $x (local.get $m{i}))
      (local.set $y (v128.load (i32.const {FOLDS + (L - 1 - i) * REGISTER + LIMB * j})))
      (@include "foundation/arithmetic/long/fused/limb_step.wat"))
    (@if {j == 0}
      (local.set $m{L - 1}
        (call $limbAt (i64x2.mul (i64x2.add (local.get $low) (local.get $carry)) (v128.load (i32.const {INVERSE}))))))
    (local.set $x (local.get $m{L - 1}))
    (local.set $y (v128.load (i32.const {MODULUS + LIMB * j})))
    (@include "foundation/arithmetic/long/fused/limb_step.wat"))

  (local.set $low (i64x2.add (local.get $low) (local.get $carry)))
  (@if {c < L - 1} (local.set $m{c} (call $limbAt (local.get $low))))
  (@if {c > L - 1}
    (v128.store offset={LIMB * (c - L)} (local.get $to) (call $limbAt (local.get $low))))
  (local.set $carry (i64x2.shr_u (local.get $low) (i32.const {LIMB_BITS})))
  (local.set $below (local.get $high)))
