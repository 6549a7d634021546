;; D, the hard leaves: −μ(m)·φ(N / m, b − 1), read from the segment just before it is sieved with p_b.

;; Lists at DIVISORS the composite m whose indexes in the table of factors are in [$i, $end), and whose primes all lie
;; above that of the $level. It takes those with μ(m) = 1 if $flip is 0, and μ(m) = −1 if $flip is −1. The indexes must
;; lie in one turn of the wheel. Returns the list's end.
(func $listComposites (export "listComposites") (param $i i32) (param $end i32) (param $level i32) (param $flip i32)
  (result i32)
  (local $entry i32) (local $residue i32) (local $near i32) (local $kept i32) (local $out i32)
  (local $levels v128) (local $flips v128) (local $firsts v128)
  (local.set $levels (i16x8.splat (local.get $level)))
  (local.set $flips (i16x8.splat (local.get $flip)))
  (local.set $entry (call $factorAt (local.get $i)))
  (local.set $end (call $factorAt (local.get $end)))
  (local.set $residue
    (i32.add (global.get $coprimes) (i32.shl (i32.rem_u (local.get $i) (i32.const {COPRIMES})) (i32.const 1))))
  (local.set $near (i32.const {NEAR_DIVISORS}))
  (loop $eights
    (local.set $kept
      (i16x8.bitmask
        (i16x8.gt_s (v128.xor (v128.load {TABLES} (local.get $entry)) (local.get $flips)) (local.get $levels))))
    (v128.store (local.get $near)
      (i8x16.relaxed_swizzle
        (v128.load {TABLES} (local.get $residue))
        (v128.load offset={U16_COMPACTIONS} (i32.shl (local.get $kept) (i32.const 4)))))
    (local.set $near (i32.add (local.get $near) (i32.shl (i32.popcnt (local.get $kept)) (i32.const 1))))
    (local.set $residue (i32.add (local.get $residue) (i32.const 16)))
    (br_if $eights (i32.lt_u (local.tee $entry (i32.add (local.get $entry) (i32.const 16))) (local.get $end))))
  ;; Takes back what the lanes past the end added.
  (local.set $near
    (i32.sub (local.get $near)
      (i32.shl
        (i32.popcnt
          (i32.shr_u
            (local.get $kept)
            (i32.sub (i32.const 8) (i32.shr_u (i32.sub (local.get $entry) (local.get $end)) (i32.const 1)))))
        (i32.const 1))))
  (local.set $firsts (i32x4.splat (i32.mul (i32.div_u (local.get $i) (i32.const {COPRIMES})) (i32.const {PRIMORIAL}))))
  (local.set $entry (i32.const {NEAR_DIVISORS}))
  (local.set $out (i32.const {DIVISORS}))
  (loop $fours
    (v128.store (local.get $out) (i32x4.add (local.get $firsts) (v128.load16x4_u (local.get $entry))))
    (local.set $out (i32.add (local.get $out) (i32.const 16)))
    (br_if $fours (i32.lt_u (local.tee $entry (i32.add (local.get $entry) (i32.const 8))) (local.get $near))))
  (i32.add (i32.const {DIVISORS}) (i32.shl (i32.sub (local.get $near) (i32.const {NEAR_DIVISORS})) (i32.const 1))))

;; The sum of the segment's counts for the i32 m in [$m, $end), in the memory SOURCE: from its index if $dense, and
;; otherwise from its counters.
(@repeat SOURCE 0 {TABLES + 1}
  (func $sumHardLeaves{SOURCE} (param $m i32) (param $end i32) (param $level i32) (param $low i64) (param $dense i32)
      (result i64)
    (if (i32.ge_u (local.get $m) (local.get $end)) (then (return (i64.const 0))))
    (if (local.get $dense)
      (then
        (return
          (call $sumLeaves1in{SOURCE}
            (local.get $m) (local.get $end) (local.get $level) (i32.wrap_i64 (local.get $low))
            (i32.const {HARD_INDEX})))))
    (call $sumLeaves2in{SOURCE}
      (local.get $m) (local.get $end) (local.get $level) (i32.wrap_i64 (local.get $low)) (i32.const 0))))

;; The leaves of level $i whose quotients lie in the $bytes of the segment at $low: where the primes q start and end,
;; where the composite m do in the table of factors, and whether any may have μ = −1. Such an m lies above p³.
(func $hardLeavesAt (export "hardLeavesAt") (param $i i32) (param $low i64) (param $bytes i32)
  (result i32 i32 i32 i32 i32)
  (local $level i32) (local $p i32) (local $above i32) (local $upTo i32) (local $from i32) (local $to i32)
  (local $first i32) (local $last i32)
  (local.set $level (call $levelAt (local.get $i)))
  (local.set $p (call $prime (local.get $i)))
  (local.set $above
    (call $reach
      (local.get $level) (i64.add (local.get $low) (i64.extend_i32_u (i32.mul (local.get $bytes) (i32.const 30))))))
  (local.set $upTo (call $reach (local.get $level) (local.get $low)))
  (local.set $from
    (call $most (call $pi (local.get $above)) (i32.load {TABLES} offset={LEVEL_HARD} (local.get $level))))
  (local.set $to
    (call $most
      (local.get $from)
      (call $least (call $pi (local.get $upTo)) (i32.load {TABLES} offset={LEVEL_HARD_END} (local.get $level)))))
  (local.set $first (local.tee $last (i32.const 0)))
  (if (i32.gt_u (i32.div_u (local.get $upTo) (local.get $p)) (local.get $p))
    (then
      (local.set $last (call $rank (local.get $upTo)))
      (local.set $first
        (call $least (local.get $last)
          (call $rank
            (call $most (call $most (local.get $above) (i32.mul (local.get $p) (local.get $p)))
              (i32.div_u (global.get $y) (local.get $p))))))))
  (local.get $from)
  (local.get $to)
  (local.get $first)
  (local.get $last)
  (i32.gt_u (i32.div_u (local.get $upTo) (local.get $p)) (i32.mul (local.get $p) (local.get $p))))

