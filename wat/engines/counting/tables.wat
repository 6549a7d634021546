;; The tables up to y, which every term reads.
;;
;; An index counts the set bits of a table up to any point. It has an i64 for every 32 bits: its low half is those bits,
;; and its high half is the number of set bits before them. The index of π has a bit for each odd number, and counts 1
;; in place of 2.
;;
;; The table of factors has an i16 for each m that is coprime to PRIMORIAL. It is 0 if m has a square factor. Otherwise
;; it is the level of m's least prime, or 0 if m is prime, with all bits flipped if μ(m) = −1.

(global $y (mut i32) (i32.const 0))
(global $primes (mut i32) (i32.const 0))
(global $primeIndex (mut i32) (i32.const 0))
(global $factors (mut i32) (i32.const 0))
(global $levels (mut i32) (i32.const 0))
;; Two tables of u16: the residues coprime to PRIMORIAL, and for each residue how many of those are not above it.
(global $coprimes (mut i32) (i32.const 0))
(global $ranks (mut i32) (i32.const 0))

;; Takes the addresses of the tables.
(func (export "useTables") (param $y i32) (param $primes i32) (param $primeIndex i32) (param $factors i32)
  (param $levels i32) (param $coprimes i32) (param $ranks i32)
  (global.set $y (local.get $y))
  (global.set $primes (local.get $primes))
  (global.set $primeIndex (local.get $primeIndex))
  (global.set $factors (local.get $factors))
  (global.set $levels (local.get $levels))
  (global.set $coprimes (local.get $coprimes))
  (global.set $ranks (local.get $ranks)))

;; Fills $coprimes and $ranks, from the first K primes.
(func (export "enterCoprimes")
  (local $r i32) (local $rank i32) (local $step i32) (local $ranks i32)
  (local.set $ranks (global.get $ranks))
  (memory.fill {TABLES} (local.get $ranks) (i32.const 1) (i32.const {2 * PRIMORIAL}))
  (@repeat i 0 {K}
    (local.set $step (i32.shl (call $prime (i32.const {i})) (i32.const 1)))
    (loop $multiples
      (i32.store8 {TABLES} (i32.add (local.get $ranks) (local.get $r)) (i32.const 0))
      (br_if $multiples
        (i32.lt_u (local.tee $r (i32.add (local.get $r) (local.get $step))) (i32.const {2 * PRIMORIAL}))))
    (local.set $r (i32.const 0)))
  (loop $residues
    (i32.store16 {TABLES} (i32.add (global.get $coprimes) (i32.shl (local.get $rank) (i32.const 1))) (local.get $r))
    (i32.store16 {TABLES} (local.get $ranks)
      (local.tee $rank (i32.add (local.get $rank) (i32.load8_u {TABLES} (local.get $ranks)))))
    (local.set $ranks (i32.add (local.get $ranks) (i32.const 2)))
    (br_if $residues (i32.lt_u (local.tee $r (i32.add (local.get $r) (i32.const 1))) (i32.const {PRIMORIAL})))))

(func $least (param $a i32) (param $b i32) (result i32)
  (select (local.get $a) (local.get $b) (i32.lt_s (local.get $a) (local.get $b))))

(func $most (param $a i32) (param $b i32) (result i32)
  (select (local.get $a) (local.get $b) (i32.gt_s (local.get $a) (local.get $b))))

(func $primeAt (param $i i32) (result i32)
  (i32.add (global.get $primes) (i32.shl (local.get $i) (i32.const 2))))

(func $prime (param $i i32) (result i32)
  (i32.load {TABLES} (call $primeAt (local.get $i))))

(func $levelAt (param $i i32) (result i32)
  (i32.add (global.get $levels) (i32.mul (local.get $i) (i32.const {LEVEL_SIZE}))))

(func $factorAt (param $i i32) (result i32)
  (i32.add (global.get $factors) (i32.shl (local.get $i) (i32.const 1))))

;; π(t) for t up to y, but 1 for t below 2.
(func $pi (export "pi") (param $t i32) (result i32)
  (local $entry i64)
  (local.set $t (i32.shr_u (i32.sub (local.get $t) (i32.ne (local.get $t) (i32.const 0))) (i32.const 1)))
  (local.set $entry
    (i64.load {TABLES}
      (i32.add (global.get $primeIndex) (i32.shl (i32.shr_u (local.get $t) (i32.const 5)) (i32.const 3)))))
  (i32.add (i32.wrap_i64 (i64.shr_u (local.get $entry) (i64.const 32)))
    (i32.popcnt (i32.shl (i32.wrap_i64 (local.get $entry)) (i32.xor (local.get $t) (i32.const -1))))))

;; φ(t, k), which is also the index in the table of factors of the first m above t.
(func $rank (export "rank") (param $t i32) (result i32)
  (i32.add (i32.mul (i32.div_u (local.get $t) (i32.const {PRIMORIAL})) (i32.const {COPRIMES}))
    (i32.load16_u {TABLES}
      (i32.add (global.get $ranks) (i32.shl (i32.rem_u (local.get $t) (i32.const {PRIMORIAL})) (i32.const 1))))))

;; The m whose index in the table of factors is $i.
(func $unrank (param $i i32) (result i32)
  (i32.add (i32.mul (i32.div_u (local.get $i) (i32.const {COPRIMES})) (i32.const {PRIMORIAL}))
    (i32.load16_u {TABLES}
      (i32.add (global.get $coprimes) (i32.shl (i32.rem_u (local.get $i) (i32.const {COPRIMES})) (i32.const 1))))))

