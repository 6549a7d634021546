;; The leaves of a count with weights: by residue class, or by size for the sum of the primes. Every term sieves in the
;; wheel 30, as D does, and a leaf wants the weight of the set bits before its place. An index has a record for each
;; COUNTED_BYTES, and an entry for each 32 bits. A table has a row for each byte's place in the weight's period, with
;; the i64 weight of each of its 256 values: a byte for each of eight classes, or a count and below it a sum of offsets.
;; Each leaf's look-ups are the bottleneck.

;; The weight of 32 $bits, whose first byte has the $row.
(func $weigh (param $bits i32) (param $row i32) (result i64)
  (@repeat byte 0 4
    (i64.load offset={ROW * byte}
      (i32.add (local.get $row)
        (i32.and (i32.rotl (local.get $bits) (i32.const {3 - 8 * byte})) (i32.const {8 * 255})))))
  (i64.add (i64.add (i64.add))))

;; A weight's eight bytes as u16.
(func $asLanes (param $weight i64) (result v128)
  (i16x8.extend_low_i8x16_u (i64x2.splat (local.get $weight))))

;; What some $bits add to a sum of offsets, beyond their weight, by starting at a $byte of the segment.
(func $offsetsOf (param $bits i32) (param $byte i32) (result i64)
  (i64.extend_i32_u (i32.mul (i32.popcnt (local.get $bits)) (i32.mul (local.get $byte) (i32.const 30)))))

;; The record of a bit's block, and ENTRIES bytes before that of its entry. An entry has a byte for each bit.
(func $blockAt (param $index i32) (param $place i32) (result i32)
  (i32.add (local.get $index) (i32.and (i32.shr_u (local.get $place) (i32.const 2)) (i32.const -{BLOCK_SIZE}))))

(func $entryAt (param $index i32) (param $place i32) (result i32)
  (i32.add (local.get $index) (i32.and (local.get $place) (i32.const -{ENTRY_SIZE}))))

;; Gives the entries in [$entry, $end) their rows, from the $row on. The rows repeat after $period bytes at $rowsEnd.
(func (export "openIndex") (param $entry i32) (param $end i32) (param $row i32) (param $rowsEnd i32) (param $period i32)
  (loop $entries
    (i32.store offset={ENTRY_ROW} (local.get $entry) (local.get $row))
    (local.set $row (i32.add (local.get $row) (i32.const {4 * ROW})))
    (if (i32.ge_u (local.get $row) (local.get $rowsEnd))
      (then (local.set $row (i32.sub (local.get $row) (local.get $period)))))
    (br_if $entries
      (i32.lt_u (local.tee $entry (i32.add (local.get $entry) (i32.const {ENTRY_SIZE}))) (local.get $end)))))

