;; Shrinks the matrix by structured Gaussian elimination, on the records of its columns and rows. A row is open until it
;; gets a pivot or goes to the core, and a column's degree is the number of its open rows. A column lists its rows as
;; i32 indexes from $rows on. Records name each other by address, and keep the XOR of several addresses: once all but
;; one have left, that is the last one.

(func $rowAt (param $rows i32) (param $entry i32) (result i32)
  (i32.add (local.get $rows) (i32.mul (i32.load (local.get $entry)) (i32.const {ROW_SIZE}))))

;; Keeps one of each row that the column has an odd number of times. $marks has a byte for each row, 0 before and after.
(func $cancelPairs (param $column i32) (param $marks i32)
  (local $at i32) (local $end i32) (local $out i32) (local $row i32)
  (local.set $out (local.tee $at (i32.load (local.get $column))))
  (if (i32.eq (local.get $at) (local.tee $end (i32.load offset={COLUMN_END} (local.get $column)))) (then (return)))
  (loop $counted
    (local.set $row (i32.add (local.get $marks) (i32.load (local.get $at))))
    (i32.store8 (local.get $row) (i32.xor (i32.load8_u (local.get $row)) (i32.const 4)))
    (br_if $counted (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 4))) (local.get $end))))
  (local.set $at (local.get $out))
  (loop $kept
    (i32.store (local.get $out) (local.tee $row (i32.load (local.get $at))))
    (local.set $out
      (i32.add (local.get $out) (i32.load8_u (local.tee $row (i32.add (local.get $marks) (local.get $row))))))
    (i32.store8 (local.get $row) (i32.const 0))
    (br_if $kept (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 4))) (local.get $end))))
  (i32.store offset={COLUMN_END} (local.get $column) (local.get $out)))

;; Adds the column to the weights of its rows if $by is 1, or takes it out if $by is −1.
(func $weigh (param $column i32) (param $rows i32) (param $by i32)
  (local $at i32) (local $end i32) (local $row i32)
  (local.set $at (i32.load (local.get $column)))
  (local.set $end (i32.load offset={COLUMN_END} (local.get $column)))
  (loop $entries
    (if (i32.lt_u (local.get $at) (local.get $end))
      (then
        (local.set $row (call $rowAt (local.get $rows) (local.get $at)))
        (i32.store (local.get $row) (i32.add (i32.load (local.get $row)) (local.get $by)))
        (i32.store offset={ROW_COLUMNS}
          (local.get $row) (i32.xor (i32.load offset={ROW_COLUMNS} (local.get $row)) (local.get $column)))
        (local.set $at (i32.add (local.get $at) (i32.const 4)))
        (br $entries)))))

;; Cancels the repeated rows of each column in [$column, $end), and enters it in its rows.
(func (export "enterColumns") (param $column i32) (param $end i32) (param $rows i32) (param $marks i32)
  (loop $columns
    (call $cancelPairs (local.get $column) (local.get $marks))
    (call $weigh (local.get $column) (local.get $rows) (i32.const 1))
    (br_if $columns
      (i32.lt_u (local.tee $column (i32.add (local.get $column) (i32.const {COLUMN_SIZE}))) (local.get $end)))))

;; Removes columns that are alone in some row, since they are in no dependency, until there are none. A removed column
;; is emptied, and gets a degree of −1.
(func (export "dropSingletons") (param $rows i32) (param $end i32)
  (local $row i32) (local $column i32)
  (loop $sweeps
    (local.set $column (i32.const 0))
    (local.set $row (local.get $rows))
    (loop $each
      (if (i32.eq (i32.load (local.get $row)) (i32.const 1))
        (then
          (call $weigh
            (local.tee $column (i32.load offset={ROW_COLUMNS} (local.get $row))) (local.get $rows) (i32.const -1))
          (i32.store offset={COLUMN_END} (local.get $column) (i32.load (local.get $column)))
          (i32.store offset={COLUMN_DEGREE} (local.get $column) (i32.const -1))))
      (br_if $each (i32.lt_u (local.tee $row (i32.add (local.get $row) (i32.const {ROW_SIZE}))) (local.get $end))))
    (br_if $sweeps (local.get $column))))

