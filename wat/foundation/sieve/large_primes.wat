;; Makes the pairs of the large resident primes, anew for each plane n + W·j. A pair's offset is the least column j
;; whose number its prime divides. The pair is dropped if j ≥ $limit, because the prime then misses the plane.
;; Divisions are the bottleneck.
;;
;; The primes are packed at two bytes each: a run holds the primes first + $period·c by their c, as u16. If W divides
;; the period, their multiples in a plane have the cofactors t + W·b, with one t for the whole run. So a run is sorted
;; by its primes' keys: the integer nearest to origin / p, modulo W. Only a prime whose key is t, or a little less, can
;; hit a short plane near the origin. A run starts with an index: for each key, and once more, the bytes of c before it.

;; A number over each of two primes first + period·c. $quotients and $firsts are that number and first, over the period.
;; Loops call this one step ahead, since the division would otherwise hold up all that follows it.
(func $overPrimes (param $quotients v128) (param $firsts v128) (param $c v128) (result v128)
  (f64x2.div (local.get $quotients) (f64x2.add (local.get $firsts) (f64x2.convert_low_i32x4_s (local.get $c)))))

;; Writes the run of the i32 c in [$at, $end) at $run, with $keys = W keys, or a single one. $quotient is origin / W,
;; over the period. Uses as many bytes at $keyed as it reads, and up to twelve more.
(func (export "packRun")
  (param $at i32) (param $end i32) (param $first f64) (param $period i32) (param $quotient f64) (param $keys i32)
  (param $keyed i32) (param $run i32)
  (local $c v128) (local $key v128) (local $entry i32) (local $keyedEnd i32) (local $slot i32) (local $bytes i32)
  (local $columns i32) (local $firsts v128) (local $quotients v128) (local $rounder v128)
  (local $wheels v128) (local $realWheels v128)
  (@repeat half 0 2 (local $b{half} v128))
  (local.set $firsts (f64x2.splat (f64.div (local.get $first) (f64.convert_i32_s (local.get $period)))))
  (local.set $quotients (f64x2.splat (local.get $quotient)))
  (local.set $wheels (i32x4.splat (local.get $keys)))
  (local.set $realWheels (f64x2.convert_low_i32x4_s (local.get $wheels)))
  ;; Adding 1.5·2^52 leaves the nearest integer in the low bits.
  (local.set $rounder (call $pinned (f64x2.splat (f64.const 0x1.8p52))))
  (local.set $keyedEnd (i32.add (local.get $keyed) (i32.sub (local.get $end) (local.get $at))))
  (local.set $columns (i32.add (local.get $run) (i32.shl (i32.add (local.get $keys) (i32.const 1)) (i32.const 1))))
  ;; Each c, with twice its key in the upper half.
  (local.set $entry (local.get $keyed))
  (@repeat half 0 2
    (local.set $b{half}
      (call $overPrimes (local.get $quotients) (local.get $firsts)
        (v128.load64_zero offset={8 * half} (local.get $at)))))
  (loop $fours
    (local.set $c (v128.load (local.get $at)))
    (local.set $key
      (call $evenLanes
        (@repeat half 0 2
          (f64x2.add (local.get $rounder)
            (f64x2.mul (local.get $realWheels)
              (f64x2.sub (local.get $b{half}) (f64x2.nearest (local.get $b{half}))))))))
    (@repeat half 0 2
      (local.set $b{half}
        (call $overPrimes (local.get $quotients) (local.get $firsts)
          (v128.load64_zero offset={16 + 8 * half} (local.get $at)))))
    (local.set $key (i32x4.min_u (local.get $key) (i32x4.add (local.get $key) (local.get $wheels))))
    (v128.store (local.get $entry) (v128.or (local.get $c) (i32x4.shl (local.get $key) (i32.const 17))))
    (local.set $entry (i32.add (local.get $entry) (i32.const 16)))
    (br_if $fours (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $end))))
  ;; A counting sort, which starts with each key's bytes.
  (memory.fill (local.get $run) (i32.const 0) (i32.sub (local.get $columns) (local.get $run)))
  (local.set $entry (local.get $keyed))
  (loop $count
    (local.set $slot (i32.add (local.get $run) (i32.load16_u offset=2 (local.get $entry))))
    (i32.store16 (local.get $slot) (i32.add (i32.load16_u (local.get $slot)) (i32.const 2)))
    (br_if $count (i32.lt_u (local.tee $entry (i32.add (local.get $entry) (i32.const 4))) (local.get $keyedEnd))))
  ;; Each key's end.
  (local.set $slot (local.get $run))
  (loop $sum
    (local.set $bytes (i32.add (local.get $bytes) (i32.load16_u (local.get $slot))))
    (i32.store16 (local.get $slot) (local.get $bytes))
    (br_if $sum (i32.lt_u (local.tee $slot (i32.add (local.get $slot) (i32.const 2))) (local.get $columns))))
  ;; Filling from the end leaves each key's beginning.
  (loop $place
    (local.set $entry (i32.load (local.get $keyed)))
    (local.set $slot (i32.add (local.get $run) (i32.shr_u (local.get $entry) (i32.const 16))))
    (local.set $bytes (i32.sub (i32.load16_u (local.get $slot)) (i32.const 2)))
    (i32.store16 (local.get $slot) (local.get $bytes))
    (i32.store16 (i32.add (local.get $columns) (local.get $bytes)) (local.get $entry))
    (br_if $place (i32.lt_u (local.tee $keyed (i32.add (local.get $keyed) (i32.const 4))) (local.get $keyedEnd)))))