;; Sieves the segment with the prime of level $i, whose $state it moves on.
(func $sieveLevel (export "sieveLevel") (param $i i32) (param $state i32) (param $patterns i32) (param $low i64)
  (param $bytes i32)
  (if (i32.lt_u (call $prime (local.get $i)) (i32.const {PATTERN_LIMIT}))
    (then
      (call $applyPattern
        (i32.add (local.get $patterns) (i32.mul (local.get $i) (i32.const {PATTERN_SIZE}))) (local.get $low)
        (local.get $bytes)))
    (else (call $crossOff (local.get $state) (call $prime (local.get $i)) (local.get $bytes)))))

;; Takes the current segment through the levels from $i up to $end, whose states start at $state. At each level it sums
;; the leaves whose quotients lie in the segment, and then sieves the segment with the level's prime. A prime below
;; PATTERN_LIMIT sieves by record i of the $patterns. Stops after about LEAVES_AT_ONCE leaves. Returns the next level,
;; and the sum of the leaves, counted from where the states were opened.
(func (export "sumHard") (param $i i32) (param $end i32) (param $state i32) (param $patterns i32) (param $low i64)
  (param $bytes i32) (result i32 i64)
  (local $level i32) (local $triples i32) (local $from i32) (local $to i32)
  (local $first i32) (local $last i32) (local $leaves i32) (local $dense i32) (local $flip i32) (local $listed i32)
  (local $total i32) (local $work i32) (local $weight i64) (local $sign i64) (local $sum i64)
  (loop $levels
    (local.set $level (call $levelAt (local.get $i)))
    (call $hardLeavesAt (local.get $i) (local.get $low) (local.get $bytes))
    (local.set $triples)
    (local.set $last)
    (local.set $first)
    (local.set $to)
    (local.set $from)
    (local.set $leaves
      (i32.add
        (i32.sub (local.get $to) (local.get $from))
        (i32.shr_u (i32.sub (local.get $last) (local.get $first)) (i32.const 2))))
    (local.set $total
      (if (result i32)
        (local.tee $dense
          (i32.gt_u (local.get $leaves) (i32.div_u (local.get $bytes) (i32.const {HARD_BYTES / DENSE_LEAVES}))))
        (then
          (call $indexBits
            (i32.const {HARD_BITS}) (local.get $bytes) (i32.const 0) (i32.const {HARD_INDEX}) (i32.const 0)))
        (else (call $sumCounters (local.get $bytes)))))

    (local.set $weight (i64.extend_i32_u (i32.sub (local.get $to) (local.get $from))))
    (local.set $sum
      (i64.add (local.get $sum)
        (call $sumHardLeaves{TABLES}
          (call $primeAt (local.get $from)) (call $primeAt (local.get $to)) (local.get $level) (local.get $low)
          (local.get $dense))))
    (loop $turns
      (if (i32.lt_u (local.get $first) (local.get $last))
        (then
          (local.set $to
            (call $least (local.get $last)
              (i32.mul
                (i32.add (i32.div_u (local.get $first) (i32.const {COPRIMES})) (i32.const 1)) (i32.const {COPRIMES}))))
          (local.set $flip (i32.sub (i32.const 0) (local.get $triples)))
          (loop $signs
            (local.set $listed
              (call $listComposites (local.get $first) (local.get $to) (local.get $i) (local.get $flip)))
            (local.set $sign (select (i64.const 1) (i64.const -1) (local.get $flip)))
            (local.set $weight
              (i64.add (local.get $weight)
                (i64.mul
                  (local.get $sign)
                  (i64.extend_i32_u (i32.shr_u (i32.sub (local.get $listed) (i32.const {DIVISORS})) (i32.const 2))))))
            (local.set $sum
              (i64.add (local.get $sum)
                (i64.mul (local.get $sign)
                  (call $sumHardLeaves0
                    (i32.const {DIVISORS})
                    (local.get $listed)
                    (local.get $level)
                    (local.get $low)
                    (local.get $dense)))))
            (br_if $signs (i32.eqz (local.tee $flip (i32.add (local.get $flip) (i32.const 1))))))
          (local.set $first (local.get $to))
          (br $turns))))
    (local.set $sum
      (i64.add (local.get $sum) (i64.mul (local.get $weight) (i64.load offset={STATE_COUNT} (local.get $state)))))
    (i64.store offset={STATE_WEIGHT} (local.get $state)
      (i64.add (i64.load offset={STATE_WEIGHT} (local.get $state)) (local.get $weight)))
    (i64.store offset={STATE_COUNT} (local.get $state)
      (i64.add (i64.load offset={STATE_COUNT} (local.get $state)) (i64.extend_i32_u (local.get $total))))

    (call $sieveLevel (local.get $i) (local.get $state) (local.get $patterns) (local.get $low) (local.get $bytes))
    (local.set $state (i32.add (local.get $state) (i32.const {STATE_SIZE})))
    (local.set $work (i32.add (local.get $work) (i32.add (local.get $leaves) (i32.const 256))))
    (br_if $levels
      (i32.and (i32.lt_u (local.tee $i (i32.add (local.get $i) (i32.const 1))) (local.get $end))
        (i32.lt_u (local.get $work) (i32.const {LEAVES_AT_ONCE})))))
  (local.get $i)
  (local.get $sum))
