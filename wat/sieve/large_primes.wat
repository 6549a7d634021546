;; Makes the pairs of the large resident primes, anew for each plane. The primes are packed at two bytes each: a run
;; holds the primes $first + $period·c by their c, as u16. A pair's offset is the least column j whose number its prime
;; divides. The pair is dropped if j ≥ $limit, because the prime then misses the plane. Divisions are the bottleneck.

;; Narrows the i32 in [$from, $end) to u16 from $out on. May write seven too many.
(func (export "packPrimes") (param $from i32) (param $end i32) (param $out i32)
  (loop $eights
    (v128.store
      (local.get $out) (i16x8.narrow_i32x4_u (v128.load (local.get $from)) (v128.load offset=16 (local.get $from))))
    (local.set $out (i32.add (local.get $out) (i32.const 16)))
    (br_if $eights (i32.lt_u (local.tee $from (i32.add (local.get $from) (i32.const 32))) (local.get $end)))))

;; Appends at $out the pairs of the packed primes in [$at, $end), for the plane n + W·j, where W divides the period.
;; Returns the end of the pairs, and may write four too many. Strides are ANDed with $within.
;; The multiples of p in that plane have the cofactors t + W·b, with one t for the whole run. The first has b =
;; $quotient / p + $bias, rounded, and j = p·b + $slope·c + $intercept, which wraps at 32 bits. The bias leaves b right,
;; or one short with j just below 0.
(func (export "pairsByClass")
  (param $at i32) (param $end i32) (param $first f64) (param $period i32) (param $quotient f64) (param $bias f64)
  (param $slope i32) (param $intercept i32) (param $limit i32) (param $within i32) (param $out i32) (result i32)
  (local $c v128) (local $p v128) (local $j v128) (local $order v128) (local $kept i32)
  (local $firsts v128) (local $periods v128) (local $realFirsts v128) (local $realPeriods v128) (local $quotients v128)
  (local $biases v128) (local $rounder v128) (local $slopes v128) (local $intercepts v128) (local $lasts v128)
  (local $withins v128) (local $slack v128)
  (@repeat half 0 2 (local $b{half} v128))
  (local.set $firsts (i32x4.splat (i32.trunc_sat_f64_u (local.get $first))))
  (local.set $periods (i32x4.splat (local.get $period)))
  (local.set $realFirsts (f64x2.splat (local.get $first)))
  (local.set $realPeriods (f64x2.convert_low_i32x4_s (local.get $periods)))
  (local.set $quotients (f64x2.splat (local.get $quotient)))
  (local.set $biases (f64x2.splat (local.get $bias)))
  (local.set $slopes (i32x4.splat (local.get $slope)))
  (local.set $intercepts (i32x4.splat (local.get $intercept)))
  (local.set $lasts (i32x4.splat (i32.sub (local.get $limit) (i32.const 1))))
  (local.set $withins (i32x4.splat (local.get $within)))
  (local.set $slack (call $pinned (i32x4.splat (i32.const -{1 << 16}))))
  ;; Adding 1.5·2^52 leaves the nearest integer in the low bits.
  (local.set $rounder (call $pinned (f64x2.splat (f64.const 0x1.8p52))))
  (loop $fours
    (local.set $c (v128.load16x4_u (local.get $at)))
    (local.set $p (i32x4.add (local.get $firsts) (i32x4.mul (local.get $c) (local.get $periods))))
    (local.set $j (i32x4.add (local.get $intercepts) (i32x4.mul (local.get $c) (local.get $slopes))))
    (@repeat half 0 2
      (local.set $b{half}
        (f64x2.add (local.get $rounder)
          (f64x2.add (local.get $biases)
            (f64x2.div (local.get $quotients)
              (f64x2.add (local.get $realFirsts)
                (f64x2.mul (local.get $realPeriods) (f64x2.convert_low_i32x4_s (local.get $c))))))))
      (local.set $c (i8x16.shuffle (@repeat lane 0 16 {8 + lane % 8}) (local.get $c) (local.get $c))))
    (local.set $j
      (i32x4.add (local.get $j) (i32x4.mul (local.get $p) (call $evenLanes (local.get $b0) (local.get $b1)))))
    (local.set $j (i32x4.add (local.get $j) (v128.and (local.get $p) (i32x4.ge_u (local.get $j) (local.get $slack)))))
    (local.set $kept (i32x4.bitmask (i32x4.ge_u (local.get $lasts) (local.get $j))))
    (local.set $order (call $compaction (local.get $kept)))
    (call $storeZipped (local.get $out)
      (i8x16.relaxed_swizzle (local.get $j) (local.get $order))
      (i8x16.relaxed_swizzle (v128.and (local.get $p) (local.get $withins)) (local.get $order)))
    (local.set $out (i32.add (local.get $out) (i32.mul (i32.popcnt (local.get $kept)) (i32.const {PAIR_SIZE}))))
    (br_if $fours (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 8))) (local.get $end))))
  ;; Takes back what the lanes past the end added.
  (i32.sub (local.get $out)
    (i32.mul (i32.const {PAIR_SIZE})
      (i32.popcnt
        (i32.shr_u (local.get $kept)
          (i32.sub (i32.const 4) (i32.shr_u (i32.sub (local.get $at) (local.get $end)) (i32.const 1))))))))

;; Prepares the packed primes for any other planes n + $modulus·$wheel·j. Writes −($modulus·$wheel)^-1 mod p for each
;; prime as an i32 from $out on, or 0 if there is no inverse, in which case the prime never hits.
(func (export "invertPrimes")
  (param $at i32) (param $end i32) (param $first i32) (param $period i32) (param $modulus i64) (param $wheel i64)
  (param $out i32)
  (local $p i32)
  (loop $primes
    (local.set $p (i32.add (local.get $first) (i32.mul (local.get $period) (i32.load16_u (local.get $at)))))
    (i32.store (local.get $out) (call $negatedInverse (local.get $modulus) (local.get $wheel) (local.get $p)))
    (local.set $out (i32.add (local.get $out) (i32.const 4)))
    (br_if $primes (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 2))) (local.get $end)))))

;; Like pairsByClass, for a plane whose primes have such inverses and whose first number is $high·2^64 + $low.
(func (export "pairsByInverse")
  (param $at i32) (param $end i32) (param $first i32) (param $period i32) (param $inverse i32) (param $low i64)
  (param $high i64) (param $limit i32) (param $within i32) (param $out i32) (result i32)
  (local $p i64) (local $step i64) (local $j i32)
  (loop $primes
    (local.set $p
      (i64.extend_i32_u (i32.add (local.get $first) (i32.mul (local.get $period) (i32.load16_u (local.get $at))))))
    (local.set $step (i64.load32_u (local.get $inverse)))
    (local.set $j
      (i32.wrap_i64
        (i64.rem_u (i64.mul (call $remainder (local.get $low) (local.get $high) (local.get $p)) (local.get $step))
          (local.get $p))))
    (i32.store (local.get $out) (local.get $j))
    (i32.store offset=4 (local.get $out) (i32.and (i32.wrap_i64 (local.get $p)) (local.get $within)))
    (local.set $out
      (i32.add (local.get $out)
        (i32.mul (i32.const {PAIR_SIZE})
          (i32.and (i32.lt_u (local.get $j) (local.get $limit)) (i64.ne (local.get $step) (i64.const 0))))))
    (local.set $inverse (i32.add (local.get $inverse) (i32.const 4)))
    (br_if $primes (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 2))) (local.get $end))))
  (local.get $out))
