;; Base primes too large to keep: from the bits of their own sieve to their first multiple in the block.
;;
;; Numbers are written period·column + residue, with columns counted from the multiple of the period at or
;; below the block's origin. The primes come a residue class at a time, so each is known by its column, and
;; all column arithmetic wraps at 32 bits. The number of instructions for each prime is the bottleneck.

;; Writes j as an i32 from $out on, for each clear bit j among the $bits at $at. Returns the end of what it
;; wrote, and may write 8 values past that.
(func (export "takePrimes") (param $at i32) (param $bits i32) (param $out i32) (result i32)
  (local $word i64) (local $end i32) (local $j i32)
  (loop $words
    (local.set $word (i64.xor (i64.load (local.get $at)) (i64.const -1)))
    (if (i32.lt_u (local.get $bits) (i32.const 64))
      (then (local.set $word (i64.and (local.get $word) (call $lowBits (local.get $bits))))))
    (local.set $end (i32.add (local.get $out) (i32.shl (i32.wrap_i64 (i64.popcnt (local.get $word))) (i32.const 2))))
    (loop $eight
      (@repeat i 0 8
        (i32.store offset={4 * i} (local.get $out) (i32.add (local.get $j) (i32.wrap_i64 (i64.ctz (local.get $word)))))
        (local.set $word (i64.and (local.get $word) (i64.sub (local.get $word) (i64.const 1)))))
      (local.set $out (i32.add (local.get $out) (i32.const 32)))
      (br_if $eight (i32.lt_u (local.get $out) (local.get $end))))
    (local.set $out (local.get $end))
    (local.set $j (i32.add (local.get $j) (i32.const 64)))
    (local.set $at (i32.add (local.get $at) (i32.const 8)))
    (br_if $words (i32.gt_s (local.tee $bits (i32.sub (local.get $bits) (i32.const 64))) (i32.const 0))))
  (local.get $out))

;; For the primes p = $first + $period·j, with j in [$prime, $end), finds the cofactor m = period·b + t of the first
;; multiple from $origin on, or of the multiple before that. m is origin / p + $bias, rounded, and must be below 2^50.
;; Replaces each j by its t, and writes two i32 for it from $multiple on: the column of p, and the column of p·period·b.
;; Works in fours, so it may pass both ends by three entries.
(func (export "findFirstMultiples")
  (param $prime i32) (param $end i32) (param $first f64) (param $firstColumn i32) (param $residue i32)
  (param $period i32) (param $origin f64) (param $originColumn i32) (param $bias f64) (param $multiple i32)
  (local $j v128) (local $column v128) (local $b v128) (local $turns v128) (local $rounder v128)
  (local $periods v128) (local $realPeriod v128) (local $reciprocal v128) (local $middle v128)
  (local $firsts v128) (local $origins v128) (local $biases v128) (local $residues v128)
  (local $firstColumns v128) (local $originColumns v128)
  (@repeat half 0 2 (local $m{half} v128) (local $b{half} v128))
  ;; Adding 1.5·2^52 leaves the nearest integer in the low bits.
  (local.set $rounder (call $pinned (f64x2.splat (f64.const 0x1.8p52))))
  (local.set $periods (i32x4.splat (local.get $period)))
  (local.set $realPeriod (f64x2.convert_low_i32x4_s (local.get $periods)))
  (local.set $reciprocal (f64x2.div (f64x2.splat (f64.const 1)) (local.get $realPeriod)))
  ;; b = floor(m / period) is (m − (period − 1) / 2) / period rounded, which is never near a tie.
  (local.set $middle
    (f64x2.splat (f64.mul (f64.convert_i32_s (i32.sub (local.get $period) (i32.const 1))) (f64.const 0.5))))
  (local.set $firsts (f64x2.splat (local.get $first)))
  (local.set $origins (f64x2.splat (local.get $origin)))
  (local.set $biases (f64x2.splat (local.get $bias)))
  (local.set $residues (i32x4.splat (local.get $residue)))
  (local.set $firstColumns (i32x4.splat (local.get $firstColumn)))
  (local.set $originColumns (i32x4.splat (local.get $originColumn)))
  (loop $fours
    (if (i32.ge_u (local.get $prime) (local.get $end)) (then (return)))
    (local.set $j (v128.load (local.get $prime)))
    (local.set $column (i32x4.add (local.get $j) (local.get $firstColumns)))
    (@repeat half 0 2
      (local.set $m{half}
        (f64x2.add (local.get $rounder)
          (f64x2.add (local.get $biases)
            (f64x2.div (local.get $origins)
              (f64x2.add (local.get $firsts)
                (f64x2.mul (local.get $realPeriod) (f64x2.convert_low_i32x4_s (local.get $j))))))))
      (local.set $b{half}
        (f64x2.add (local.get $rounder)
          (f64x2.mul (local.get $reciprocal)
            (f64x2.sub (f64x2.sub (local.get $m{half}) (local.get $rounder)) (local.get $middle)))))
      (local.set $j (i8x16.shuffle (@repeat lane 0 16 {8 + lane % 8}) (local.get $j) (local.get $j))))
    (local.set $b (call $evenLanes (local.get $b0) (local.get $b1)))
    (local.set $turns (i32x4.mul (local.get $b) (local.get $periods)))
    (v128.store (local.get $prime) (i32x4.sub (call $evenLanes (local.get $m0) (local.get $m1)) (local.get $turns)))
    (local.set $b
      (i32x4.sub
        (i32x4.add
          (i32x4.mul (local.get $turns) (local.get $column))
          (i32x4.mul (local.get $b) (local.get $residues)))
        (local.get $originColumns)))
    (call $storeZipped (local.get $multiple) (local.get $column) (local.get $b))
    (local.set $multiple (i32.add (local.get $multiple) (i32.const 32)))
    (local.set $prime (i32.add (local.get $prime) (i32.const 16)))
    (br $fours)))

