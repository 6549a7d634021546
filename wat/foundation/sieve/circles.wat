;; Large primes: the paper's circles and buckets. The circle of order k holds the strides in
;; [k·2^l, (k + 1)·2^l) in k + 1 buckets, one for each coming segment. A bucket is the address of its
;; first pair and ends where the next begins; the broken bucket runs over the circle's end and on from its
;; beginning. The wait for a bucket's memory is the bottleneck, and after it the stores.

;; ACTION says what a hit does: actions.wat has 0 and 1, and wat/engines/factoring/range/range.wat has 2.

;; Sieves with the $size bytes of pairs from $low on, in the circle that ends at $end, and sorts them in place. As in
;; the paper, pairs from both ends are held aside, which frees slots there. Each batch is then read from the end that
;; has fewer free, so that both have room for all of it. The held pairs go last.
;; Returns the bytes at the front that now belong to the previous bucket.
(func $sieveBucket{ACTION} (param $low i32) (param $size i32) (param $end i32) (param $around i32) (param $length i32)
  (result i32)
  ;; The pairs from $unread up to $unreadEnd are still in place, and the slots from $low up to $high are not yet final.
  (local $start i32) (local $high i32) (local $unread i32) (local $unreadEnd i32) (local $held i32)
  (local $batch i32) (local $bytes i32) (local $ascends i32) (local $from i32) (local $stride i32)
  (local $front i32) (local $back i32) (local $kept i32) (local $hit i32) (local $pair i64) (local $carry i32)
  (local $q v128) (local $p v128) (local $order v128) (local $lengths v128) (local $within v128) (local $eights v128)
  (local.set $start (local.get $low))
  (local.set $high (i32.add (local.get $low) (local.get $size)))
  (if (i32.le_u (local.get $size) (i32.const {FETCHED_BUCKET}))
    (then (call $fetchPairs (local.get $low) (local.get $high) (local.get $end) (local.get $around))))
  (local.set $bytes
    (select (i32.const {CIRCLE_BATCH}) (i32.const 0) (i32.ge_u (local.get $size) (i32.const {3 * CIRCLE_BATCH}))))
  (local.set $held
    (select (i32.add (i32.const {2 * CIRCLE_BATCH}) (i32.rem_u (local.get $size) (i32.const {CIRCLE_BATCH})))
      (local.get $size) (local.get $bytes)))
  (local.set $unread (i32.add (local.get $low) (i32.sub (local.get $held) (local.get $bytes))))
  (local.set $unreadEnd (i32.sub (local.get $high) (local.get $bytes)))
  (call $holdPairs (i32.const {HELD}) (local.get $unreadEnd) (local.get $bytes) (local.get $end) (local.get $around))
  (call $holdPairs (i32.add (i32.const {HELD}) (local.get $bytes)) (local.get $low)
    (i32.sub (local.get $held) (local.get $bytes)) (local.get $end) (local.get $around))
  (loop $lists
    (local.set $hit (i32.const {HITS}))
    (local.set $lengths (i32x4.splat (local.get $length)))
    (local.set $within (i32x4.splat (i32.sub (local.get $length) (i32.const 1))))
    (local.set $eights (call $pinned (i32x4.splat (i32.const 8))))
    (loop $batches
      (if (i32.lt_u (local.get $unread) (local.get $unreadEnd))
        (then
          (local.set $ascends
            (i32.le_u
              (i32.sub (local.get $unread) (local.get $low)) (i32.sub (local.get $high) (local.get $unreadEnd))))
          (local.set $bytes (i32.const {CIRCLE_BATCH}))
          (local.set $batch
            (select (local.get $unread) (i32.sub (local.get $unreadEnd) (local.get $bytes)) (local.get $ascends)))
          (local.set $unread
            (select (i32.add (local.get $unread) (local.get $bytes)) (local.get $unread) (local.get $ascends)))
          (local.set $unreadEnd (select (local.get $unreadEnd) (local.get $batch) (local.get $ascends))))
        (else
          ;; Odd pairs first, so that the two ends of a step never overlap in part.
          (local.set $bytes (i32.rem_u (local.get $held) (i32.const {4 * PAIR_SIZE})))
          (local.set $bytes (select (local.get $bytes) (local.get $held) (local.get $bytes)))
          (local.set $held (i32.sub (local.get $held) (local.get $bytes)))
          (local.set $batch (i32.add (i32.const {HELD}) (local.get $held)))
          (local.set $ascends (i32.const 1))))
      (if (i32.or
            (i32.or
              (i32.lt_u (local.get $bytes) (i32.const {4 * PAIR_SIZE}))
              (call $straddles (local.get $batch) (local.get $bytes) (local.get $end)))
            (i32.or
              (call $straddles (local.get $low) (local.get $bytes) (local.get $end))
              (call $straddles (i32.sub (local.get $high) (local.get $bytes)) (local.get $bytes) (local.get $end))))
        (then
          ;; A pair at a time, where a pointer may jump to the circle's other side. The carry says which end takes it.
          (loop $pairs
            (local.set $bytes (i32.sub (local.get $bytes) (i32.const {PAIR_SIZE})))
            (local.set $pair
              (i64.load
                (call $wrapped
                  (select (local.get $batch) (i32.add (local.get $batch) (local.get $bytes)) (local.get $ascends))
                  (local.get $end) (local.get $around))))
            (local.set $batch (i32.add (local.get $batch) (i32.mul (local.get $ascends) (i32.const {PAIR_SIZE}))))
            (local.set $kept (i32.wrap_i64 (i64.shr_u (local.get $pair) (i64.const 32))))
            (call $actForPair{ACTION} (i32.wrap_i64 (local.get $pair)) (local.get $kept))
            (local.set $pair
              (i64.add (local.get $pair)
                (i64.extend_i32_u (i32.and (local.get $kept) (i32.sub (local.get $length) (i32.const 1))))))
            (local.set $carry (i32.and (i32.wrap_i64 (local.get $pair)) (local.get $length)))
            (local.set $high
              (select (i32.sub (local.get $high) (i32.const {PAIR_SIZE})) (local.get $high) (local.get $carry)))
            (i64.store
              (call $wrapped
                (select (local.get $high) (local.get $low) (local.get $carry)) (local.get $end) (local.get $around))
              (i64.xor (local.get $pair) (i64.extend_i32_u (local.get $carry))))
            (local.set $low
              (select (local.get $low) (i32.add (local.get $low) (i32.const {PAIR_SIZE})) (local.get $carry)))
            (br_if $pairs (local.get $bytes))))
        (else
          (local.set $stride (select (i32.const {4 * PAIR_SIZE}) (i32.const -{4 * PAIR_SIZE}) (local.get $ascends)))
          (local.set $from
            (i32.add (call $wrapped (local.get $batch) (local.get $end) (local.get $around))
              (select (i32.const 0) (i32.add (local.get $bytes) (local.get $stride)) (local.get $ascends))))
          (local.set $front (call $wrapped (local.get $low) (local.get $end) (local.get $around)))
          (local.set $high (i32.sub (local.get $high) (local.get $bytes)))
          (local.set $back
            (i32.add (call $wrapped (local.get $high) (local.get $end) (local.get $around)) (local.get $bytes)))
          (local.set $batch (local.get $front))
          (if (i32.eq (local.get $bytes) (i32.const {CIRCLE_BATCH}))
            (then (@repeat step 0 {CIRCLE_BATCH / 4 / PAIR_SIZE} (@include "foundation/sieve/circle_step.wat")))
            (else
              (loop $fours
                (@include "foundation/sieve/circle_step.wat")
                (br_if $fours (local.tee $bytes (i32.sub (local.get $bytes) (i32.const {4 * PAIR_SIZE})))))))
          (local.set $low (i32.add (local.get $low) (i32.sub (local.get $front) (local.get $batch))))
          (local.set $high (i32.add (local.get $high) (i32.sub (local.get $front) (local.get $batch))))))
      (br_if $batches
        (i32.and (i32.ne (local.get $held) (i32.const 0))
          (i32.le_u (local.get $hit) (i32.const {HITS + HITS_BYTES - 3 * CIRCLE_BATCH * (1 + ACTION / 2) / 2})))))
    (if (i32.ne (local.get $hit) (i32.const {HITS})) (then (call $actOnHits{ACTION} (local.get $hit))))
    (br_if $lists (local.get $held)))
  (i32.sub (local.get $low) (local.get $start)))