;; ($high·2^32 + $low) / $n in the same two halves, for n below 2^32.
(func $divideWide (param $high i64) (param $low i64) (param $n i64) (result i64 i64)
  (local $upper i64)
  (local.tee $upper (i64.div_u (local.get $high) (local.get $n)))
  (i64.div_u
    (i64.or
      (i64.shl (i64.sub (local.get $high) (i64.mul (local.get $upper) (local.get $n))) (i64.const 32)) (local.get $low))
    (local.get $n)))

;; min(y, ⌊N / $u⌋), for the N of a $level. The integer nearest to the f64 quotient is right or one too large. The sign
;; of the remainder tells which, and the low 64 bits of N are enough to find it.
(func $reach (param $level i32) (param $u i64) (result i32)
  (local $t i64)
  (local.set $t
    (i64.trunc_sat_f64_s
      (f64.nearest
        (f64.div (f64.load {TABLES} offset={LEVEL_REAL} (local.get $level)) (f64.convert_i64_s (local.get $u))))))
  (select
    (global.get $y)
    (i32.sub (i32.wrap_i64 (local.get $t))
      (i64.lt_s
        (i64.sub (i64.load {TABLES} offset={LEVEL_LOW} (local.get $level)) (i64.mul (local.get $t) (local.get $u)))
        (i64.const 0)))
    (i64.gt_u (local.get $t) (i64.extend_i32_u (global.get $y)))))

;; Writes the index of $bytes bytes at $at, each XORed with $flip, from $out on. Works in whole vectors, and counts on
;; from $count. Returns the count at the end.
(func $indexBits (export "indexBits") (param $at i32) (param $bytes i32) (param $flip i32) (param $out i32)
    (param $count i32)
  (result i32)
  (local $bits v128) (local $own v128) (local $sums v128) (local $before v128) (local $flips v128)
  (local.set $flips (i8x16.splat (local.get $flip)))
  (local.set $before (i32x4.splat (local.get $count)))
  (local.set $bytes (i32.add (local.get $at) (local.get $bytes)))
  (loop $vectors
    (local.set $bits (v128.xor (v128.load (local.get $at)) (local.get $flips)))
    (local.set $own (i32x4.extadd_pairwise_i16x8_u (i16x8.extadd_pairwise_i8x16_u (i8x16.popcnt (local.get $bits)))))
    (local.set $sums (i32x4.add (call $runningSums (local.get $own)) (local.get $before)))
    (call $storeZipped (local.get $out) (local.get $bits) (i32x4.sub (local.get $sums) (local.get $own)))
    (local.set $before (call $lastLane (local.get $sums)))
    (local.set $out (i32.add (local.get $out) (i32.const 32)))
    (br_if $vectors (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $bytes))))
  (i32x4.extract_lane 0 (local.get $before)))

;; Each lane plus those before it.
(func $runningSums (param $lanes v128) (result v128)
  (local.set $lanes (i32x4.add (local.get $lanes) (i64x2.shl (local.get $lanes) (i32.const 32))))
  (i32x4.add (local.get $lanes)
    (i8x16.shuffle (@repeat lane 0 16 {lane / 8 * (4 + lane % 4) + (1 - lane / 8) * 16})
      (local.get $lanes) (v128.const i64x2 0 0))))

(func $lastLane (param $lanes v128) (result v128)
  (i8x16.shuffle (@repeat lane 0 16 {12 + lane % 4}) (local.get $lanes) (local.get $lanes)))

;; Enters the primes numbered from $i up to $end in the zeroed table of factors, and sets their bits in the table of odd
;; numbers at $bits.
(func (export "enterPrimes") (param $i i32) (param $end i32) (param $bits i32)
  (local $p i32)
  (loop $primes
    (local.set $p (call $prime (local.get $i)))
    (call $setBit (local.get $bits) (i32.shr_u (i32.sub (local.get $p) (i32.const 1)) (i32.const 1)))
    (if (i32.ge_u (local.get $i) (i32.const {K}))
      (then (i32.store16 {TABLES} (call $factorAt (i32.sub (call $rank (local.get $p)) (i32.const 1))) (i32.const -1))))
    (br_if $primes (i32.lt_u (local.tee $i (i32.add (local.get $i) (i32.const 1))) (local.get $end)))))

;; Enters p·m in the table of factors, for the $level's p and the m whose indexes are in [$i, $end), all above p. Levels
;; must come in descending order, so that a product's least prime enters it last. Each m must have been entered at every
;; level above this one.
(func (export "enterMultiples") (param $level i32) (param $i i32) (param $end i32)
  (local $p i32) (local $entry i32) (local $flip i32)
  (local.set $p (call $prime (local.get $level)))
  (loop $cofactors
    (local.set $entry (i32.load16_s {TABLES} (call $factorAt (local.get $i))))
    (local.set $flip (i32.shr_s (local.get $entry) (i32.const 31)))
    (i32.store16 {TABLES}
      (call $factorAt (i32.sub (call $rank (i32.mul (local.get $p) (call $unrank (local.get $i)))) (i32.const 1)))
      (select (i32.xor (local.get $level) (i32.xor (local.get $flip) (i32.const -1))) (i32.const 0)
        (i32.and (i32.ne (local.get $entry) (i32.const 0))
          (i32.ne (i32.xor (local.get $entry) (local.get $flip)) (local.get $level)))))
    (br_if $cofactors (i32.lt_u (local.tee $i (i32.add (local.get $i) (i32.const 1))) (local.get $end)))))
