;; Prepares the products of products.wat for new moduli, and moves numbers into their registers.

;; Carries a register's worth of columns into $to. Their sum must fit, so what the next column holds cancels the carry.
(func $takeColumns (param $to i32)
  (local $end i32)
  (local.set $end (i32.add (i32.const {COLUMNS}) (i32.load (i32.const {USED_BYTES}))))
  (drop (call $carryColumns (local.get $to) (i32.const {COLUMNS}) (local.get $end) (v128.load (i32.const {NO_CARRY}))))
  (v128.store (local.get $end) (v128.const i64x2 0 0)))

;; Adds $factors times a $register to the columns.
(func $addMultiple (param $factors v128) (param $register i32)
  (v128.store (i32.const {MULTIPLIERS}) (local.get $factors))
  (call $addRows1 (i32.const {COLUMNS}) (i32.const {MULTIPLIERS})
    (local.get $register) (i32.add (local.get $register) (i32.load (i32.const {USED_BYTES})))))

;; Register $to = the two numbers in plain binary at $bits, as they are. They must be below R / 2.
(func $unpack (export "unpack") (param $to i32) (param $bits i32)
  (local $at i32) (local $bit i32) (local $byte i32)
  (loop $limbs
    (local.set $byte (i32.add (local.get $bits) (i32.shr_u (local.get $bit) (i32.const 3))))
    (v128.store offset={COLUMNS} (local.get $at)
      (v128.and (v128.load (i32.const {LIMB_MASK}))
        (i64x2.shr_u (v128.load64_lane offset={BINARY} 1 (local.get $byte) (v128.load64_zero (local.get $byte)))
          (i32.and (local.get $bit) (i32.const 7)))))
    (local.set $bit (i32.add (local.get $bit) (i32.const {LIMB_BITS})))
    (br_if $limbs
      (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const {LIMB}))) (i32.load (i32.const {USED_BYTES})))))
  (call $takeColumns (local.get $to)))

;; A register's top three limbs as one float. Those of n are at least 2^94, or else are all of n.
(func $leading (param $register i32) (result v128)
  (local $sum v128)
  (local.set $register (i32.add (local.get $register) (i32.load (i32.const {USED_BYTES}))))
  (@repeat i 0 3
    (local.set $register (i32.sub (local.get $register) (i32.const {LIMB})))
    (local.set $sum
      (f64x2.add (f64x2.mul (local.get $sum) (f64x2.splat (f64.const 0x1p{LIMB_BITS})))
        (v128.load (local.get $register)))))
  (local.get $sum))

;; Register $to = $a times a whole number for each lane, less the nearest multiple of n. The factors and that quotient
;; must be at most 2^46 in size, and $a of weight up to 4. The result is below n in size. Where it is 0, ±1 or any other
;; number far below n / 2, the quotient is nowhere near a half, so no other number of its class can come instead.
(func $scale (export "scale") (param $to i32) (param $a i32) (param $factor0 f64) (param $factor1 f64)
  (local $factors v128)
  (local.set $factors (f64x2.replace_lane 1 (f64x2.splat (local.get $factor0)) (local.get $factor1)))
  (call $addMultiple (local.get $factors) (local.get $a))
  (call $addMultiple
    (f64x2.neg
      (f64x2.nearest
        (f64x2.div (f64x2.mul (local.get $factors) (call $leading (local.get $a)))
          (call $leading (i32.const {MODULUS})))))
    (i32.const {MODULUS}))
  (call $takeColumns (local.get $to)))