;; For each t in [$prime, $end), appends its two i32 from $multiple on to the list of the first cofactor from t on that
;; is
;; coprime to the period: the record at $cofactorOf[t]. Stops at a full list, and returns where it stopped.
(func (export "enlistPrimes") (param $prime i32) (param $end i32) (param $multiple i32) (param $cofactorOf i32)
    (result i32)
  (local $cofactor i32) (local $cursor i32)
  (block $done
    (loop $primes
      (br_if $done (i32.ge_u (local.get $prime) (local.get $end)))
      (local.set $cofactor
        (i32.load (i32.add (local.get $cofactorOf) (i32.shl (i32.load (local.get $prime)) (i32.const 2)))))
      (local.set $cursor (i32.load offset={QUEUE_CURSOR} (local.get $cofactor)))
      (br_if $done (i32.eq (local.get $cursor) (i32.load offset={QUEUE_END} (local.get $cofactor))))
      (i32.store offset={QUEUE_CURSOR} (local.get $cofactor) (i32.add (local.get $cursor) (i32.const 8)))
      (i64.store (local.get $cursor) (i64.load (local.get $multiple)))
      (local.set $multiple (i32.add (local.get $multiple) (i32.const 8)))
      (local.set $prime (i32.add (local.get $prime) (i32.const 4)))
      (br $primes)))
  (local.get $prime))

;; Marks the multiples of primes that are longer than the block's $limit columns. They hit it once at most, and their
;; columns may not fit 32 bits. $low is the origin's low 64 bits. The other parameters are those of findFirstMultiples,
;; and of
;; $deposit in bins.wat.
(func (export "markSingleHits")
  (param $prime i32) (param $end i32) (param $first i64) (param $period i64) (param $origin f64) (param $low i64)
  (param $bias f64) (param $limit i32) (param $targetsOf i32) (param $scratch i32)
  (local $p i64) (local $distance i64) (local $span i64) (local $hit i32)
  (local.set $span (i64.mul (local.get $period) (i64.extend_i32_u (local.get $limit))))
  (local.set $hit (local.get $scratch))
  (loop $primes
    (if (i32.lt_u (local.get $prime) (local.get $end))
      (then
        (local.set $p (i64.add (local.get $first) (i64.mul (local.get $period) (i64.load32_u (local.get $prime)))))
        (local.set $distance
          (i64.sub
            (i64.mul (local.get $p)
              (i64.and (i64.const {(1 << 51) - 1})
                (i64.reinterpret_f64
                  (f64.add (f64.const 0x1.8p52)
                    (f64.add (local.get $bias) (f64.div (local.get $origin) (f64.convert_i64_s (local.get $p))))))))
            (local.get $low)))
        (local.set $distance
          (i64.add (local.get $distance) (i64.and (local.get $p) (i64.shr_s (local.get $distance) (i64.const 63)))))
        (i64.store (local.get $hit) (local.get $distance))
        (local.set $hit
          (i32.add (local.get $hit) (i32.shl (i64.lt_u (local.get $distance) (local.get $span)) (i32.const 3))))
        (local.set $prime (i32.add (local.get $prime) (i32.const 4)))
        (br $primes))))
  (loop $hits
    (if (i32.eq (local.get $hit) (local.get $scratch)) (then (return)))
    (local.set $hit (i32.sub (local.get $hit) (i32.const 8)))
    (local.set $distance (i64.load (local.get $hit)))
    (i64.store32 (local.get $hit) (i64.div_u (local.get $distance) (local.get $period)))
    (call $deposit (local.get $hit) (i32.const 4) (local.get $limit) (local.get $targetsOf)
      (i32.wrap_i64 (i64.rem_u (local.get $distance) (local.get $period))))
    (br $hits)))