;; Adds $by to the column's degree, as the open $row joins or leaves it. If the degree becomes 1, the column is pushed
;; on the stack. Returns the stack's new $top.
(func $countRow (param $top i32) (param $column i32) (param $row i32) (param $by i32) (result i32)
  (i32.store offset={COLUMN_OPEN}
    (local.get $column) (i32.xor (i32.load offset={COLUMN_OPEN} (local.get $column)) (local.get $row)))
  (i32.store offset={COLUMN_DEGREE} (local.get $column)
    (local.tee $by (i32.add (i32.load offset={COLUMN_DEGREE} (local.get $column)) (local.get $by))))
  (i32.store (local.get $top) (local.get $column))
  (i32.add (local.get $top) (i32.shl (i32.eq (local.get $by) (i32.const 1)) (i32.const 2))))

;; Appends the column to the lists of its open rows.
(func $enlist (param $column i32) (param $rows i32) (param $top i32)
  (local $at i32) (local $end i32) (local $row i32) (local $list i32)
  (local.set $at (i32.load (local.get $column)))
  (local.set $end (i32.load offset={COLUMN_END} (local.get $column)))
  (loop $entries
    (if (i32.lt_u (local.get $at) (local.get $end))
      (then
        (if
          (local.tee $list
            (i32.load offset={ROW_LIST} (local.tee $row (call $rowAt (local.get $rows) (local.get $at)))))
          (then
            (i32.store (local.get $list) (local.get $column))
            (i32.store offset={ROW_LIST} (local.get $row) (i32.add (local.get $list) (i32.const 4)))
            (drop (call $countRow (local.get $top) (local.get $column) (local.get $row) (i32.const 1)))))
        (local.set $at (i32.add (local.get $at) (i32.const 4)))
        (br $entries)))))

;; Gives an open row its $number, and takes it from its columns' degrees. Returns the new $top of the stack.
(func $closeRow (param $top i32) (param $row i32) (param $number i32) (result i32)
  (local $at i32) (local $end i32)
  (local.set $end (i32.load offset={ROW_LIST} (local.get $row)))
  (local.set $at (i32.sub (local.get $end) (i32.shl (i32.load (local.get $row)) (i32.const 2))))
  (loop $columns
    (local.set $top (call $countRow (local.get $top) (i32.load (local.get $at)) (local.get $row) (i32.const -1)))
    (br_if $columns (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 4))) (local.get $end))))
  (i32.store offset={ROW_LIST} (local.get $row) (i32.const 0))
  (i32.store offset={ROW_NUMBER} (local.get $row) (local.get $number))
  (local.get $top))

