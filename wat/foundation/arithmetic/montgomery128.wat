;; Montgomery arithmetic modulo an odd n below 2^128, with LIMBS limbs of 29 bits and the radix R = 2^(29·LIMBS) ≥ 64·n.
;; Wasm has no wide multiplication. With short limbs a whole column of products fits in an i64, so no carry is handled
;; before the end. A number is a register in memory, with an i64 for each limb, and an operand may be as large as 8·n.
;; The latency of the reduction is the bottleneck.

;; Register $to = $from·$factor mod n, fully reduced, for |$factor| ≤ 2^24.
(func $scale{LIMBS} (export "scale{LIMBS}") (param $to i32) (param $from i32) (param $factor i64)
  (local $real f64) (local $quotient i64) (local $sum i64)
  (@repeat i 0 {LIMBS} (local $limb{i} i64) (local $less{i} i64))
  (@repeat i 0 {LIMBS}
    (local.set $limb{i} (i64.load offset={8 * i} (local.get $from)))
    (local.set $real
      (f64.add (local.get $real) (f64.mul (f64.convert_i64_s (local.get $limb{i})) (f64.const 0x1p{LIMB_BITS * i})))))
  ;; Lowered by more than its rounding error, the quotient is right or one short.
  (local.set $quotient
    (i64.trunc_sat_f64_s
      (f64.floor
        (f64.sub
          (f64.div (f64.mul (local.get $real) (f64.convert_i64_s (local.get $factor))) (global.get $realModulus))
          (f64.const 0x1p-16)))))
  (@repeat i 0 {LIMBS}
    (local.set $sum
      (i64.add (i64.shr_s (local.get $sum) (i64.const {LIMB_BITS}))
        (i64.sub
          (i64.mul (local.get $limb{i}) (local.get $factor))
          (i64.mul (i64.load (i32.const {MODULUS + 8 * i})) (local.get $quotient)))))
    (local.set $limb{i} (i64.and (local.get $sum) (i64.const {(1 << LIMB_BITS) - 1}))))
  (local.set $sum (i64.const 0))
  (@repeat i 0 {LIMBS}
    (local.set $sum
      (i64.add (i64.shr_s (local.get $sum) (i64.const {LIMB_BITS}))
        (i64.sub (local.get $limb{i}) (i64.load (i32.const {MODULUS + 8 * i})))))
    (local.set $less{i} (i64.and (local.get $sum) (i64.const {(1 << LIMB_BITS) - 1}))))
  (@repeat i 0 {LIMBS}
    (i64.store offset={8 * i} (local.get $to)
      (select (local.get $limb{i}) (local.get $less{i}) (i64.lt_s (local.get $sum) (i64.const 0))))))

;; Makes $high·2^64 + $low the modulus, and sets register ONE to R mod n. n is odd and above 2^10.
(func $setModulus{LIMBS} (export "setModulus{LIMBS}") (param $low i64) (param $high i64)
  (local $inverse i64) (local $top i32) (local $shift i32)
  (global.set $realModulus
    (f64.add (f64.mul (f64.convert_i64_u (local.get $high)) (f64.const 0x1p64)) (f64.convert_i64_u (local.get $low))))
  (local.set $top (i32.sub (call $bitLength (local.get $low) (local.get $high)) (i32.const 1)))
  ;; n is its own inverse to 3 bits, and each of Newton's steps doubles that.
  (local.set $inverse (local.get $low))
  (@repeat step 0 4
    (local.set $inverse
      (i64.mul (local.get $inverse) (i64.sub (i64.const 2) (i64.mul (local.get $low) (local.get $inverse))))))
  (global.set $negatedInverse (i64.sub (i64.const 0) (local.get $inverse)))
  (@repeat i 0 {LIMBS}
    (i64.store (i32.const {MODULUS + 8 * i}) (i64.and (local.get $low) (i64.const {(1 << LIMB_BITS) - 1})))
    (local.set $low
      (i64.or
        (i64.shr_u (local.get $low) (i64.const {LIMB_BITS}))
        (i64.shl (local.get $high) (i64.const {64 - LIMB_BITS}))))
    (local.set $high (i64.shr_u (local.get $high) (i64.const {LIMB_BITS})))
    (i64.store (i32.const {ONE + 8 * i}) (i64.const 0)))
  ;; From the highest power of two below n, up to R.
  (i64.store offset={ONE}
    (i32.shl (i32.div_u (local.get $top) (i32.const {LIMB_BITS})) (i32.const 3))
    (i64.shl (i64.const 1) (i64.extend_i32_u (i32.rem_u (local.get $top) (i32.const {LIMB_BITS})))))
  (loop $raise
    (local.set $shift (i32.sub (i32.const {LIMB_BITS * LIMBS}) (local.get $top)))
    (local.set $shift (select (local.get $shift) (i32.const 24) (i32.lt_u (local.get $shift) (i32.const 24))))
    (call $scale{LIMBS} (i32.const {ONE}) (i32.const {ONE})
      (i64.shl (i64.const 1) (i64.extend_i32_u (local.get $shift))))
    (local.set $top (i32.add (local.get $top) (local.get $shift)))
    (br_if $raise (i32.lt_u (local.get $top) (i32.const {LIMB_BITS * LIMBS})))))

