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

;; Puts the $circle in state 0, by a counting sort of the pairs in [$pair, $end), of which there is at least one.
;; Their offsets count from the first segment, and so name their buckets.
(func (export "fillCircle") (param $circle i32) (param $pair i32) (param $end i32) (param $l i32)
  (local $buckets i32) (local $last i32) (local $bucket i32) (local $at i32) (local $slot i32)
  (local $held i64) (local $within i64)
  (local.set $within
    (i64.or (i64.const -{1 << 32}) (i64.sub (i64.shl (i64.const 1) (i64.extend_i32_u (local.get $l))) (i64.const 1))))
  (i32.store offset={CIRCLE_CURRENT} (local.get $circle) (i32.const 0))
  (i32.store offset={CIRCLE_BROKEN} (local.get $circle) (i32.load offset={CIRCLE_ORDER} (local.get $circle)))
  (local.set $buckets (i32.load offset={CIRCLE_BUCKETS} (local.get $circle)))
  (local.set $last
    (i32.add (local.get $buckets) (i32.shl (i32.load offset={CIRCLE_ORDER} (local.get $circle)) (i32.const 2))))
  (memory.fill (local.get $buckets) (i32.const 0)
    (i32.add (i32.sub (local.get $last) (local.get $buckets)) (i32.const 4)))
  ;; Each bucket's size.
  (local.set $at (local.get $pair))
  (loop $count
    (local.set $bucket
      (i32.add (local.get $buckets) (i32.shl (i32.shr_u (i32.load (local.get $at)) (local.get $l)) (i32.const 2))))
    (i32.store (local.get $bucket) (i32.add (i32.load (local.get $bucket)) (i32.const {PAIR_SIZE})))
    (br_if $count (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const {PAIR_SIZE}))) (local.get $end))))
  ;; Each bucket's end.
  (local.set $slot (i32.load offset={CIRCLE_BEGIN} (local.get $circle)))
  (local.set $bucket (local.get $buckets))
  (loop $sum
    (local.set $slot (i32.add (local.get $slot) (i32.load (local.get $bucket))))
    (i32.store (local.get $bucket) (local.get $slot))
    (br_if $sum (i32.le_u (local.tee $bucket (i32.add (local.get $bucket) (i32.const 4))) (local.get $last))))
  ;; Filling from the end leaves each bucket's beginning.
  (loop $place
    (local.set $held (i64.load (local.get $pair)))
    (local.set $bucket
      (i32.add
        (local.get $buckets) (i32.shl (i32.shr_u (i32.wrap_i64 (local.get $held)) (local.get $l)) (i32.const 2))))
    (local.set $slot (i32.sub (i32.load (local.get $bucket)) (i32.const {PAIR_SIZE})))
    (i32.store (local.get $bucket) (local.get $slot))
    (i64.store (local.get $slot) (i64.and (local.get $held) (local.get $within)))
    (br_if $place (i32.lt_u (local.tee $pair (i32.add (local.get $pair) (i32.const {PAIR_SIZE}))) (local.get $end)))))