;; Appends the window [$begin, $end) of a run at $out, unless it is empty. Returns the end of the windows.
(func $addWindow (param $out i32) (param $begin i32) (param $end i32) (param $first i32) (param $t i32) (result i32)
  (i32.store offset={WINDOW_BEGIN} (local.get $out) (local.get $begin))
  (i32.store offset={WINDOW_END} (local.get $out) (local.get $end))
  (i32.store offset={WINDOW_FIRST} (local.get $out) (local.get $first))
  (i32.store offset={WINDOW_COFACTOR} (local.get $out) (local.get $t))
  (i32.add (local.get $out) (i32.mul (i32.const {WINDOW_SIZE}) (i32.lt_u (local.get $begin) (local.get $end)))))

;; For each run record in [$record, $end), lists at $out the primes whose keys are t and the $lag below it, modulo W.
;; They lie in one window of the run, or in two. $residue is n mod W, and $lag is below W. Returns the windows' end.
;; No branch waits for a run's memory, so many runs are fetched at once.
(func (export "findWindows")
  (param $record i32) (param $end i32) (param $wheel i32) (param $residue i32) (param $lag i32) (param $out i32)
  (result i32)
  (local $run i32) (local $columns i32) (local $first i32) (local $t i32) (local $least i32) (local $wraps i32)
  (local $begin i32) (local $stop i32) (local $read i32)
  (loop $runs
    (local.set $run (i32.load offset={RUN_INDEX} (local.get $record)))
    (local.set $first (i32.load offset={RUN_FIRST} (local.get $record)))
    (local.set $columns (i32.add (local.get $run) (i32.shl (i32.add (local.get $wheel) (i32.const 1)) (i32.const 1))))
    (local.set $t
      (i32.rem_u (i32.mul (local.get $residue) (i32.load offset={RUN_INVERSE} (local.get $record))) (local.get $wheel)))
    (local.set $least (i32.sub (local.get $t) (local.get $lag)))
    (local.set $wraps (i32.shr_s (local.get $least) (i32.const 31)))
    (local.set $least (i32.add (local.get $least) (i32.and (local.get $wheel) (local.get $wraps))))
    (local.set $begin
      (i32.add (local.get $columns)
        (i32.load16_u (i32.add (local.get $run) (i32.shl (local.get $least) (i32.const 1))))))
    (local.set $stop
      (i32.add (local.get $columns)
        (i32.load16_u offset=2 (i32.add (local.get $run) (i32.shl (local.get $t) (i32.const 1))))))
    (local.set $read (i32.or (local.get $read) (i32.or (i32.load (local.get $begin)) (i32.load (local.get $stop)))))
    (if (local.get $wraps)
      (then
        (local.set $out
          (call $addWindow (local.get $out) (local.get $begin)
            (i32.add (local.get $columns) (i32.load16_u (i32.sub (local.get $columns) (i32.const 2))))
            (local.get $first) (local.get $t)))
        (local.set $begin (local.get $columns))))
    (local.set $out
      (call $addWindow (local.get $out) (local.get $begin) (local.get $stop) (local.get $first) (local.get $t)))
    (br_if $runs (i32.lt_u (local.tee $record (i32.add (local.get $record) (i32.const {RUN_SIZE}))) (local.get $end))))
  (i32.store (i32.const {SINK}) (local.get $read))
  (local.get $out))