;; Writes the constants. It must be called once for a memory, before anything else.
(func (export "writeConstants")
  (v128.store (i32.const {HIGH_ROUNDER}) (f64x2.splat (f64.const 0x1.8p103)))
  (v128.store (i32.const {BOTH_ROUNDERS}) (f64x2.splat (f64.add (f64.const 0x1.8p103) (f64.const 0x1.8p52))))
  (v128.store (i32.const {LIMB_MASK}) (i64x2.splat (i64.const {(1 << LIMB_BITS) - 1})))
  (v128.store (i32.const {LIMB_EXPONENT}) (f64x2.splat (f64.const 0x1p52)))
  (v128.store (i32.const {LIMB_OFFSET}) (f64x2.splat (f64.const 0x1.4p52)))
  (v128.store (i32.const {COLUMN_OFFSET})
    (i64x2.splat (i64.add (i64.const 0x8000000000000000) (i64.const {(1 << 50) - (1 << 12)}))))
  (v128.store (i32.const {CARRY_SCALE}) (f64x2.splat (f64.const 0x1p-{LIMB_BITS})))
  (v128.store (i32.const {NO_CARRY}) (i64x2.splat (i64.const {1 << 12})))
  (@repeat ROWS 1 {BLOCK_ROWS + 1}
    (v128.store (i32.const {ROW_UNBIASES + LIMB * (ROWS - 1)})
      (i64x2.splat (i64.shl (i64.const -{ROWS * (LOW_BIAS + HIGH_BIAS)}) (i64.const {LIMB_BITS})))))
  (v128.store (i32.const {PLAIN_ONE}) (f64x2.splat (f64.const 1)))
  (v128.store (i32.const {FOLDS}) (f64x2.splat (f64.const 1))))

;; Takes the numbers at MODULUS_BITS as the moduli. Each must need exactly $limbs limbs.
(func (export "useModuli") (param $limbs i32)
  (local $used i32) (local $fold i32) (local $foldsLeft i32) (local $n v128) (local $inverse v128)
  (i32.store (i32.const {USED_BYTES}) (local.tee $used (i32.mul (local.get $limbs) (i32.const {LIMB}))))
  (call $unpack (i32.const {MODULUS}) (i32.const {MODULUS_BITS}))

  ;; An odd n is its own inverse modulo 8, and each of Newton's steps doubles the bits that are right.
  (local.set $inverse
    (local.tee $n
      (v128.load64_lane 1 (i32.const {MODULUS_BITS + BINARY}) (v128.load64_zero (i32.const {MODULUS_BITS})))))
  (@repeat step 0 5
    (local.set $inverse
      (i64x2.mul (local.get $inverse)
        (i64x2.sub (i64x2.splat (i64.const 2)) (i64x2.mul (local.get $n) (local.get $inverse))))))
  (v128.store (i32.const {INVERSE}) (i64x2.neg (local.get $inverse)))

  (local.set $fold (i32.const {FOLDS}))
  (local.set $foldsLeft
    (select (i32.sub (local.get $limbs) (i32.const 1)) (i32.const {BLOCK_ROWS})
      (i32.le_u (local.get $limbs) (i32.const {UNROLLED_LIMBS}))))
  (loop $folds
    (call $addMultiple (f64x2.splat (f64.const 1)) (local.get $fold))
    (call $shiftOut (local.tee $fold (i32.add (local.get $fold) (i32.const {REGISTER}))) (i32.const {COLUMNS})
      (v128.load (i32.const {NO_CARRY})))
    (br_if $folds (local.tee $foldsLeft (i32.sub (local.get $foldsLeft) (i32.const 1)))))

  ;; Modulo k·2^e ± 1, the fold 2^(−51·d) is ∓k·2^(e − 51·d). Its low limbs are 0, so a reduction is little more than a
  ;; shift.
  (local.set $fold (i32.const 0))
  (loop $zeros
    (i32.store (i32.const {ZERO_BYTES}) (local.get $fold))
    (local.set $n (v128.const i64x2 0 0))
    (@repeat d 1 {BLOCK_ROWS + 1}
      (local.set $n (v128.or (local.get $n) (v128.load offset={FOLDS + REGISTER * d} (local.get $fold)))))
    (br_if $zeros
      (i32.and (i32.eqz (v128.any_true (local.get $n)))
        (i32.lt_u (local.tee $fold (i32.add (local.get $fold) (i32.const {LIMB}))) (local.get $used)))))

  ;; R modulo n, from R / 2^60, which is below 2^30·n even for the least modulus.
  (v128.store offset={COLUMNS - 2 * LIMB} (local.get $used) (i64x2.splat (i64.const {1 << 2 * LIMB_BITS - 60})))
  (call $takeColumns (i32.const {ONE}))
  (@repeat step 0 2
    (call $scale (i32.const {ONE}) (i32.const {ONE}) (@repeat lane 0 2 (f64.const {1 << 15 + 30 * step})))))
