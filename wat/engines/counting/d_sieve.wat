;; The sieve of Gourdon's term D. Its segment has a byte for every 30 numbers, with a bit set where no prime so far
;; divides the number. The survivors are counted between any two primes, so the sieve keeps a counter for every
;; COUNTED_BYTES. Updating those counters is the bottleneck.

;; Clears the marks of a $pattern in the $bytes of the segment that starts at $low, and counts it afresh. The pattern
;; runs on COUNTED_BYTES past its period, which is at least that long.
(func $applyPattern (param $pattern i32) (param $low i64) (param $bytes i32)
  (local $from i32) (local $end i32) (local $period i32) (local $at i32) (local $bits v128) (local $ones v128)
  (local.set $period (i32.load offset={PATTERN_PERIOD} (local.get $pattern)))
  (local.set $from (i32.load offset={PATTERN_ADDRESS} (local.get $pattern)))
  (local.set $end (i32.add (local.get $from) (local.get $period)))
  (local.set $from
    (i32.add (local.get $from)
      (i32.wrap_i64 (i64.rem_u (i64.div_u (local.get $low) (i64.const 30)) (i64.extend_i32_u (local.get $period))))))
  (loop $counters
    (@repeat i 0 4
      (local.set $bits
        (v128.andnot
          (v128.load offset={HARD_BITS + 16 * i} (local.get $at)) (v128.load offset={16 * i} (local.get $from))))
      (v128.store offset={HARD_BITS + 16 * i} (local.get $at) (local.get $bits))
      (i8x16.popcnt (local.get $bits)))
    (local.set $ones (i8x16.add (i8x16.add (i8x16.add))))
    (local.set $ones (i16x8.extadd_pairwise_i8x16_u (local.get $ones)))
    (i32.store offset={COUNTERS} (i32.shr_u (local.get $at) (i32.const 4))
      (i32.wrap_i64
        (i64.shr_u
          (i64.mul (i64.add (i64x2.extract_lane 0 (local.get $ones)) (i64x2.extract_lane 1 (local.get $ones)))
            (i64.const 0x0001000100010001))
          (i64.const 48))))
    (local.set $from (i32.add (local.get $from) (i32.const {COUNTED_BYTES})))
    (local.set $from
      (select
        (i32.sub (local.get $from) (local.get $period))
        (local.get $from)
        (i32.ge_u (local.get $from) (local.get $end))))
    (br_if $counters
      (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const {COUNTED_BYTES}))) (local.get $bytes)))))

;; Starts a segment with the $pattern of the primes from 7 to 13. The byte after it takes the hits that miss.
(func (export "openSegment") (param $pattern i32) (param $low i64) (param $bytes i32)
  (@repeat i 0 4
    (v128.store (i32.const {WORD_NUMBERS + 16 * i}) (v128.const i8x16 (@repeat lane 0 16 {2 * i + lane / 8}))))
  (i64.store (i32.const {NOWHERE}) (i64.const 0))
  (memory.fill (i32.const {HARD_BITS}) (i32.const 255) (local.get $bytes))
  (i32.store8 offset={HARD_BITS} (local.get $bytes) (i32.const 0))
  (call $applyPattern (local.get $pattern) (local.get $low) (local.get $bytes)))

