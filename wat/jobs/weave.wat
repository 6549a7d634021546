;; Weaves the planes of a wheel W into the paper's table of odd numbers. A column of up to 48 planes becomes W / 2 bits.

;; Writes at $out the bits of the stretches in [$at, $end) of $count planes, $pitch bytes apart. A column
;; gives $width bits, so a stretch gives whole bytes. May write sixteen too many.
;; WOVEN_PATTERNS has, for each of a column's six bytes and each value of that byte, the vector of the bits that it
;; sets. The first i64 holds 56 of them and the second the rest, which leaves each room to move up by seven.
(func (export "weaveStretches")
  (param $at i32) (param $end i32) (param $pitch i32) (param $count i32) (param $width i32) (param $out i32)
  (local $row i32) (local $column i64) (local $bit i32) (local $bits v128) (local $begun v128) (local $zero v128)
  (loop $stretches
    (call $transpose (local.get $at) (local.get $pitch) (local.get $count) (local.tee $row (i32.const {DENSE_ROWS})))
    (loop $columns
      (local.set $column (i64.shl (i64.load (local.get $row)) (i64.const 4)))
      (local.set $bits
        (i64x2.shl
          (@repeat byte 0 6
            (v128.load offset={WOVEN_PATTERNS + 16 * 256 * byte}
              (i32.and (i32.wrap_i64 (i64.shr_u (local.get $column) (i64.const {8 * byte}))) (i32.const {16 * 255}))))
          (@repeat byte 1 6 (v128.or))
          (local.get $bit)))
      ;; Joins the two halves, and the byte that the last column began.
      (local.set $bits
        (v128.or (local.get $begun)
          (v128.or
            (i8x16.shuffle (@repeat lane 0 16 {lane + lane / 8 * 8}) (local.get $bits) (local.get $zero))
            (i8x16.shuffle 16 16 16 16 16 16 16 8 9 10 11 12 13 14 15 16 (local.get $bits) (local.get $zero)))))
      (v128.store (local.get $out) (local.get $bits))
      (local.set $bit (i32.add (local.get $bit) (local.get $width)))
      (local.set $out (i32.add (local.get $out) (i32.shr_u (local.get $bit) (i32.const 3))))
      (local.set $begun
        (i8x16.swizzle (local.get $bits)
          (i8x16.replace_lane 0 (v128.const i64x2 -1 -1) (i32.shr_u (local.get $bit) (i32.const 3)))))
      (local.set $bit (i32.and (local.get $bit) (i32.const 7)))
      (br_if $columns
        (i32.lt_u (local.tee $row (i32.add (local.get $row) (i32.const 8))) (i32.const {DENSE_ROWS + 8 * STRETCH}))))
    (br_if $stretches (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const {STRETCH / 8}))) (local.get $end)))))