;; Brings an $index up to date with the $bytes at $at, of which it keeps a copy. Between two levels few blocks change,
;; so an entry counts from its block's start, and only the blocks' prefixes are all written anew. The one after the last
;; is the total. A prefix is eight u16 for classes, or BY_SIZE an i64 like a weight.
(@repeat BY_SIZE 0 2
  (func (export "refreshIndex{BY_SIZE}") (param $index i32) (param $at i32) (param $bytes i32) (param $isNew i32)
    (local $byte i32) (local $block i32) (local $changed i32) (local $word i32) (local $first i32) (local $entry i32)
    (local $bits i32) (local $own v128) (local $prefix v128)
    (local.set $block (local.get $index))
    (loop $blocks
      (@repeat i 0 4
        (v128.xor (v128.load offset={16 * i} (local.get $at))
          (v128.load offset={BLOCK_BITS + 16 * i} (local.get $block))))
      (if (i32.or (v128.any_true (v128.or (v128.or (v128.or)))) (local.get $isNew))
        (then
          (local.set $changed
            (i32.or (i32.mul (local.get $isNew) (i32.const 0xffff))
              (i8x16.bitmask
                (@repeat half 0 2
                  (@repeat i {2 * half} {2 * half + 2}
                    (i32x4.ne (v128.load offset={16 * i} (local.get $at))
                      (v128.load offset={BLOCK_BITS + 16 * i} (local.get $block))))
                  (i16x8.narrow_i32x4_s))
                (i8x16.narrow_i16x8_s))))
          (@repeat i 0 4
            (v128.store offset={BLOCK_BITS + 16 * i} (local.get $block) (v128.load offset={16 * i} (local.get $at))))
          (local.set $first (call $entryAt (local.get $index) (i32.shl (local.get $byte) (i32.const 3))))
          (loop $words
            (local.set $word (i32.shl (i32.ctz (local.get $changed)) (i32.const 2)))
            (local.set $entry (i32.add (local.get $first) (i32.shl (local.get $word) (i32.const 3))))
            (i32.store offset={ENTRIES + ENTRY_BITS} (local.get $entry)
              (local.tee $bits (i32.load (i32.add (local.get $at) (local.get $word)))))
            (i64.store offset={ENTRIES + ENTRY_OWN} (local.get $entry)
              (call $weigh (local.get $bits) (i32.load offset={ENTRIES + ENTRY_ROW} (local.get $entry)))
              (@if {BY_SIZE}
                (i64.add (call $offsetsOf (local.get $bits) (i32.add (local.get $byte) (local.get $word))))))
            (br_if $words
              (local.tee $changed (i32.and (local.get $changed) (i32.sub (local.get $changed) (i32.const 1))))))
          (local.set $own (v128.const i64x2 0 0))
          (@repeat i 0 16
            (v128.store offset={ENTRIES + ENTRY_SIZE * i} (local.get $first) (local.get $own))
            (local.set $own
              (@if {BY_SIZE == 0}
                (i16x8.add (local.get $own)
                  (v128.load8x8_u offset={ENTRIES + ENTRY_SIZE * i + ENTRY_OWN} (local.get $first))))
              (@if {BY_SIZE}
                (i64x2.add (local.get $own)
                  (v128.load64_zero offset={ENTRIES + ENTRY_SIZE * i + ENTRY_OWN} (local.get $first))))))
          (v128.store offset={BLOCK_OWN} (local.get $block) (local.get $own))))
      (v128.store (local.get $block) (local.get $prefix))
      (local.set $prefix
        (@if {BY_SIZE == 0} (i16x8.add (local.get $prefix) (v128.load offset={BLOCK_OWN} (local.get $block))))
        (@if {BY_SIZE} (i64x2.add (local.get $prefix) (v128.load offset={BLOCK_OWN} (local.get $block)))))
      (local.set $at (i32.add (local.get $at) (i32.const {COUNTED_BYTES})))
      (local.set $block (i32.add (local.get $block) (i32.const {BLOCK_SIZE})))
      (br_if $blocks
        (i32.lt_u (local.tee $byte (i32.add (local.get $byte) (i32.const {COUNTED_BYTES}))) (local.get $bytes))))
    (v128.store (local.get $block) (local.get $prefix))
    ;; A leaf after the last bit reads the first entry of the next block.
    (v128.store offset={ENTRIES} (call $entryAt (local.get $index) (i32.shl (local.get $byte) (i32.const 3)))
      (v128.const i64x2 0 0))))

;; For the i32 m in [$m, $end) of the memory SOURCE, at level $i: writes how many bits of the segment at $low are not
;; past N / m from $out on, and each m itself PLACES_BYTES further.
(@repeat SOURCE 0 {TABLES + 1}
  (func (export "placeLeaves{SOURCE}") (param $m i32) (param $end i32) (param $i i32) (param $low i32) (param $out i32)
    (local $ms v128) (local $reals v128) (local $lows v128) (local $firsts v128) (local $rounder v128)
    (local $fifteenth v128) (local $seven v128) (local $shortRounder v128) (local $bitOf v128) (local $one v128)
    (local.set $reals (v128.load64_splat {TABLES} offset={LEVEL_REAL} (call $levelAt (local.get $i))))
    (local.set $lows (v128.load32_splat {TABLES} offset={LEVEL_LOW} (call $levelAt (local.get $i))))
    (local.set $firsts (i32x4.splat (i32.add (local.get $low) (i32.const 1))))
    (local.set $rounder (call $pinned (f64x2.splat (f64.const 0x1.8p52))))
    (local.set $fifteenth (call $pinned (f32x4.splat (f32.const 0.06666667))))
    (local.set $seven (call $pinned (i32x4.splat (i32.const 7))))
    (local.set $one (call $pinned (i32x4.splat (i32.const 1))))
    (local.set $shortRounder (call $pinned (f32x4.splat (f32.const 0x1.8p23))))
    (local.set $bitOf (call $pinned (v128.const i8x16 0 0 0 1 1 2 3 3 4 5 5 6 6 6 7 7)))
    (loop $fours
      (v128.store offset={PLACES_BYTES} (local.get $out) (local.tee $ms (v128.load {SOURCE} (local.get $m))))
      (v128.store (local.get $out)
        (i32x4.add (local.get $one)
          (call $wheelBits
            (i32x4.shr_s
              (i32x4.sub (call $quotients (local.get $ms) (local.get $reals) (local.get $lows) (local.get $rounder))
                (local.get $firsts))
              (i32.const 1))
            (local.get $fifteenth) (local.get $seven) (local.get $shortRounder) (local.get $bitOf))))
      (local.set $out (i32.add (local.get $out) (i32.const 16)))
      (br_if $fours (i32.lt_u (local.tee $m (i32.add (local.get $m) (i32.const 16))) (local.get $end))))))