;; Opens the states of the levels from $i up to $end, from $state on: zeroes their counts and weights, and finds each
;; prime's first hits from the number $low on.
(func (export "openStates") (param $i i32) (param $end i32) (param $state i32) (param $low i64)
  (local $p i64) (local $step i64) (local $rest i64)
  (loop $levels
    (local.set $p (i64.extend_i32_u (call $prime (local.get $i))))
    (local.set $step
      (i64.sub (local.get $p)
        (i64.extend_i32_u
          (call $inverse (i32.rem_u (i32.const 30) (i32.wrap_i64 (local.get $p))) (i32.wrap_i64 (local.get $p))))))
    (local.set $rest (i64.rem_u (local.get $low) (local.get $p)))
    ;; The residues 1, 7, 11, 13, 17, 19, 23 and 29, a byte each.
    (@repeat bit 0 8
      (i64.store32 offset={STATE_OFFSETS + 4 * bit} (local.get $state)
        (i64.rem_u
          (i64.mul (local.get $step)
            (i64.add
              (local.get $rest)
              (i64.and (i64.shr_u (i64.const 0x1d1713110d0b0701) (i64.const {8 * bit})) (i64.const 255))))
          (local.get $p))))
    (v128.store offset={STATE_COUNT} (local.get $state) (v128.const i64x2 0 0))
    (local.set $state (i32.add (local.get $state) (i32.const {STATE_SIZE})))
    (br_if $levels (i32.lt_u (local.tee $i (i32.add (local.get $i) (i32.const 1))) (local.get $end)))))

;; Clears one $bit of the segment's byte $at, and lowers its counter if the bit was set.
(func $clearCounted (param $at i32) (param $bit i32)
  (local $byte i32)
  (local.set $byte (i32.load8_u offset={HARD_BITS} (local.get $at)))
  (i32.store8 offset={HARD_BITS} (local.get $at)
    (i32.and (local.get $byte) (i32.xor (i32.shl (i32.const 1) (local.get $bit)) (i32.const -1))))
  (local.set $at (i32.and (i32.shr_u (local.get $at) (i32.const 4)) (i32.const -4)))
  (i32.store offset={COUNTERS} (local.get $at)
    (i32.sub
      (i32.load offset={COUNTERS} (local.get $at))
      (i32.and (i32.shr_u (local.get $byte) (local.get $bit)) (i32.const 1)))))

;; Clears the multiples of $p. As in the paper's g_k, each bit has its sure hits and one more that may miss.
(func $crossOff (param $state i32) (param $p i32) (param $bytes i32)
  (local $turned i32) (local $offsets v128)
  (@repeat bit 0 8 (local $offset{bit} i32))
  (@repeat bit 0 8 (local.set $offset{bit} (i32.load offset={STATE_OFFSETS + 4 * bit} (local.get $state))))
  (loop $turns
    (if (i32.le_u (i32.add (local.get $turned) (local.get $p)) (local.get $bytes))
      (then
        (@repeat bit 0 8 (call $clearCounted (i32.add (local.get $offset{bit}) (local.get $turned)) (i32.const {bit})))
        (local.set $turned (i32.add (local.get $turned) (local.get $p)))
        (br $turns))))
  (@repeat bit 0 8
    (call $clearCounted
      (call $least (i32.add (local.get $offset{bit}) (local.get $turned)) (local.get $bytes)) (i32.const {bit})))
  (@repeat half 0 2
    (local.set $offsets
      (i32x4.add (v128.load offset={STATE_OFFSETS + 16 * half} (local.get $state))
        (i32x4.splat (i32.sub (local.get $turned) (local.get $bytes)))))
    (v128.store offset={STATE_OFFSETS + 16 * half} (local.get $state)
      (i32x4.min_u (local.get $offsets) (i32x4.add (local.get $offsets) (i32x4.splat (local.get $p)))))))

;; Writes the sum of the counters before each to PREFIXES, and returns that of all. May write fifteen too many.
(func $sumCounters (param $bytes i32) (result i32)
  (local $at i32) (local $sums v128) (local $before v128)
  (local.set $bytes (i32.shr_u (local.get $bytes) (i32.const 4)))
  (i32.store (i32.const {PREFIXES}) (i32.const 0))
  (loop $fours
    (@repeat i 0 4
      (local.set $sums (call $runningSums (v128.load offset={COUNTERS + 16 * i} (local.get $at))))
      (v128.store offset={PREFIXES + 4 + 16 * i} (local.get $at) (i32x4.add (local.get $sums) (local.get $before)))
      (local.set $before (i32x4.add (local.get $before) (call $lastLane (local.get $sums)))))
    (br_if $fours (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 64))) (local.get $bytes))))
  (i32.load offset={PREFIXES} (local.get $bytes)))
