;; Covers even numbers by sums of a large prime and a small one. The small primes stand in a table of rows, in the
;; memory with the index TABLE, where a clear bit means a prime. core/goldbach/table.ts describes it. The evens of one
;; class are a row of bits too, and each cluster of large primes that suits the class ANDs one row of the table into
;; them. Loads from the second cache, and their bounds checks, are the bottleneck.

;; Clears each bit of the segment's first $bytes if the bit eight places on is clear.
(func (export "foldSegment") (param $bytes i32)
  (local $at i32)
  (loop $vectors
    (v128.store offset={SEGMENT} (local.get $at)
      (v128.and (v128.load offset={SEGMENT} (local.get $at)) (v128.load offset={SEGMENT + 1} (local.get $at))))
    (br_if $vectors (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $bytes)))))

;; Writes $count rows of the table, $apart bytes from each other, from $row on. Bit j of the t-th is the segment's bit
;; 8·$pitch·j + t.
(func (export "storeRows") (param $pitch i32) (param $count i32) (param $row i32) (param $apart i32)
  (local $t i32) (local $from i32)
  (loop $rows
    (local.set $from (i32.shl (i32.rem_u (local.get $t) (i32.const {STRETCH})) (i32.const 3)))
    (if (i32.eqz (local.get $from))
      (then
        (call $transpose (i32.add (i32.const {SEGMENT}) (i32.shr_u (local.get $t) (i32.const 3))) (local.get $pitch)
          (i32.const {8 * TABLE_ROW_BYTES}) (i32.const {TRANSPOSED}))))
    (@repeat word 0 {TABLE_ROW_BYTES / 8}
      (i64.store {TABLE} offset={8 * word} (local.get $row)
        (i64.load offset={TRANSPOSED + 8 * STRETCH * word} (local.get $from))))
    (local.set $row (i32.add (local.get $row) (local.get $apart)))
    (br_if $rows (i32.lt_u (local.tee $t (i32.add (local.get $t) (i32.const 1))) (local.get $count)))))

;; Brings the rows in [$at, $end) into the cache. Wasm has no prefetch, but a burst of loads waits for all their lines
;; at once.
(func (export "fetchRows") (param $at i32) (param $end i32) (result i32)
  (local $read i32)
  (loop $lines
    (local.set $read (i32.or (local.get $read) (i32.load {TABLE} (local.get $at))))
    (br_if $lines (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 64))) (local.get $end))))
  (local.get $read))

;; Covers the WANTED evens of each class whose list is in [$list, $listsEnd). The lists' offsets count from $rows. The
;; first $unchecked bytes of a list are used without a look at what is left.
;; Returns the first list that ends with evens left, which are then the bits of OPEN; or else $listsEnd.
(func (export "coverClasses") (param $list i32) (param $listsEnd i32) (param $rows i32) (param $unchecked i32)
  (result i32)
  (local $entry i32) (local $end i32) (local $checkAt i32) (local $row i32)
  (@repeat i 0 {ROW_VECTORS} (local $open{i} v128))
  (loop $classes
    (if (i32.ge_u (local.get $list) (local.get $listsEnd)) (then (return (local.get $listsEnd))))
    (@repeat i 0 {ROW_VECTORS} (local.set $open{i} (v128.load (i32.const {WANTED + 16 * i}))))
    (local.set $end (i32.load (local.get $list)))
    (local.set $entry (i32.add (local.get $list) (i32.const 4)))
    (local.set $checkAt (i32.add (local.get $entry) (local.get $unchecked)))
    (if (i32.le_u (local.get $checkAt) (local.get $end))
      (then
        (loop $unchecked
          (@include "goldbach/cover_step.wat")
          (br_if $unchecked (i32.lt_u (local.get $entry) (local.get $checkAt))))))
    (loop $checked
      (if (v128.any_true (local.get $open0) (@repeat i 1 {ROW_VECTORS} (v128.or (local.get $open{i}))))
        (then
          (if (i32.ge_u (local.get $entry) (local.get $end))
            (then
              (@repeat i 0 {ROW_VECTORS} (v128.store (i32.const {OPEN + 16 * i}) (local.get $open{i})))
              (return (local.get $list))))
          (@include "goldbach/cover_step.wat")
          (br $checked))))
    (local.set $list (i32.add (local.get $list) (i32.const {LIST_BYTES})))
    (br $classes))
  (unreachable))
