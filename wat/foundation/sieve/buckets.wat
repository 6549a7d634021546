;; The parts of the circles and buckets of circles.wat that do not depend on what a hit does. A circle is a ring of
;; $around bytes that ends at $end. An address in a bucket may run past that end, by less than $around, and then stands
;; for an address near the beginning.

;; The real address for one that may have run past the circle's end.
(func $wrapped (param $at i32) (param $end i32) (param $around i32) (result i32)
  (select (i32.sub (local.get $at) (local.get $around)) (local.get $at) (i32.ge_u (local.get $at) (local.get $end))))

;; Whether the circle's end lies strictly inside the $bytes from $at on.
(func $straddles (param $at i32) (param $bytes i32) (param $end i32) (result i32)
  (i32.lt_u
    (i32.sub (i32.sub (local.get $end) (local.get $at)) (i32.const 1)) (i32.sub (local.get $bytes) (i32.const 1))))

;; Copies $bytes of pairs out of a circle, from $from to $to.
(func $holdPairs (param $to i32) (param $from i32) (param $bytes i32) (param $end i32) (param $around i32)
  (loop $pairs
    (if (local.get $bytes)
      (then
        (local.set $bytes (i32.sub (local.get $bytes) (i32.const {PAIR_SIZE})))
        (i64.store (i32.add (local.get $to) (local.get $bytes))
          (i64.load
            (call $wrapped (i32.add (local.get $from) (local.get $bytes)) (local.get $end) (local.get $around))))
        (br $pairs)))))

;; Brings the pairs in [$at, $stop) into the cache. Wasm has no prefetch, but a burst of loads waits for all their lines
;; at once.
(func $fetchPairs (param $at i32) (param $stop i32) (param $end i32) (param $around i32)
  (local $read i32)
  (loop $lines
    (local.set $read
      (i32.or (local.get $read) (i32.load (call $wrapped (local.get $at) (local.get $end) (local.get $around)))))
    (br_if $lines (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 64))) (local.get $stop))))
  (i32.store (i32.const {SINK}) (local.get $read)))

;; Copies the $bytes of pairs at $from to $to, with the offsets below $half in front. The others have $half taken from
;; their offsets. Returns the bytes in front.
(func $partPairs (param $from i32) (param $to i32) (param $bytes i32) (param $half i32) (result i32)
  (local $end i32) (local $front i32) (local $back i32) (local $kept i32)
  (local $q v128) (local $p v128) (local $order v128) (local $halves v128)
  (local.set $end (i32.add (local.get $from) (local.get $bytes)))
  (local.set $front (local.get $to))
  (local.set $back (i32.add (local.get $to) (local.get $bytes)))
  (local.set $halves (i32x4.splat (local.get $half)))
  ;; Odd pairs first, so that the two ends of a step never overlap in part.
  (loop $pairs
    (if (i32.rem_u (i32.sub (local.get $end) (local.get $from)) (i32.const {4 * PAIR_SIZE}))
      (then
        (local.set $kept (i32.mul (i32.lt_u (i32.load (local.get $from)) (local.get $half)) (i32.const {PAIR_SIZE})))
        (local.set $back (i32.sub (local.get $back) (i32.const {PAIR_SIZE})))
        (i64.store (select (local.get $front) (local.get $back) (local.get $kept))
          (i64.sub (i64.load (local.get $from))
            (i64.extend_i32_u (select (i32.const 0) (local.get $half) (local.get $kept)))))
        (local.set $front (i32.add (local.get $front) (local.get $kept)))
        (local.set $back (i32.add (local.get $back) (local.get $kept)))
        (local.set $from (i32.add (local.get $from) (i32.const {PAIR_SIZE})))
        (br $pairs))))
  ;; Four pairs are stored at both ends, and each end moves past those that belong there.
  (if (i32.lt_u (local.get $from) (local.get $end))
    (then
      (loop $fours
        (local.set $order (v128.load (local.get $from)))
        (local.set $p (v128.load offset=16 (local.get $from)))
        (local.set $q (call $evenLanes (local.get $order) (local.get $p)))
        (local.set $p (call $oddLanes (local.get $order) (local.get $p)))
        (local.set $kept (i32x4.bitmask (i32x4.gt_s (local.get $halves) (local.get $q))))
        (local.set $order (call $compaction (local.get $kept)))
        (local.set $q (i32x4.min_u (local.get $q) (i32x4.sub (local.get $q) (local.get $halves))))
        (local.set $q (i8x16.relaxed_swizzle (local.get $q) (local.get $order)))
        (local.set $p (i8x16.relaxed_swizzle (local.get $p) (local.get $order)))
        (local.set $back (i32.sub (local.get $back) (i32.const {4 * PAIR_SIZE})))
        (call $storeZipped (local.get $front) (local.get $q) (local.get $p))
        (call $storeZipped (local.get $back) (local.get $q) (local.get $p))
        (local.set $kept (i32.mul (i32.popcnt (local.get $kept)) (i32.const {PAIR_SIZE})))
        (local.set $front (i32.add (local.get $front) (local.get $kept)))
        (local.set $back (i32.add (local.get $back) (local.get $kept)))
        (br_if $fours
          (i32.lt_u
            (local.tee $from (i32.add (local.get $from) (i32.const {4 * PAIR_SIZE}))) (local.get $end))))))
  (i32.sub (local.get $front) (local.get $to)))

;; Sorts $bytes of pairs into the $count buckets from $bucket on, which start at $home. The pairs' offsets count from
;; the first of those buckets' segments, and are below 2^31. The pairs are at $from, and move to and fro between there
;; and $to as the buckets are halved. One of the two is $home.
(func $fillBuckets (export "fillBuckets")
  (param $bucket i32) (param $count i32) (param $home i32) (param $from i32) (param $to i32) (param $bytes i32)
  (param $l i32)
  (local $half i32) (local $front i32)
  (if (i32.eq (local.get $count) (i32.const 1))
    (then
      (i32.store (local.get $bucket) (local.get $home))
      (if (i32.ne (local.get $from) (local.get $home))
        (then (memory.copy (local.get $home) (local.get $from) (local.get $bytes))))
      (return)))
  (local.set $half (i32.shr_u (local.get $count) (i32.const 1)))
  (local.set $front
    (call $partPairs (local.get $from) (local.get $to) (local.get $bytes) (i32.shl (local.get $half) (local.get $l))))
  (call $fillBuckets (local.get $bucket) (local.get $half) (local.get $home) (local.get $to) (local.get $from)
    (local.get $front) (local.get $l))
  (call $fillBuckets
    (i32.add (local.get $bucket) (i32.shl (local.get $half) (i32.const 2)))
    (i32.sub (local.get $count) (local.get $half))
    (i32.add (local.get $home) (local.get $front))
    (i32.add (local.get $to) (local.get $front))
    (i32.add (local.get $from) (local.get $front))
    (i32.sub (local.get $bytes) (local.get $front))
    (local.get $l)))
