;; From planes to ascending order. A stretch of 128 columns is transposed, sixteen planes at a time, into
;; one row of bits for each column, and the rows are read in turn.

;; Writes $first + $period·c + $residues[i] as an f64 from $out on, in ascending order, for each clear bit
;; of column c and plane i in the stretch at $at. Returns the end of what it wrote, and may write 4 values
;; past that. $residues is an f64 array, readable to one past a multiple of 64 planes.
(func (export "gather")
  (param $at i32) (param $pitch i32) (param $count i32) (param $rows i32) (param $residues i32)
  (param $first f64) (param $period f64) (param $out i32) (result i32)
  (local $row i32) (local $word i32) (local $plane i32) (local $bits i64) (local $end i32) (local $values i32)
  (call $transpose (local.get $at) (local.get $pitch) (local.get $count) (local.get $rows))
  (local.set $row (local.get $rows))
  (loop $columns
    (local.set $word (local.get $row))
    (local.set $plane (i32.const 0))
    (loop $words
      (local.set $bits
        (i64.and
          (i64.xor (i64.load (local.get $word)) (i64.const -1))
          (call $lowBits (i32.sub (local.get $count) (local.get $plane)))))
      (local.set $values (i32.add (local.get $residues) (i32.shl (local.get $plane) (i32.const 3))))
      (local.set $end (i32.add (local.get $out) (i32.shl (i32.wrap_i64 (i64.popcnt (local.get $bits))) (i32.const 3))))
      (loop $four
        (@repeat i 0 4
          (f64.store offset={8 * i} (local.get $out)
            (f64.add (local.get $first)
              (f64.load
                (i32.add (local.get $values) (i32.shl (i32.wrap_i64 (i64.ctz (local.get $bits))) (i32.const 3))))))
          (local.set $bits (i64.and (local.get $bits) (i64.sub (local.get $bits) (i64.const 1)))))
        (local.set $out (i32.add (local.get $out) (i32.const 32)))
        (br_if $four (i32.lt_u (local.get $out) (local.get $end))))
      (local.set $out (local.get $end))
      (local.set $word (i32.add (local.get $word) (i32.const {8 * STRETCH})))
      (local.set $plane (i32.add (local.get $plane) (i32.const 64)))
      (br_if $words (i32.lt_u (local.get $plane) (local.get $count))))
    (local.set $first (f64.add (local.get $first) (local.get $period)))
    (local.set $row (i32.add (local.get $row) (i32.const 8)))
    (br_if $columns (i32.lt_u (local.get $row) (i32.add (local.get $rows) (i32.const {8 * STRETCH})))))
  (local.get $out))