;; Register $to = $a·$b / R + $addend modulo n, and below 2·n + $addend.
(func $multiply{LIMBS} (export "multiply{LIMBS}") (param $to i32) (param $a i32) (param $b i32) (param $addend i32)
  (local $m i64) (local $sum i64)
  (@repeat i 0 {LIMBS} (local $a{i} i64) (local $b{i} i64))
  (@repeat i 0 {2 * LIMBS} (local $column{i} i64))
  (@repeat i 0 {LIMBS}
    (local.set $a{i} (i64.load offset={8 * i} (local.get $a)))
    (local.set $b{i} (i64.load offset={8 * i} (local.get $b))))
  (@repeat i 0 {LIMBS}
    (@repeat j 0 {LIMBS}
      (local.set $column{i + j} (i64.add (local.get $column{i + j}) (i64.mul (local.get $a{i}) (local.get $b{j}))))))
  (@include "foundation/arithmetic/montgomery128_reduce.wat"))

;; Register $to = $a²·2^$doubled / R + $addend modulo n, and below 2·n + $addend. If $doubled is 1 and not 0,
;; $a is below 4·n.
(func $square{LIMBS} (export "square{LIMBS}") (param $to i32) (param $a i32) (param $doubled i32) (param $addend i32)
  (local $m i64) (local $sum i64)
  (@repeat i 0 {LIMBS} (local $a{i} i64))
  (@repeat i 0 {2 * LIMBS} (local $column{i} i64))
  (@repeat i 0 {LIMBS} (local.set $a{i} (i64.load offset={8 * i} (local.get $a))))
  (@repeat i 0 {LIMBS}
    (local.set $m (i64.shl (local.get $a{i}) (i64.extend_i32_u (local.get $doubled))))
    (local.set $column{2 * i} (i64.add (local.get $column{2 * i}) (i64.mul (local.get $m) (local.get $a{i}))))
    (local.set $m (i64.shl (local.get $m) (i64.const 1)))
    (@repeat j {i + 1} {LIMBS}
      (local.set $column{i + j} (i64.add (local.get $column{i + j}) (i64.mul (local.get $m) (local.get $a{j}))))))
  (@include "foundation/arithmetic/montgomery128_reduce.wat"))

;; Whether $a·$aFactor ≡ $b·$bFactor. Overwrites the registers LEFT and RIGHT.
(func $congruent{LIMBS} (param $a i32) (param $aFactor i64) (param $b i32) (param $bFactor i64) (result i32)
  (local $difference i64)
  (call $scale{LIMBS} (i32.const {LEFT}) (local.get $a) (local.get $aFactor))
  (call $scale{LIMBS} (i32.const {RIGHT}) (local.get $b) (local.get $bFactor))
  (@repeat i 0 {LIMBS}
    (local.set $difference
      (i64.or (local.get $difference)
        (i64.xor (i64.load (i32.const {LEFT + 8 * i})) (i64.load (i32.const {RIGHT + 8 * i}))))))
  (i64.eqz (local.get $difference)))