;; Sieves with the pairs in [$at, $stop), and leaves them as they are: this is the last hit of each.
(func $spendPairs{ACTION} (param $at i32) (param $stop i32)
  (local $hit i32) (local $low v128) (local $high v128) (local $eights v128)
  (loop $pairs
    (if (i32.rem_u (i32.sub (local.get $stop) (local.get $at)) (i32.const {4 * PAIR_SIZE}))
      (then
        (call $actForPair{ACTION} (i32.load (local.get $at)) (i32.load offset=4 (local.get $at)))
        (local.set $at (i32.add (local.get $at) (i32.const {PAIR_SIZE})))
        (br $pairs))))
  (loop $lists
    (if (i32.ge_u (local.get $at) (local.get $stop)) (then (return)))
    (local.set $hit (i32.const {HITS}))
    (local.set $eights (call $pinned (i32x4.splat (i32.const 8))))
    (loop $fours
      (local.set $low (v128.load (local.get $at)))
      (local.set $high (v128.load offset=16 (local.get $at)))
      (local.set $hit
        (call $listPairs{ACTION} (local.get $hit) (call $evenLanes (local.get $low) (local.get $high))
          (call $oddLanes (local.get $low) (local.get $high)) (local.get $eights)))
      (local.set $at (i32.add (local.get $at) (i32.const {4 * PAIR_SIZE})))
      (br_if $fours
        (i32.and
          (i32.lt_u (local.get $at) (local.get $stop)) (i32.lt_u (local.get $hit) (i32.const {HITS + HITS_BYTES})))))
    (call $actOnHits{ACTION} (local.get $hit))
    (br $lists)))