;; Closes every open row, and returns the size of the core. $order has the $count rows that have a weight, heaviest
;; first. The $stack has room for every column and one more.
;;   while a row is open:
;;     if a column has one open row, it becomes that row's pivot, and the row takes the highest free number
;;     otherwise the heaviest open row goes to the core, and takes the lowest
;; A pivot ends with a degree of −1 and its row in COLUMN_OPEN, and is listed in $pivots under that row's number.
(func (export "peel") (param $column i32) (param $end i32) (param $rows i32) (param $order i32) (param $count i32)
    (param $stack i32)
  (param $pivots i32) (result i32)
  (local $top i32) (local $row i32) (local $core i32)
  (local.set $top (local.get $stack))
  (loop $columns
    (call $enlist (local.get $column) (local.get $rows) (local.get $top))
    (local.set $top (call $countRow (local.get $top) (local.get $column) (i32.const 0) (i32.const 0)))
    (br_if $columns
      (i32.lt_u (local.tee $column (i32.add (local.get $column) (i32.const {COLUMN_SIZE}))) (local.get $end))))
  (loop $closing
    (if (i32.eq (local.get $core) (local.get $count)) (then (return (local.get $core))))
    (local.set $row (i32.load (local.get $order)))
    (if (i32.eqz (i32.load offset={ROW_LIST} (local.get $row)))
      (then
        ;; It was never open, or has its number already.
        (if (i32.eqz (i32.load offset={ROW_NUMBER} (local.get $row)))
          (then
            (i32.store offset={ROW_NUMBER} (local.get $row) (local.get $core))
            (local.set $core (i32.add (local.get $core) (i32.const 1)))))
        (local.set $order (i32.add (local.get $order) (i32.const 4)))
        (br $closing)))
    (if (i32.eq (local.get $top) (local.get $stack))
      (then
        (local.set $top (call $closeRow (local.get $top) (local.get $row) (i32.const 0)))
        (br $closing)))
    (local.set $column (i32.load (local.tee $top (i32.sub (local.get $top) (i32.const 4)))))
    (br_if $closing (i32.ne (i32.load offset={COLUMN_DEGREE} (local.get $column)) (i32.const 1)))
    (local.set $row (i32.load offset={COLUMN_OPEN} (local.get $column)))
    (local.set $top
      (call $closeRow (local.get $top) (local.get $row) (local.tee $count (i32.sub (local.get $count) (i32.const 1)))))
    (i32.store offset={COLUMN_DEGREE} (local.get $column) (i32.const -1))
    (i32.store offset={COLUMN_OPEN} (local.get $column) (local.get $row))
    (i32.store (i32.add (local.get $pivots) (i32.shl (local.get $count) (i32.const 2))) (local.get $column))
    (br $closing))
  (unreachable))

;; Writes the numbers of the column's rows from $begin on, but for a pivot's own, and returns their end. The row
;; $padding fills them up to a positive multiple of four.
(func $pack (param $begin i32) (param $column i32) (param $rows i32) (param $padding i32) (result i32)
  (local $at i32) (local $end i32) (local $own i32) (local $row i32) (local $out i32)
  (local.set $out (local.get $begin))
  (local.set $at (i32.load (local.get $column)))
  (local.set $end (i32.load offset={COLUMN_END} (local.get $column)))
  (local.set $own (i32.load offset={COLUMN_OPEN} (local.get $column)))
  (loop $entries
    (if (i32.lt_u (local.get $at) (local.get $end))
      (then
        (i32.store
          (local.get $out)
          (i32.load offset={ROW_NUMBER} (local.tee $row (call $rowAt (local.get $rows) (local.get $at)))))
        (local.set $out (i32.add (local.get $out) (i32.shl (i32.ne (local.get $row) (local.get $own)) (i32.const 2))))
        (local.set $at (i32.add (local.get $at) (i32.const 4)))
        (br $entries))))
  (v128.store (local.get $out) (i32x4.splat (local.get $padding)))
  (i32.and
    (i32.add (i32.add (local.get $out) (i32.eq (local.get $out) (local.get $begin))) (i32.const 15)) (i32.const -16)))

;; Packs the columns listed in [$at, $end) one after another, as matrix.wat takes them. The first of the $bounds is
;; given.
(func (export "packColumns") (param $at i32) (param $end i32) (param $rows i32) (param $padding i32) (param $bounds i32)
  (loop $columns
    (if (i32.lt_u (local.get $at) (local.get $end))
      (then
        (i32.store offset=4 (local.get $bounds)
          (call $pack (i32.load (local.get $bounds)) (i32.load (local.get $at)) (local.get $rows) (local.get $padding)))
        (local.set $bounds (i32.add (local.get $bounds) (i32.const 4)))
        (local.set $at (i32.add (local.get $at) (i32.const 4)))
        (br $columns)))))