;; Appends at $out the pairs of the primes in the windows [$window, $windowsEnd). Returns the end of the pairs, and may
;; write four too many. Strides are ANDed with $within. $quotient is n / W over the period, and $column is ⌊n / W⌋.
;; A prime's first multiple has b = n / W / p − t / W, rounded up, and j = p·b + (p·t − n) / W, which wraps at 32
;; bits. Rounding up allows for a $margin of error, so b may be one short. Then j is below 0, by less than 2^30.
(func (export "pairsByClass")
  (param $window i32) (param $windowsEnd i32) (param $wheel i32) (param $period i32) (param $quotient f64)
  (param $margin f64) (param $column i32) (param $limit i32) (param $within i32) (param $out i32) (result i32)
  (local $at i32) (local $end i32) (local $first f64) (local $t i32) (local $share f64) (local $turns i32)
  (local $c v128) (local $p v128) (local $j v128) (local $order v128) (local $kept i32)
  (local $firsts v128) (local $periods v128) (local $realFirsts v128) (local $quotients v128)
  (local $biases v128) (local $rounder v128) (local $slopes v128) (local $intercepts v128) (local $lasts v128)
  (local $withins v128) (local $slack v128)
  (@repeat half 0 2 (local $b{half} v128))
  (local.set $turns (i32.div_u (local.get $period) (local.get $wheel)))
  (local.set $periods (i32x4.splat (local.get $period)))
  (local.set $quotients (f64x2.splat (local.get $quotient)))
  (local.set $lasts (i32x4.splat (i32.sub (local.get $limit) (i32.const 1))))
  (local.set $withins (i32x4.splat (local.get $within)))
  (local.set $slack (call $pinned (i32x4.splat (i32.const -{1 << 30}))))
  (local.set $rounder (call $pinned (f64x2.splat (f64.const 0x1.8p52))))
  (loop $windows
    (if (i32.ge_u (local.get $window) (local.get $windowsEnd)) (then (return (local.get $out))))
    (local.set $at (i32.load offset={WINDOW_BEGIN} (local.get $window)))
    (local.set $end (i32.load offset={WINDOW_END} (local.get $window)))
    (local.set $t (i32.load offset={WINDOW_COFACTOR} (local.get $window)))
    (local.set $first (f64.convert_i32_u (i32.load offset={WINDOW_FIRST} (local.get $window))))
    (local.set $firsts (v128.load32_splat offset={WINDOW_FIRST} (local.get $window)))
    (local.set $realFirsts (f64x2.splat (f64.div (local.get $first) (f64.convert_i32_s (local.get $period)))))
    (local.set $share (f64.div (f64.convert_i32_s (local.get $t)) (f64.convert_i32_s (local.get $wheel))))
    (local.set $biases (f64x2.splat (f64.sub (f64.sub (f64.const 0.5) (local.get $margin)) (local.get $share))))
    ;; (p·t − n) / W is linear in c.
    (local.set $slopes (i32x4.splat (i32.mul (local.get $t) (local.get $turns))))
    (local.set $intercepts
      (i32x4.splat
        (i32.sub
          (i32.wrap_i64
            (i64.div_u
              (i64.mul (i64.load32_u offset={WINDOW_FIRST} (local.get $window)) (i64.extend_i32_u (local.get $t)))
              (i64.extend_i32_u (local.get $wheel))))
          (local.get $column))))
    (@repeat half 0 2
      (local.set $b{half}
        (call $overPrimes (local.get $quotients) (local.get $realFirsts)
          (v128.load16x4_u offset={4 * half} (local.get $at)))))
    (loop $fours
      (local.set $c (v128.load16x4_u (local.get $at)))
      (local.set $p (i32x4.add (local.get $firsts) (i32x4.mul (local.get $c) (local.get $periods))))
      (local.set $j (i32x4.add (local.get $intercepts) (i32x4.mul (local.get $c) (local.get $slopes))))
      (local.set $j
        (i32x4.add (local.get $j)
          (i32x4.mul (local.get $p)
            (call $evenLanes
              (@repeat half 0 2
                (f64x2.add (local.get $rounder) (f64x2.add (local.get $biases) (local.get $b{half}))))))))
      (@repeat half 0 2
        (local.set $b{half}
          (call $overPrimes (local.get $quotients) (local.get $realFirsts)
            (v128.load16x4_u offset={8 + 4 * half} (local.get $at)))))
      (local.set $j
        (i32x4.add (local.get $j) (v128.and (local.get $p) (i32x4.ge_u (local.get $j) (local.get $slack)))))
      (local.set $kept (i32x4.bitmask (i32x4.ge_u (local.get $lasts) (local.get $j))))
      (local.set $order (call $compaction (local.get $kept)))
      (call $storeZipped (local.get $out)
        (i8x16.relaxed_swizzle (local.get $j) (local.get $order))
        (i8x16.relaxed_swizzle (v128.and (local.get $p) (local.get $withins)) (local.get $order)))
      (local.set $out (i32.add (local.get $out) (i32.mul (i32.popcnt (local.get $kept)) (i32.const {PAIR_SIZE}))))
      (br_if $fours (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 8))) (local.get $end))))
    ;; Takes back what the lanes past the end added.
    (local.set $out
      (i32.sub (local.get $out)
        (i32.mul (i32.const {PAIR_SIZE})
          (i32.popcnt
            (i32.shr_u (local.get $kept)
              (i32.sub (i32.const 4) (i32.shr_u (i32.sub (local.get $at) (local.get $end)) (i32.const 1))))))))
    (local.set $window (i32.add (local.get $window) (i32.const {WINDOW_SIZE})))
    (br $windows))
  (unreachable))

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
