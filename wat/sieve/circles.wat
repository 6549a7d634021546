;; Large primes: the paper's circles and buckets. The circle of order k holds the strides in
;; [k·2^l, (k + 1)·2^l) in k + 1 buckets, one for each coming segment. A bucket is the address of its
;; first pair and ends where the next begins; the broken bucket runs over the circle's end and on from its
;; beginning. The latency from one pair's load to the next is the bottleneck, so two are in flight.

;; Puts the circles in [$circle, $circlesEnd) in state 0, by a counting sort of their pairs, which lie in
;; the arrays from $pair on in ascending order.
(func (export "fillCircles{ACTION}")
  (param $circle i32) (param $circlesEnd i32) (param $pair i32) (param $apart i32) (param $l i32)
  (local $buckets i32) (local $last i32) (local $bucket i32) (local $end i32) (local $at i32) (local $slot i32)
  (local $q i32) (local $within i32)
  (local.set $within (i32.sub (i32.shl (i32.const 1) (local.get $l)) (i32.const 1)))
  (loop $circles
    (if (i32.ge_u (local.get $circle) (local.get $circlesEnd)) (then (return)))
    (i32.store offset={CIRCLE_CURRENT} (local.get $circle) (i32.const 0))
    (i32.store offset={CIRCLE_BROKEN} (local.get $circle) (i32.load offset={CIRCLE_ORDER} (local.get $circle)))
    (local.set $buckets (i32.load offset={CIRCLE_BUCKETS} (local.get $circle)))
    (local.set $last
      (i32.add (local.get $buckets) (i32.shl (i32.load offset={CIRCLE_ORDER} (local.get $circle)) (i32.const 2))))
    (local.set $slot (i32.load offset={CIRCLE_BEGIN} (local.get $circle)))
    (local.set $end
      (i32.add (local.get $pair)
        (i32.div_u
          (i32.sub (i32.load offset={CIRCLE_END} (local.get $circle)) (local.get $slot))
          (i32.const {PAIR_SIZE / 4}))))
    (memory.fill (local.get $buckets) (i32.const 0)
      (i32.add (i32.sub (local.get $last) (local.get $buckets)) (i32.const 4)))
    ;; Each bucket's size.
    (local.set $at (local.get $pair))
    (loop $count
      (local.set $bucket
        (i32.add (local.get $buckets)
          (i32.shl (i32.shr_u (i32.load (i32.add (local.get $at) (local.get $apart))) (local.get $l)) (i32.const 2))))
      (i32.store (local.get $bucket) (i32.add (i32.load (local.get $bucket)) (i32.const {PAIR_SIZE})))
      (local.set $at (i32.add (local.get $at) (i32.const 4)))
      (br_if $count (i32.lt_u (local.get $at) (local.get $end))))
    ;; Each bucket's end.
    (local.set $bucket (local.get $buckets))
    (loop $sum
      (local.set $slot (i32.add (local.get $slot) (i32.load (local.get $bucket))))
      (i32.store (local.get $bucket) (local.get $slot))
      (local.set $bucket (i32.add (local.get $bucket) (i32.const 4)))
      (br_if $sum (i32.le_u (local.get $bucket) (local.get $last))))
    ;; Filling from the end leaves each bucket's beginning.
    (loop $place
      (local.set $q (i32.load (i32.add (local.get $pair) (local.get $apart))))
      (local.set $bucket
        (i32.add (local.get $buckets) (i32.shl (i32.shr_u (local.get $q) (local.get $l)) (i32.const 2))))
      (local.set $slot (i32.sub (i32.load (local.get $bucket)) (i32.const {PAIR_SIZE})))
      (i32.store (local.get $bucket) (local.get $slot))
      (i64.store (local.get $slot)
        (i64.or
          (i64.extend_i32_u (i32.and (local.get $q) (local.get $within)))
          (i64.shl
            (i64.extend_i32_u
              (i32.or
                (i32.and (i32.load (local.get $pair)) (local.get $within))
                (i32.shl
                  (call $weight{ACTION} (local.get $pair) (local.get $apart))
                  (i32.const {PAIR_WEIGHT_SHIFT - 32}))))
            (i64.const 32))))
      (local.set $pair (i32.add (local.get $pair) (i32.const 4)))
      (br_if $place (i32.lt_u (local.get $pair) (local.get $end))))
    (local.set $circle (i32.add (local.get $circle) (i32.const {CIRCLE_SIZE})))
    (br $circles)))

