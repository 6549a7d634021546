;; The columns of the matrix, while it is built and filtered. A column's rows are the u16 in [$at, $end), and $weights
;; has an i32 for each row.

(func $weightOf (param $weights i32) (param $at i32) (result i32)
  (i32.add (local.get $weights) (i32.shl (i32.load16_u (local.get $at)) (i32.const 2))))

;; Keeps one of each row that is there an odd number of times, and returns the new end. $marks has a byte for each
;; row, which is 0 before and after.
(func (export "cancelPairs") (param $at i32) (param $end i32) (param $marks i32) (result i32)
  (local $out i32) (local $row i32)
  (if (i32.eq (local.tee $out (local.get $at)) (local.get $end)) (then (return (local.get $end))))
  (loop $counted
    (local.set $row (i32.add (local.get $marks) (i32.load16_u (local.get $at))))
    (i32.store8 (local.get $row) (i32.xor (i32.load8_u (local.get $row)) (i32.const 2)))
    (br_if $counted (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 2))) (local.get $end))))
  (local.set $at (local.get $out))
  (loop $kept
    (i32.store16 (local.get $out) (local.tee $row (i32.load16_u (local.get $at))))
    (local.set $out (i32.add (local.get $out) (i32.load8_u (local.tee $row (i32.add (local.get $marks) (local.get $row))))))
    (i32.store8 (local.get $row) (i32.const 0))
    (br_if $kept (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 2))) (local.get $end))))
  (local.get $out))

;; Adds $by to the weight of each row.
(func (export "weighRows") (param $at i32) (param $end i32) (param $weights i32) (param $by i32)
  (local $weight i32)
  (loop $rows
    (if (i32.lt_u (local.get $at) (local.get $end))
      (then
        (local.set $weight (call $weightOf (local.get $weights) (local.get $at)))
        (i32.store (local.get $weight) (i32.add (i32.load (local.get $weight)) (local.get $by)))
        (local.set $at (i32.add (local.get $at) (i32.const 2)))
        (br $rows)))))

;; The first of the lightest rows, if its weight is 1 or 2, and otherwise −1.
(func (export "rarestRow") (param $at i32) (param $end i32) (param $weights i32) (result i32)
  (local $least i32) (local $weight i32) (local $row i32)
  (local.set $least (i32.const 3))
  (local.set $row (i32.const -1))
  (loop $rows
    (if (i32.lt_u (local.get $at) (local.get $end))
      (then
        (if (i32.lt_u (local.tee $weight (i32.load (call $weightOf (local.get $weights) (local.get $at)))) (local.get $least))
          (then
            (local.set $least (local.get $weight))
            (local.set $row (i32.load16_u (local.get $at)))))
        (local.set $at (i32.add (local.get $at) (i32.const 2)))
        (br $rows))))
  (local.get $row))

;; Replaces each row by its i32 in $numbers.
(func (export "renumberRows") (param $at i32) (param $end i32) (param $numbers i32)
  (loop $rows
    (if (i32.lt_u (local.get $at) (local.get $end))
      (then
        (i32.store16 (local.get $at) (i32.load (call $weightOf (local.get $numbers) (local.get $at))))
        (local.set $at (i32.add (local.get $at) (i32.const 2)))
        (br $rows)))))