;; Sieves a segment of $length = 2^l elements with the current bucket of each circle in [$circle, $circlesEnd), and
;; turns the circle to its next state. $left segments follow. A circle of a higher order than that will not come round
;; to these pairs again, so its bucket is not sorted.
(func (export "turnCircles{ACTION}") (param $circle i32) (param $circlesEnd i32) (param $length i32) (param $left i32)
  (local $order i32) (local $current i32) (local $following i32) (local $bucket i32) (local $buckets i32)
  (local $begin i32) (local $end i32) (local $low i32) (local $size i32) (local $stop i32) (local $broken i32)
  (loop $circles
    (if (i32.ge_u (local.get $circle) (local.get $circlesEnd)) (then (return)))
    (local.set $order (i32.load offset={CIRCLE_ORDER} (local.get $circle)))
    (@if {ACTION == 2} (global.set $orderStart (i32.mul (local.get $order) (local.get $length))))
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
    (if (i32.gt_u (local.get $order) (local.get $left))
      (then
        (local.set $stop (i32.add (local.get $low) (local.get $size)))
        (call $spendPairs{ACTION} (local.get $low) (select (local.get $end) (local.get $stop) (local.get $broken)))
        (if (local.get $broken)
          (then
            (call $spendPairs{ACTION}
              (local.get $begin) (i32.add (local.get $begin) (i32.sub (local.get $stop) (local.get $end))))))
        (local.set $size (i32.const 0))))
    (if (local.get $size)
      (then
        (local.set $low
          (i32.add (local.get $low)
            (call $sieveBucket{ACTION}
              (local.get $low) (local.get $size) (local.get $end) (i32.sub (local.get $end) (local.get $begin))
              (local.get $length))))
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
