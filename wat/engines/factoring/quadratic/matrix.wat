;; Multiplies the sparse matrix by 64 vectors at once. A 64-bit word has a bit of each vector.

(func $xorInto (param $at i32) (param $word i64)
  (i64.store (local.get $at) (i64.xor (i64.load (local.get $at)) (local.get $word))))

;; The address in $words for the row at $entry.
(func $wordOfRow (param $words i32) (param $entry i32) (result i32)
  (i32.add (local.get $words) (i32.shl (i32.load (local.get $entry)) (i32.const 3))))

;; Adds each of $count columns' words of $v to its rows' words of $out. A column's rows are i32, four at a time, from
;; one of the i32 $bounds up to the next. The columns go in order, so $v may be words of $out that earlier columns add
;; to.
(func (export "scatter") (param $out i32) (param $bounds i32) (param $count i32) (param $v i32)
  (local $entry i32) (local $last i32) (local $word i64)
  (if (i32.eqz (local.get $count)) (then (return)))
  (local.set $entry (i32.load (local.get $bounds)))
  (loop $columns
    (local.set $last (i32.load (local.tee $bounds (i32.add (local.get $bounds) (i32.const 4)))))
    (local.set $word (i64.load (local.get $v)))
    (loop $fours
      (@repeat i 0 4
        (call $xorInto
          (call $wordOfRow (local.get $out) (i32.add (local.get $entry) (i32.const {4 * i}))) (local.get $word)))
      (br_if $fours (i32.lt_u (local.tee $entry (i32.add (local.get $entry) (i32.const 16))) (local.get $last))))
    (local.set $v (i32.add (local.get $v) (i32.const 8)))
    (br_if $columns (local.tee $count (i32.sub (local.get $count) (i32.const 1))))))

;; The transpose of scatter: each column's word of $out becomes the sum of its rows' words of $v, the last column first.
(func (export "gather") (param $out i32) (param $bounds i32) (param $count i32) (param $v i32)
  (local $entry i32) (local $first i32) (local $sum i64)
  (if (i32.eqz (local.get $count)) (then (return)))
  (local.set $entry
    (i32.load (local.tee $bounds (i32.add (local.get $bounds) (i32.shl (local.get $count) (i32.const 2))))))
  (loop $columns
    (local.set $first (i32.load (local.tee $bounds (i32.sub (local.get $bounds) (i32.const 4)))))
    (local.set $sum (i64.const 0))
    (loop $fours
      (local.set $entry (i32.sub (local.get $entry) (i32.const 16)))
      (local.set $sum
        (local.get $sum)
        (@repeat i 0 4
          (i64.xor (i64.load (call $wordOfRow (local.get $v) (i32.add (local.get $entry) (i32.const {4 * i})))))))
      (br_if $fours (i32.gt_u (local.get $entry) (local.get $first))))
    (i64.store
      (i32.add (local.get $out) (i32.shl (local.tee $count (i32.sub (local.get $count) (i32.const 1))) (i32.const 3)))
      (local.get $sum))
    (br_if $columns (local.get $count))))

;; Copies $count words to places that are $pitch bytes apart.
(func (export "spreadWords") (param $out i32) (param $pitch i32) (param $v i32) (param $count i32)
  (if (i32.eqz (local.get $count)) (then (return)))
  (loop $words
    (i64.store (local.get $out) (i64.load (local.get $v)))
    (local.set $v (i32.add (local.get $v) (i32.const 8)))
    (local.set $out (i32.add (local.get $out) (local.get $pitch)))
    (br_if $words (local.tee $count (i32.sub (local.get $count) (i32.const 1))))))
