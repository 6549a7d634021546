;; Primality of one number below 2^128, given as $high·2^64 + $low, and of the survivors of a partial sieve.
;; docs/primality.md gives the sources for the ranges in which the answer is proven.

;; The current modulus n, as an f64.
(global $realModulus (mut f64) (f64.const 0))
;; −n^-1, right in at least its lowest 29 bits.
(global $negatedInverse (mut i64) (i64.const 0))

;; The helpers below take a 128-bit number as its two halves.
(func $bitLength (param $low i64) (param $high i64) (result i32)
  (i32.wrap_i64
    (select
      (i64.sub (i64.const 64) (i64.clz (local.get $low)))
      (i64.sub (i64.const 128) (i64.clz (local.get $high)))
      (i64.eqz (local.get $high)))))

(func $trailingZeros (param $low i64) (param $high i64) (result i32)
  (i32.wrap_i64
    (select
      (i64.add (i64.const 64) (i64.ctz (local.get $high)))
      (i64.ctz (local.get $low))
      (i64.eqz (local.get $low)))))

(func $bitOf (param $low i64) (param $high i64) (param $bit i32) (result i32)
  (i32.and (i32.const 1)
    (i32.wrap_i64
      (i64.shr_u
        (select (local.get $low) (local.get $high) (i32.lt_u (local.get $bit) (i32.const 64)))
        (i64.extend_i32_u (local.get $bit))))))

;; Whether 2^64 ≤ n < 3317044064679887385961981, the least strong pseudoprime to the first 13 primes.
(func $needsThirteenBases (param $low i64) (param $high i64) (result i32)
  (select
    (i64.lt_u (local.get $low) (i64.const 0x51adc5b22410a5fd))
    (i64.lt_u (i64.sub (local.get $high) (i64.const 1)) (i64.const 0x2be68))
    (i64.eq (local.get $high) (i64.const 0x2be69))))

;; Whether a small $n is prime, by trial division.
(func $isSmallPrime (param $n i32) (result i32)
  (local $divisor i32)
  (if (i32.eqz (i32.and (local.get $n) (i32.const 1))) (then (return (i32.eq (local.get $n) (i32.const 2)))))
  (local.set $divisor (i32.const 3))
  (loop $divisors
    (if (i32.gt_u (i32.mul (local.get $divisor) (local.get $divisor)) (local.get $n))
      (then (return (i32.gt_u (local.get $n) (i32.const 1)))))
    (if (i32.rem_u (local.get $n) (local.get $divisor))
      (then
        (local.set $divisor (i32.add (local.get $divisor) (i32.const 2)))
        (br $divisors))))
  (i32.const 0))

;; The Jacobi symbol (a / n), for a > 0 and odd n.
(func $jacobi (param $a i64) (param $low i64) (param $high i64) (result i32)
  (local $flips i64) (local $rest i64)
  (loop $reciprocity
    ;; Bit 1 of $flips is the sign. A factor 2 flips it if n is ±3 modulo 8, and the exchange if both are 3 modulo 4.
    (local.set $flips
      (i64.xor (local.get $flips)
        (i64.and
          (i64.shl (i64.ctz (local.get $a)) (i64.const 1))
          (i64.xor (local.get $low) (i64.shr_u (local.get $low) (i64.const 1))))))
    (local.set $a (i64.shr_u (local.get $a) (i64.ctz (local.get $a))))
    (local.set $flips (i64.xor (local.get $flips) (i64.and (local.get $a) (local.get $low))))
    (local.set $rest (call $remainder (local.get $low) (local.get $high) (local.get $a)))
    (local.set $low (local.get $a))
    (local.set $high (i64.const 0))
    (local.set $a (local.get $rest))
    (br_if $reciprocity (i64.ne (local.get $a) (i64.const 0))))
  (select
    (i32.sub (i32.const 1) (i32.and (i32.wrap_i64 (local.get $flips)) (i32.const 2)))
    (i32.const 0)
    (i64.eq (local.get $low) (i64.const 1))))

;; The least P ≥ 3 with ((P² − 4) / n) = −1, or 0 if the search shows n to be composite: it shares a factor
;; with P² − 4, or it is a square, which has no such P. The limit is twice 2·ln²n, below which any other n has a
;; non-residue under the generalised Riemann hypothesis.
(func $lucasParameter (param $low i64) (param $high i64) (result i64)
  (local $p i64) (local $symbol i32)
  (local.set $p (i64.const 3))
  (loop $search
    (local.set $symbol
      (call $jacobi (i64.sub (i64.mul (local.get $p) (local.get $p)) (i64.const 4)) (local.get $low) (local.get $high)))
    (if (i32.lt_s (local.get $symbol) (i32.const 0)) (then (return (local.get $p))))
    (local.set $p (i64.add (local.get $p) (i64.const 1)))
    (br_if $search (i32.and (local.get $symbol) (i64.lt_u (local.get $p) (i64.const {1 << 15})))))
  (i64.const 0))