;; The same for B's f64 p in [$value, $end), with p less the first in place of m. x is about $real, and ends in $x.
(func (export "placeQuotients") (param $value i32) (param $end i32) (param $real f64) (param $x i64) (param $low i64)
  (param $out i32)
  (local $base f64) (local $p f64) (local $near i32)
  (local.set $base (f64.load (local.get $value)))
  (loop $primes
    (local.set $near
      (call $nearQuotient (local.tee $p (f64.load (local.get $value))) (local.get $real) (local.get $x)
        (local.get $low)))
    ;; The mask has the residues that are coprime to 30.
    (i32.store (local.get $out)
      (i32.add (i32.shl (i32.div_u (local.get $near) (i32.const 30)) (i32.const 3))
        (i32.popcnt
          (i32.shl (i32.const 0x208a2882) (i32.sub (i32.const 31) (i32.rem_u (local.get $near) (i32.const 30)))))))
    (i32.store offset={PLACES_BYTES} (local.get $out) (i32.trunc_sat_f64_s (f64.sub (local.get $p) (local.get $base))))
    (local.set $out (i32.add (local.get $out) (i32.const 4)))
    (br_if $primes (i32.lt_u (local.tee $value (i32.add (local.get $value) (i32.const 8))) (local.get $end)))))

;; Where the easy leaves of level $i with quotients in [$low, $high) start, begin to count twice, and end.
(func (export "easyLeavesAt") (param $i i32) (param $low i64) (param $high i64) (result i32 i32 i32)
  (local $level i32) (local $first i32) (local $last i32)
  (local.set $level (call $levelAt (local.get $i)))
  (local.set $first (call $pi (call $reach (local.get $level) (local.get $high))))
  (local.set $last (call $pi (call $reach (local.get $level) (local.get $low))))
  (@repeat field 0 3
    (call $most (local.get $first)
      (call $least (local.get $last) (i32.load {TABLES} offset={LEVEL_ONCE + 4 * field} (local.get $level))))))

;; An entry's bits before a $place.
(func $bitsBefore (param $entry i32) (param $place i32) (result i32)
  (i32.and (i32.load offset={ENTRIES + ENTRY_BITS} (local.get $entry))
    (i32.sub (i32.shl (i32.const 1) (local.get $place)) (i32.const 1))))

