;; Probable-prime tests of n = $high·2^64 + $low. n must be above 2^16, and be the current modulus of montgomery128.wat.

;; The strong (Miller–Rabin) test. With n − 1 = d·2^s and d odd: base^d is 1, or base^(d·2^r) is −1 for an r < s.
(func $strongTest{LIMBS} (export "strongTest{LIMBS}") (param $low i64) (param $high i64) (param $base i64) (result i32)
  (local $bit i32) (local $s i32) (local $set i32)
  (local.set $low (i64.sub (local.get $low) (i64.const 1)))
  (local.set $s (call $trailingZeros (local.get $low) (local.get $high)))
  (local.set $bit (i32.sub (call $bitLength (local.get $low) (local.get $high)) (i32.const 1)))
  (call $scale{LIMBS} (i32.const {FACTOR}) (i32.const {ONE}) (local.get $base))
  (memory.copy (i32.const {POWER}) (i32.const {FACTOR}) (i32.const {8 * LIMBS}))
  (loop $bits
    (if (i32.gt_u (local.get $bit) (local.get $s))
      (then
        (local.set $bit (i32.sub (local.get $bit) (i32.const 1)))
        (local.set $set (call $bitOf (local.get $low) (local.get $high) (local.get $bit)))
        ;; Base 2 multiplies within the squaring.
        (if (i64.eq (local.get $base) (i64.const 2))
          (then (call $square{LIMBS} (i32.const {POWER}) (i32.const {POWER}) (local.get $set) (i32.const {ZERO})))
          (else
            (call $square{LIMBS} (i32.const {POWER}) (i32.const {POWER}) (i32.const 0) (i32.const {ZERO}))
            (if (local.get $set)
              (then
                (call $multiply{LIMBS} (i32.const {POWER}) (i32.const {POWER}) (i32.const {FACTOR})
                  (i32.const {ZERO}))))))
        (br $bits))))
  (if (call $congruent{LIMBS} (i32.const {POWER}) (i64.const 1) (i32.const {ONE}) (i64.const 1))
    (then (return (i32.const 1))))
  (loop $squares
    (if (call $congruent{LIMBS} (i32.const {POWER}) (i64.const 1) (i32.const {ONE}) (i64.const -1))
      (then (return (i32.const 1))))
    (call $square{LIMBS} (i32.const {POWER}) (i32.const {POWER}) (i32.const 0) (i32.const {ZERO}))
    (br_if $squares (local.tee $s (i32.sub (local.get $s) (i32.const 1)))))
  (i32.const 0))

;; The extra strong Lucas test, with Q = 1 and the least P ≥ 3 for which P² − 4 is not a square modulo n.
;; With n + 1 = d·2^s and d odd: U_d is 0 and V_d is ±2, or V_(d·2^r) is 0 for an r < s − 1.
(func $lucasTest{LIMBS} (export "lucasTest{LIMBS}") (param $low i64) (param $high i64) (result i32)
  (local $p i64) (local $bit i32) (local $s i32) (local $squared i32)
  (local.set $p (call $lucasParameter (local.get $low) (local.get $high)))
  (if (i64.eqz (local.get $p)) (then (return (i32.const 0))))
  ;; This cannot overflow: 2^128 − 1 shares the factor 5 with 3² − 4, so it has no parameter.
  (local.set $low (i64.add (local.get $low) (i64.const 1)))
  (local.set $high (i64.add (local.get $high) (i64.extend_i32_u (i64.eqz (local.get $low)))))
  (local.set $s (call $trailingZeros (local.get $low) (local.get $high)))
  (local.set $bit (call $bitLength (local.get $low) (local.get $high)))
  (call $scale{LIMBS} (i32.const {POWER}) (i32.const {ONE}) (i64.const 2))
  (call $scale{LIMBS} (i32.const {NEXT_POWER}) (i32.const {ONE}) (local.get $p))
  (call $scale{LIMBS} (i32.const {MINUS_TWO}) (i32.const {ONE}) (i64.const -2))
  (call $scale{LIMBS} (i32.const {FACTOR}) (i32.const {ONE}) (i64.sub (i64.const 0) (local.get $p)))
  ;; POWER and NEXT_POWER are V_k and V_(k+1). V_2k = V_k² − 2, and V_(2k+1) = V_k·V_(k+1) − P.
  (loop $bits
    (local.set $bit (i32.sub (local.get $bit) (i32.const 1)))
    (local.set $squared
      (select (i32.const {NEXT_POWER}) (i32.const {POWER})
        (call $bitOf (local.get $low) (local.get $high) (local.get $bit))))
    (call $multiply{LIMBS}
      (i32.sub (i32.const {POWER + NEXT_POWER}) (local.get $squared))
      (i32.const {POWER}) (i32.const {NEXT_POWER}) (i32.const {FACTOR}))
    (call $square{LIMBS} (local.get $squared) (local.get $squared) (i32.const 0) (i32.const {MINUS_TWO}))
    (br_if $bits (i32.gt_u (local.get $bit) (local.get $s))))
  ;; U_d is 0 exactly when P·V_d = 2·V_(d+1).
  (if (i32.or
        (call $congruent{LIMBS} (i32.const {POWER}) (i64.const 1) (i32.const {ONE}) (i64.const 2))
        (call $congruent{LIMBS} (i32.const {POWER}) (i64.const 1) (i32.const {ONE}) (i64.const -2)))
    (then
      (return (call $congruent{LIMBS} (i32.const {POWER}) (local.get $p) (i32.const {NEXT_POWER}) (i64.const 2)))))
  (loop $squares
    (if (local.tee $s (i32.sub (local.get $s) (i32.const 1)))
      (then
        (if (call $congruent{LIMBS} (i32.const {POWER}) (i64.const 1) (i32.const {ZERO}) (i64.const 1))
          (then (return (i32.const 1))))
        (call $square{LIMBS} (i32.const {POWER}) (i32.const {POWER}) (i32.const 0) (i32.const {MINUS_TWO}))
        (br $squares))))
  (i32.const 0))

;; Baillie–PSW, which is exact below 2^64; from there to the proven bound, strong tests to the primes up to 41.
(func $passesTests{LIMBS} (param $low i64) (param $high i64) (param $stages i32) (result i32)
  (local $base i64)
  (call $setModulus{LIMBS} (local.get $low) (local.get $high))
  (if (i32.and (local.get $stages) (i32.const 1))
    (then
      (if (i32.eqz (call $strongTest{LIMBS} (local.get $low) (local.get $high) (i64.const 2)))
        (then (return (i32.const 0))))))
  (if (i32.eq (local.get $stages) (i32.const 1)) (then (return (i32.const 1))))
  (if (i32.eqz (call $needsThirteenBases (local.get $low) (local.get $high)))
    (then (return (call $lucasTest{LIMBS} (local.get $low) (local.get $high)))))
  (local.set $base (i64.const 3))
  (loop $bases
    (if (call $isSmallPrime (i32.wrap_i64 (local.get $base)))
      (then
        (if (i32.eqz (call $strongTest{LIMBS} (local.get $low) (local.get $high) (local.get $base)))
          (then (return (i32.const 0))))))
    (br_if $bases (i64.le_u (local.tee $base (i64.add (local.get $base) (i64.const 2))) (i64.const 41))))
  (i32.const 1))