;; Whether n passes the tests in the bit set $stages. Bit 0 is the strong test to base 2, which nearly every composite
;; fails. Bit 1 is the rest of the tests.
(func $passes (param $low i64) (param $high i64) (param $stages i32) (result i32)
  (local $bits i32)
  (local.set $bits (call $bitLength (local.get $low) (local.get $high)))
  (if (i32.le_u (local.get $bits) (i32.const 18))
    (then (return (call $isSmallPrime (i32.wrap_i64 (local.get $low))))))
  (if (i64.eqz (i64.and (local.get $low) (i64.const 1))) (then (return (i32.const 0))))
  (@repeat LIMBS {MIN_LIMBS} {MAX_LIMBS + 1}
    (if (i32.le_u (local.get $bits) (i32.const {LIMB_BITS * LIMBS - HEADROOM_BITS}))
      (then (return (call $passesTests{LIMBS} (local.get $low) (local.get $high) (local.get $stages))))))
  (unreachable))

(func (export "isPrime") (param $low i64) (param $high i64) (result i32)
  (call $passes (local.get $low) (local.get $high) (i32.const 3)))

;; Whether n + d passes the $stages for every i32 d in [$member, $end).
(func $allPass (param $low i64) (param $high i64) (param $member i32) (param $end i32) (param $stages i32) (result i32)
  (local $sum i64)
  (loop $pattern
    (if (i32.eq (local.get $member) (local.get $end)) (then (return (i32.const 1))))
    (local.set $sum (i64.add (local.get $low) (i64.load32_u (local.get $member))))
    (local.set $member (i32.add (local.get $member) (i32.const 4)))
    (br_if $pattern
      (call $passes (local.get $sum)
        (i64.add (local.get $high) (i64.extend_i32_u (i64.lt_u (local.get $sum) (local.get $low))))
        (local.get $stages))))
  (i32.const 0))

;; Bit j of $plane stands for the number n + j·stride. Sets each clear bit in [$bit, $end), unless adding each i32 in
;; [$members, $membersEnd) to its number gives a prime. Stops after $most candidates, and returns the bit to go on from.
(func (export "testSurvivors")
  (param $plane i32) (param $bit i32) (param $end i32) (param $low i64) (param $high i64)
  (param $strideLow i64) (param $strideHigh i64) (param $members i32) (param $membersEnd i32) (param $most i32)
  (result i32)
  (local $word i64) (local $j i64) (local $nLow i64) (local $nHigh i64)
  (loop $bits
    (if (i32.ge_u (local.get $bit) (local.get $end)) (then (return (local.get $end))))
    (local.set $word
      (i64.shr_u
        (i64.xor (i64.const -1)
          (i64.load (i32.add (local.get $plane) (i32.shl (i32.shr_u (local.get $bit) (i32.const 6)) (i32.const 3)))))
        (i64.extend_i32_u (local.get $bit))))
    (if (i64.eqz (local.get $word))
      (then
        (local.set $bit (i32.add (i32.or (local.get $bit) (i32.const 63)) (i32.const 1)))
        (br $bits)))
    (local.set $bit (i32.add (local.get $bit) (i32.wrap_i64 (i64.ctz (local.get $word)))))
    (br_if $bits (i32.ge_u (local.get $bit) (local.get $end)))
    (local.set $j (i64.extend_i32_u (local.get $bit)))
    (local.set $nLow (i64.add (local.get $low) (i64.mul (local.get $j) (local.get $strideLow))))
    (local.set $nHigh
      (i64.add
        (i64.add (local.get $high) (i64.extend_i32_u (i64.lt_u (local.get $nLow) (local.get $low))))
        (i64.add (i64.mul (local.get $j) (local.get $strideHigh))
          (i64.shr_u
            (i64.add
              (i64.mul (local.get $j) (i64.shr_u (local.get $strideLow) (i64.const 32)))
              (i64.shr_u
                (i64.mul (local.get $j) (i64.and (local.get $strideLow) (i64.const 0xffffffff))) (i64.const 32)))
            (i64.const 32)))))
    (block $decided
      (if
        (call $allPass (local.get $nLow) (local.get $nHigh) (local.get $members) (local.get $membersEnd) (i32.const 1))
        (then
          (br_if $decided
            (call $allPass
              (local.get $nLow) (local.get $nHigh) (local.get $members) (local.get $membersEnd) (i32.const 2)))))
      (call $setBit (local.get $plane) (local.get $bit)))
    (local.set $bit (i32.add (local.get $bit) (i32.const 1)))
    (br_if $bits (local.tee $most (i32.sub (local.get $most) (i32.const 1)))))
  (local.get $bit))