;; Adds the leaves that were placed in [$at, $end), each $factor times, to the $slots of their classes. The top byte of
;; m·$turn + $bias numbers a leaf's slot, which has an i32 for each of the index's classes, and one that counts leaves.
;; Up to three classes leave a lane free for that count, and take one vector. More take two, and the count apart.
;; Four leaves are weighed before any is added, since a host may make each load wait for the address of the last store.
(@repeat MANY 0 2
  (func (export "addClasses{MANY}") (param $at i32) (param $end i32) (param $index i32) (param $factor i32)
    (param $turn i64) (param $bias i64) (param $slots i32)
    (local $place i32) (local $entry i32) (local $factors v128) (local $leaf v128)
    (@repeat i 0 4 (local $slot{i} i32) (local $counts{i} v128))
    (local.set $leaf (i32x4.replace_lane 3 (local.get $leaf) (local.get $factor)))
    (local.set $factors (i16x8.splat (local.get $factor)))
    (@repeat tail 0 2
      (loop $leaves
        (if (i32.le_u (i32.add (local.get $at) (i32.const {16 - 12 * tail})) (local.get $end))
          (then
            (@repeat i 0 {4 - 3 * tail}
              (local.set $slot{i}
                (i32.add (local.get $slots)
                  (i32.mul (i32.const {SLOT_SIZE})
                    (i32.wrap_i64
                      (i64.shr_u
                        (i64.add (local.get $bias)
                          (i64.mul (i64.load32_u offset={PLACES_BYTES + 4 * i} (local.get $at)) (local.get $turn)))
                        (i64.const 56))))))
              (local.set $entry
                (call $entryAt (local.get $index) (local.tee $place (i32.load offset={4 * i} (local.get $at)))))
              (local.set $counts{i}
                (i16x8.mul (local.get $factors)
                  (i16x8.add
                    (i16x8.add (v128.load (call $blockAt (local.get $index) (local.get $place)))
                      (v128.load offset={ENTRIES} (local.get $entry)))
                    (call $asLanes
                      (call $weigh (call $bitsBefore (local.get $entry) (local.get $place))
                        (i32.load offset={ENTRIES + ENTRY_ROW} (local.get $entry))))))))
            (@repeat i 0 {4 - 3 * tail}
              (v128.store (local.get $slot{i})
                (i32x4.add (v128.load (local.get $slot{i}))
                  (i32x4.extend_low_i16x8_s (local.get $counts{i}))
                  (@if {MANY == 0} (v128.or (local.get $leaf)))))
              (@if {MANY}
                (v128.store offset=16 (local.get $slot{i})
                  (i32x4.add (v128.load offset=16 (local.get $slot{i}))
                    (i32x4.extend_high_i16x8_s (local.get $counts{i}))))
                (i32.store offset={SLOT_LEAVES} (local.get $slot{i})
                  (i32.add (i32.load offset={SLOT_LEAVES} (local.get $slot{i})) (local.get $factor)))))
            (local.set $at (i32.add (local.get $at) (i32.const {16 - 12 * tail})))
            (br $leaves)))))))

;; For the leaves that were placed in [$at, $end), each with a count c and a sum of offsets s: the sums of m, m·c, and m
;; times the low 20 bits of s and times the rest.
(func (export "addSizes") (param $at i32) (param $end i32) (param $index i32) (result i64 i64 i64 i64)
  (local $place i32) (local $entry i32) (local $bits i32) (local $m i64) (local $weight i64)
  (@repeat i 0 4 (local $sum{i} i64))
  (loop $leaves
    (local.set $entry (call $entryAt (local.get $index) (local.tee $place (i32.load (local.get $at)))))
    (local.set $bits (call $bitsBefore (local.get $entry) (local.get $place)))
    (local.set $weight
      (i64.add
        (i64.add (i64.load (call $blockAt (local.get $index) (local.get $place)))
          (i64.load offset={ENTRIES} (local.get $entry)))
        (i64.add (call $weigh (local.get $bits) (i32.load offset={ENTRIES + ENTRY_ROW} (local.get $entry)))
          (call $offsetsOf (local.get $bits) (i32.shl (i32.shr_u (local.get $place) (i32.const 5)) (i32.const 2))))))
    (local.set $sum0 (i64.add (local.get $sum0) (local.tee $m (i64.load32_u offset={PLACES_BYTES} (local.get $at)))))
    (@repeat i 1 4
      (local.set $sum{i}
        (i64.add (local.get $sum{i})
          (i64.mul (local.get $m)
            (i64.and (i64.shr_u (local.get $weight) (i64.const {(i + 1) % 3 * 20})) (i64.const 0xfffff))))))
    (br_if $leaves (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 4))) (local.get $end))))
  (@repeat i 0 4 (local.get $sum{i})))

;; Writes the primes of a table of the wheel 30 from $out on, as a byte for each column of the stretches in [$at, $end).
(func (export "primeBytes") (param $at i32) (param $end i32) (param $pitch i32) (param $out i32)
  (local $row i32)
  (loop $stretches
    (call $transpose (local.get $at) (local.get $pitch) (i32.const 8) (local.tee $row (i32.const {DIVISORS})))
    (loop $rows
      (@repeat i 0 8
        (i32.store8 offset={i} (local.get $out)
          (i32.xor (i32.load8_u offset={8 * i} (local.get $row)) (i32.const 255))))
      (local.set $out (i32.add (local.get $out) (i32.const 8)))
      (br_if $rows
        (i32.lt_u (local.tee $row (i32.add (local.get $row) (i32.const 64))) (i32.const {DIVISORS + 8 * STRETCH}))))
    (br_if $stretches (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const {STRETCH / 8}))) (local.get $end)))))
