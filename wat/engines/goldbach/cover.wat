;; Covers even numbers by sums of a large prime and a small one. The small primes stand in a table of rows, where a
;; clear bit means a prime: see core/engines/goldbach/table.ts. The evens of one class are a row of bits too, and each
;; cluster of large primes that suits the class ANDs one row of the table into them. Loads from the table are the
;; bottleneck. So it is in the first memory, which V8 reaches soonest. Everything else is in the thread's own memory,
;; which has the index OWN.

;; Copies the first $count TRANSPOSED rows into the table, from $row on and $apart bytes from each other.
(func (export "storeRows") (param $count i32) (param $row i32) (param $apart i32)
  (local $from i32)
  (loop $rows
    (@repeat word 0 {TABLE_ROW_BYTES / 8}
      (i64.store offset={8 * word} (local.get $row)
        (i64.load {OWN} offset={TRANSPOSED + 8 * STRETCH * word} (local.get $from))))
    (local.set $row (i32.add (local.get $row) (local.get $apart)))
    (local.set $from (i32.add (local.get $from) (i32.const 8)))
    (br_if $rows (local.tee $count (i32.sub (local.get $count) (i32.const 1))))))

;; Brings the rows in [$at, $end) into the cache. Wasm has no prefetch, but a burst of loads waits for all their lines
;; at once.
(func (export "fetchRows") (param $at i32) (param $end i32) (result i32)
  (local $read i32)
  (loop $lines
    (local.set $read (i32.or (local.get $read) (i32.load (local.get $at))))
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
    (@repeat i 0 {ROW_VECTORS} (local.set $open{i} (v128.load {OWN} (i32.const {WANTED + 16 * i}))))
    (local.set $end (i32.load {OWN} (local.get $list)))
    (local.set $entry (i32.add (local.get $list) (i32.const 4)))
    (local.set $checkAt (i32.add (local.get $entry) (local.get $unchecked)))
    (if (i32.le_u (local.get $checkAt) (local.get $end))
      (then
        (loop $unchecked
          (@include "engines/goldbach/cover_step.wat")
          (br_if $unchecked (i32.lt_u (local.get $entry) (local.get $checkAt))))))
    (loop $checked
      (if (v128.any_true (local.get $open0) (@repeat i 1 {ROW_VECTORS} (v128.or (local.get $open{i}))))
        (then
          (if (i32.ge_u (local.get $entry) (local.get $end))
            (then
              (@repeat i 0 {ROW_VECTORS} (v128.store {OWN} (i32.const {OPEN + 16 * i}) (local.get $open{i})))
              (return (local.get $list))))
          (@include "engines/goldbach/cover_step.wat")
          (br $checked))))
    (local.set $list (i32.add (local.get $list) (i32.const {LIST_BYTES})))
    (br $classes))
  (unreachable))