;; Sieves with the $size bytes of pairs from $low on, in the circle [$begin, $end), and sorts them.
;; Returns the bytes at the front that now belong to the previous bucket.
(func $sieveBucket{ACTION} (param $low i32) (param $size i32) (param $begin i32) (param $end i32) (param $length i32)
  (result i32)
  (local $high i32) (local $next i32) (local $carry i32) (local $run i32) (local $start i32) (local $around i32)
  (local $held0 i64) (local $held1 i64)
  (local.set $around (i32.sub (local.get $end) (local.get $begin)))
  (if (i32.eq (local.get $low) (local.get $end)) (then (local.set $low (local.get $begin))))
  (local.set $start (local.get $low))
  (local.set $high (i32.sub (i32.add (local.get $low) (local.get $size)) (i32.const {PAIR_SIZE})))
  (if (i32.ge_u (local.get $high) (local.get $end))
    (then (local.set $high (i32.sub (local.get $high) (local.get $around)))))
  (local.set $held0 (i64.load (local.get $low)))
  (local.set $held1 (i64.load (local.get $high)))
  (loop $runs
    ;; A run is as long as neither end can leave the circle: in a broken bucket, the paper's min(δ1, δ2).
    (local.set $run (i32.sub (local.get $high) (local.get $low)))
    (if (i32.lt_s (local.get $run) (i32.const 0))
      (then
        (local.set $run (i32.sub (i32.sub (local.get $end) (i32.const {PAIR_SIZE})) (local.get $low)))
        (local.set $next (i32.sub (local.get $high) (local.get $begin)))
        (local.set $run (select (local.get $run) (local.get $next) (i32.lt_u (local.get $run) (local.get $next))))))
    (local.set $run (i32.and (local.get $run) (i32.const -{CIRCLE_UNROLL * PAIR_SIZE})))
    (if (local.get $run)
      (then
        (local.set $size (i32.sub (local.get $size) (local.get $run)))
        (loop $unrolled
          (@repeat round 0 {CIRCLE_UNROLL / 2}
            (@repeat H 0 2
              (@include "sieve/circle_step.wat")
              (local.set $held{H} (i64.load (local.get $next)))))
          (br_if $unrolled (local.tee $run (i32.sub (local.get $run) (i32.const {CIRCLE_UNROLL * PAIR_SIZE})))))
        (br $runs)))
    ;; A single step, after which either end may jump to the circle's other side.
    (@repeat H 0 1 (@include "sieve/circle_step.wat"))
    (if (i32.eq (local.get $low) (local.get $end))
      (then
        (local.set $low (local.get $begin))
        (local.set $start (i32.sub (local.get $start) (local.get $around)))))
    (if (i32.lt_u (local.get $high) (local.get $begin))
      (then (local.set $high (i32.add (local.get $high) (local.get $around)))))
    (local.set $held0 (local.get $held1))
    (local.set $held1 (i64.load (select (local.get $high) (local.get $low) (local.get $carry))))
    (br_if $runs (local.tee $size (i32.sub (local.get $size) (i32.const {PAIR_SIZE})))))
  (i32.sub (local.get $low) (local.get $start)))

;; Sieves a segment of $length = 2^l elements with the current bucket of each circle in
;; [$circle, $circlesEnd), and turns the circle to its next state.
(func (export "turnCircles{ACTION}") (param $circle i32) (param $circlesEnd i32) (param $length i32)
  (local $order i32) (local $current i32) (local $following i32) (local $bucket i32) (local $buckets i32)
  (local $begin i32) (local $end i32) (local $low i32) (local $size i32) (local $broken i32)
  (loop $circles
    (if (i32.ge_u (local.get $circle) (local.get $circlesEnd)) (then (return)))
    (local.set $order (i32.load offset={CIRCLE_ORDER} (local.get $circle)))
    (local.set $begin (i32.load offset={CIRCLE_BEGIN} (local.get $circle)))
    (local.set $end (i32.load offset={CIRCLE_END} (local.get $circle)))
    (local.set $buckets (i32.load offset={CIRCLE_BUCKETS} (local.get $circle)))
    (local.set $current (i32.load offset={CIRCLE_CURRENT} (local.get $circle)))
    (local.set $broken (i32.eq (local.get $current) (i32.load offset={CIRCLE_BROKEN} (local.get $circle))))
    (local.set $following
      (select (i32.const 0) (i32.add (local.get $current) (i32.const 1))
        (i32.eq (local.get $current) (local.get $order))))
    (local.set $bucket (i32.add (local.get $buckets) (i32.shl (local.get $current) (i32.const 2))))
    (local.set $low (i32.load (local.get $bucket)))
    (local.set $size
      (i32.add
        (i32.sub
          (i32.load (i32.add (local.get $buckets) (i32.shl (local.get $following) (i32.const 2))))
          (local.get $low))
        (select (i32.sub (local.get $end) (local.get $begin)) (i32.const 0) (local.get $broken))))
    (if (local.get $size)
      (then
        (local.set $low
          (i32.add (local.get $low)
            (call $sieveBucket{ACTION}
              (local.get $low) (local.get $size) (local.get $begin) (local.get $end) (local.get $length))))
        ;; When the broken bucket's beginning passes the circle's end, the previous bucket is the broken one.
        (if (i32.and (local.get $broken) (i32.ge_u (local.get $low) (local.get $end)))
          (then
            (local.set $low (i32.sub (local.get $low) (i32.sub (local.get $end) (local.get $begin))))
            (i32.store offset={CIRCLE_BROKEN} (local.get $circle)
              (select (i32.sub (local.get $current) (i32.const 1)) (local.get $order) (local.get $current)))))
        (i32.store (local.get $bucket) (local.get $low))))
    (i32.store offset={CIRCLE_CURRENT} (local.get $circle) (local.get $following))
    (local.set $circle (i32.add (local.get $circle) (i32.const {CIRCLE_SIZE})))
    (br $circles)))
