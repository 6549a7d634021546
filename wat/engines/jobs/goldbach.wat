;; Goldbach partitions, 1024 even numbers at a time. For the evens of one residue class, the numbers n − p are
;; one plane shifted by a constant, so "n − p is prime for some p" is an OR of shifted planes. The planes hold 1
;; for a composite, so here it is an AND that leaves the evens still pending. A window of each plane is copied
;; at all eight shifts within a byte, after which any shift is one load, and loads are the bottleneck.

;; Copies $bytes bytes, rounded up to whole vectors, from $at in each of $count planes $pitch apart, eight times
;; over: copy 8·plane + s starts at bit s. The copies lie $apart bytes apart from $out on.
(func (export "shiftPlanes")
  (param $at i32) (param $bytes i32) (param $pitch i32) (param $count i32) (param $out i32) (param $apart i32)
  (local $byte i32) (local $copy i32) (local $low v128) (local $high v128)
  (loop $planes
    (local.set $byte (i32.const 0))
    (loop $vectors
      ;; Two loads a byte apart supply every bit of a lane, and agree where they overlap.
      (local.set $low (v128.load (i32.add (local.get $at) (local.get $byte))))
      (local.set $high (v128.load offset=1 (i32.add (local.get $at) (local.get $byte))))
      (local.set $copy (i32.add (local.get $out) (local.get $byte)))
      (@repeat s 0 8
        (v128.store (local.get $copy)
          (v128.or (i64x2.shr_u (local.get $low) (i32.const {s})) (i64x2.shl (local.get $high) (i32.const {8 - s}))))
        (local.set $copy (i32.add (local.get $copy) (local.get $apart))))
      (br_if $vectors (i32.lt_u (local.tee $byte (i32.add (local.get $byte) (i32.const 16))) (local.get $bytes))))
    (local.set $at (i32.add (local.get $at) (local.get $pitch)))
    (local.set $out (i32.add (local.get $out) (i32.shl (local.get $apart) (i32.const 3))))
    (br_if $planes (local.tee $count (i32.sub (local.get $count) (i32.const 1))))))

;; The bits for the columns $column to $column + 63 that lie in [$from, $to).
(func $columnsWithin (param $column i32) (param $from i32) (param $to i32) (result i64)
  (i64.xor
    (call $lowBits (i32.sub (local.get $to) (local.get $column)))
    (call $lowBits (i32.sub (local.get $from) (local.get $column)))))

;; Applies the shifts in [$shifts, $shiftsEnd), in ascending order of p, to the window's columns [$from, $to) of
;; one class. Writes the columns still pending, as i32, from $out on. Returns their end, and the number of evens
;; that were taken up.
(func (export "coverEvens") (param $shifts i32) (param $shiftsEnd i32) (param $from i32) (param $to i32)
  (param $out i32)
  (result i32 i32)
  (local $column i32) (local $shift i32) (local $at i32) (local $taken i32) (local $word i64)
  (@repeat i 0 {GOLDBACH_VECTORS} (local $pending{i} v128))
  (local.set $column (i32.and (local.get $from) (i32.const -{128 * GOLDBACH_VECTORS})))
  (loop $groups
    (@repeat i 0 {GOLDBACH_VECTORS} (local.set $pending{i} (v128.const i64x2 -1 -1)))
    (if (i32.and
          (i32.ge_u (local.get $column) (local.get $from))
          (i32.le_u (i32.add (local.get $column) (i32.const {128 * GOLDBACH_VECTORS})) (local.get $to)))
      (then (local.set $taken (i32.add (local.get $taken) (i32.const {128 * GOLDBACH_VECTORS}))))
      (else
        (@repeat i 0 {2 * GOLDBACH_VECTORS}
          (local.set $word
            (call $columnsWithin (i32.add (local.get $column) (i32.const {64 * i})) (local.get $from) (local.get $to)))
          (local.set $taken (i32.add (local.get $taken) (i32.wrap_i64 (i64.popcnt (local.get $word)))))
          (local.set $pending{i / 2} (i64x2.replace_lane {i % 2} (local.get $pending{i / 2}) (local.get $word))))))
    (local.set $shift (local.get $shifts))
    (block $covered
      (loop $unrolled
        (if (i32.le_u (i32.add (local.get $shift) (i32.const {GOLDBACH_UNROLL * SHIFT_SIZE})) (local.get $shiftsEnd))
          (then
            (@repeat step 0 {GOLDBACH_UNROLL} (@include "engines/jobs/goldbach_step.wat"))
            (local.get $pending0)
            (@repeat i 1 {GOLDBACH_VECTORS} (v128.or (local.get $pending{i})))
            (br_if $unrolled (v128.any_true))
            (br $covered))))
      (loop $rest
        (if (i32.lt_u (local.get $shift) (local.get $shiftsEnd))
          (then
            (@include "engines/jobs/goldbach_step.wat")
            (br $rest))))
      (@repeat i 0 {GOLDBACH_VECTORS} (v128.store (i32.const {HITS + 16 * i}) (local.get $pending{i})))
      (local.set $out (call $listPending (local.get $column) (local.get $out))))
    (local.set $column (i32.add (local.get $column) (i32.const {128 * GOLDBACH_VECTORS})))
    (br_if $groups (i32.lt_u (local.get $column) (local.get $to))))
  (local.get $out)
  (local.get $taken))

;; Writes $column + j from $out on for each set bit j of the vectors at HITS, and returns the end.
(func $listPending (param $column i32) (param $out i32) (result i32)
  (local $j i32)
  (loop $bits
    (i32.store (local.get $out) (i32.add (local.get $column) (local.get $j)))
    (local.set $out (i32.add (local.get $out) (i32.shl (call $getBit (i32.const {HITS}) (local.get $j)) (i32.const 2))))
    (br_if $bits (i32.lt_u (local.tee $j (i32.add (local.get $j) (i32.const 1))) (i32.const {128 * GOLDBACH_VECTORS}))))
  (local.get $out))

;; For an even number that is still pending, in $column: the first prime p in [$shift, $shiftsEnd) for which n − p is
;; prime, or 0.
(func (export "leastPartner") (param $shift i32) (param $shiftsEnd i32) (param $column i32) (result i32)
  (loop $primes
    (if (i32.lt_u (local.get $shift) (local.get $shiftsEnd))
      (then
        (if (i32.eqz (call $getBit (i32.load offset={SHIFT_ADDRESS} (local.get $shift)) (local.get $column)))
          (then (return (i32.load offset={SHIFT_PRIME} (local.get $shift)))))
        (local.set $shift (i32.add (local.get $shift) (i32.const {SHIFT_SIZE})))
        (br $primes))))
  (i32.const 0))
