;; Marks a table that all threads share, in a second memory. A thread writes to a plane only while it holds that plane's
;; lock. It never holds one beyond a call.
(module
  (import "env" "memory" (memory {SEGMENT / 65536 + 1}))
  (import "shared" "table" (memory 1 32768 shared))
  (import "shared" "waitFor" (func $waitFor (param i32)))
  (@include "foundation/wasm/vectors.wat")
  (@let TABLE {1} (@include "foundation/sieve/marks.wat"))

  ;; The first thread to take a lock writes the plane's zeros. If a fresh page is read before it is written, Linux maps
  ;; it twice, and interrupts every other thread to do so.
  (func $take (param $lock i32)
    (loop $held
      (if (i32.atomic.rmw.xchg 1 (local.get $lock) (i32.const 1))
        (then
          (call $waitFor (local.get $lock))
          (br $held))))
    (memory.fill 1 (i32.load 1 offset={LOCK_PLANE} (local.get $lock)) (i32.const 0)
      (i32.load 1 offset={LOCK_FRESH_BYTES} (local.get $lock)))
    (i32.store 1 offset={LOCK_FRESH_BYTES} (local.get $lock) (i32.const 0)))

  (func (export "markBin") (param $bin i32)
    (call $take (i32.load offset={BIN_LOCK} (local.get $bin)))
    (call $markBin (local.get $bin))
    (i32.atomic.store 1 (i32.load offset={BIN_LOCK} (local.get $bin)) (i32.const 0)))

  ;; ORs exactly $bytes of the segment into the table, from the address $to on.
  (func (export "markSegment") (param $lock i32) (param $to i32) (param $bytes i32)
    (local $from i32) (local $at i32)
    (call $take (local.get $lock))
    (loop $next
      (local.set $at (i32.add (local.get $to) (local.get $from)))
      (if (i32.le_u (i32.add (local.get $from) (i32.const 16)) (local.get $bytes))
        (then
          (v128.store 1 (local.get $at)
            (v128.or (v128.load 1 (local.get $at)) (v128.load offset={SEGMENT} (local.get $from))))
          (local.set $from (i32.add (local.get $from) (i32.const 16)))
          (br $next)))
      (if (i32.lt_u (local.get $from) (local.get $bytes))
        (then
          (i32.store8 1 (local.get $at)
            (i32.or (i32.load8_u 1 (local.get $at)) (i32.load8_u offset={SEGMENT} (local.get $from))))
          (local.set $from (i32.add (local.get $from) (i32.const 1)))
          (br $next))))
    (i32.atomic.store 1 (local.get $lock) (i32.const 0))))
