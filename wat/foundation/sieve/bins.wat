;; A bin collects the hits of streamed primes on one plane, so that the plane passes through the cache once
;; for thousands of marks. Memory bandwidth is the bottleneck.

;; Sends $bytes of hits at $hits to their bins. Each hit is an i32 column, and all are in the residue class $class. That
;; class's bins are those of the target records from $targetsOf[class] up to $targetsOf[class + 1]. A column outside [0,
;; $limit] counts as $limit, which lies in the padding. Reads, and writes in a bin, up to 12 bytes too many.
(func $deposit (param $hits i32) (param $bytes i32) (param $limit i32) (param $targetsOf i32) (param $class i32)
  (local $target i32) (local $targetsEnd i32) (local $bin i32) (local $hit i32) (local $left i32) (local $run i32)
  (local $cursor i32) (local $end i32) (local $limits v128) (local $shifts v128)
  (local.set $targetsOf (i32.add (local.get $targetsOf) (i32.shl (local.get $class) (i32.const 2))))
  (local.set $target (i32.load (local.get $targetsOf)))
  (local.set $targetsEnd (i32.load offset=4 (local.get $targetsOf)))
  (local.set $limits (i32x4.splat (local.get $limit)))
  (loop $targets
    (if (i32.eq (local.get $target) (local.get $targetsEnd)) (then (return)))
    (local.set $bin (i32.load offset={TARGET_BIN} (local.get $target)))
    (local.set $shifts (v128.load32_splat offset={TARGET_SHIFT} (local.get $target)))
    (local.set $left (local.get $bytes))
    (loop $runs
      (local.set $hit (i32.sub (i32.add (local.get $hits) (local.get $bytes)) (local.get $left)))
      (local.set $cursor (i32.load offset={QUEUE_CURSOR} (local.get $bin)))
      (local.set $run (i32.sub (i32.load offset={QUEUE_END} (local.get $bin)) (local.get $cursor)))
      (local.set $run (select (local.get $run) (local.get $left) (i32.lt_u (local.get $run) (local.get $left))))
      (local.set $end (i32.add (local.get $cursor) (local.get $run)))
      (i32.store offset={QUEUE_CURSOR} (local.get $bin) (local.get $end))
      (loop $fours
        (v128.store (local.get $cursor)
          (i32x4.add (i32x4.min_u (v128.load (local.get $hit)) (local.get $limits)) (local.get $shifts)))
        (local.set $hit (i32.add (local.get $hit) (i32.const 16)))
        (br_if $fours (i32.lt_u (local.tee $cursor (i32.add (local.get $cursor) (i32.const 16))) (local.get $end))))
      (if (local.tee $left (i32.sub (local.get $left) (local.get $run)))
        (then
          (call $emptyBin (local.get $bin))
          (br $runs))))
    (local.set $target (i32.add (local.get $target) (i32.const {TARGET_SIZE})))
    (br $targets)))

;; Holds the markBin of sieve/shared/module.wat, once this thread has a table in shared memory.
(table (export "sharedMarking") 1 funcref)

;; Marks a bin's hits in its plane. Only the planes of a shared table have locks.
(func $emptyBin (export "emptyBin") (param $bin i32)
  (if (i32.load offset={BIN_LOCK} (local.get $bin))
    (then (call_indirect (param i32) (local.get $bin) (i32.const 0)))
    (else (call $markBin (local.get $bin)))))
