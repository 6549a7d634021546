;; Linear algebra over GF(2): elimination on rows of bits, and the products of block Lanczos on words of 64.

;; The place of a row's first one, or −1.
(func $firstOne (param $row i32) (param $pitch i32) (result i32)
  (local $at i32) (local $word i32)
  (loop $words
    (if (local.tee $word (i32.load (i32.add (local.get $row) (local.get $at))))
      (then (return (i32.add (i32.shl (local.get $at) (i32.const 3)) (i32.ctz (local.get $word))))))
    (br_if $words (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 4))) (local.get $pitch))))
  (i32.const -1))

;; Clears each row's first one from all the other rows, and writes its place, or −1, as i32 from $pivots on.
;; The $pitch of the rows is a multiple of 16. Those that have the one are first listed at INTERVAL, without a branch.
(func (export "eliminate") (param $matrix i32) (param $rows i32) (param $pitch i32) (param $pivots i32)
  (local $row i32) (local $end i32) (local $pivot i32) (local $other i32) (local $byte i32) (local $bit i32) (local $at i32)
  (local $listed i32)
  (local.set $row (local.get $matrix))
  (local.set $end (i32.add (local.get $matrix) (i32.mul (local.get $rows) (local.get $pitch))))
  (loop $rows
    (if (i32.ge_u (local.get $row) (local.get $end)) (then (return)))
    (i32.store (local.get $pivots) (local.tee $pivot (call $firstOne (local.get $row) (local.get $pitch))))
    (if (i32.ge_s (local.get $pivot) (i32.const 0))
      (then
        (local.set $byte (i32.shr_u (local.get $pivot) (i32.const 3)))
        (local.set $bit (i32.and (local.get $pivot) (i32.const 7)))
        (local.set $other (local.get $matrix))
        (loop $others
          (i32.store offset={INTERVAL} (local.get $listed) (local.get $other))
          (local.set $listed
            (i32.add (local.get $listed)
              (i32.shl
                (i32.and (i32.ne (local.get $other) (local.get $row))
                  (i32.shr_u (i32.load8_u (i32.add (local.get $other) (local.get $byte))) (local.get $bit)))
                (i32.const 2))))
          (br_if $others (i32.lt_u (local.tee $other (i32.add (local.get $other) (local.get $pitch))) (local.get $end))))
        (loop $sums
          (if (local.get $listed)
            (then
              (local.set $other (i32.load offset={INTERVAL} (local.tee $listed (i32.sub (local.get $listed) (i32.const 4)))))
              (local.set $at (i32.and (local.get $byte) (i32.const -16)))
              (loop $vectors
                (v128.store (i32.add (local.get $other) (local.get $at))
                  (v128.xor (v128.load (i32.add (local.get $other) (local.get $at))) (v128.load (i32.add (local.get $row) (local.get $at)))))
                (br_if $vectors (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $pitch))))
              (br $sums))))))
    (local.set $pivots (i32.add (local.get $pivots) (i32.const 4)))
    (local.set $row (i32.add (local.get $row) (local.get $pitch)))
    (br $rows)))

(func $xorInto (param $at i32) (param $word i64)
  (i64.store (local.get $at) (i64.xor (i64.load (local.get $at)) (local.get $word))))

;; The word for the $i-th of four rows of 16 bits.
(func $wordOfRow (param $words i32) (param $rows i64) (param $i i64) (result i32)
  (i32.add (local.get $words)
    (i32.shl (i32.and (i32.wrap_i64 (i64.shr_u (local.get $rows) (i64.shl (local.get $i) (i64.const 4)))) (i32.const 0xffff))
      (i32.const 3))))

;; The rows of all the columns lie one after another from $entry on, as u16, four or more at a time. A column in
;; [$column, $end) is the address where its own end. Adds B·$v to $out.
(func (export "scatter") (param $out i32) (param $entry i32) (param $column i32) (param $end i32) (param $v i32)
  (local $last i32) (local $word i64) (local $rows i64)
  (loop $columns
    (local.set $last (i32.load (local.get $column)))
    (local.set $word (i64.load (local.get $v)))
    (loop $fours
      (local.set $rows (i64.load (local.get $entry)))
      (@repeat i 0 4 (call $xorInto (call $wordOfRow (local.get $out) (local.get $rows) (i64.const {i})) (local.get $word)))
      (br_if $fours (i32.lt_u (local.tee $entry (i32.add (local.get $entry) (i32.const 8))) (local.get $last))))
    (local.set $v (i32.add (local.get $v) (i32.const 8)))
    (br_if $columns (i32.lt_u (local.tee $column (i32.add (local.get $column) (i32.const 4))) (local.get $end)))))

;; $out = Bᵀ·$v.
(func (export "gather") (param $out i32) (param $entry i32) (param $column i32) (param $end i32) (param $v i32)
  (local $last i32) (local $sum i64) (local $rows i64)
  (loop $columns
    (local.set $last (i32.load (local.get $column)))
    (local.set $sum (i64.const 0))
    (loop $fours
      (local.set $rows (i64.load (local.get $entry)))
      (local.set $sum
        (local.get $sum)
        (@repeat i 0 4 (i64.xor (i64.load (call $wordOfRow (local.get $v) (local.get $rows) (i64.const {i}))))))
      (br_if $fours (i32.lt_u (local.tee $entry (i32.add (local.get $entry) (i32.const 8))) (local.get $last))))
    (i64.store (local.get $out) (local.get $sum))
    (local.set $out (i32.add (local.get $out) (i32.const 8)))
    (br_if $columns (i32.lt_u (local.tee $column (i32.add (local.get $column) (i32.const 4))) (local.get $end)))))

(func (export "maskWords") (param $out i32) (param $v i32) (param $count i32) (param $mask i64)
  (loop $words
    (i64.store (local.get $out) (i64.and (i64.load (local.get $v)) (local.get $mask)))
    (local.set $v (i32.add (local.get $v) (i32.const 8)))
    (local.set $out (i32.add (local.get $out) (i32.const 8)))
    (br_if $words (local.tee $count (i32.sub (local.get $count) (i32.const 1))))))

;; Eight times the $i-th byte of a word.
(func $byteOf (param $word i64) (param $i i64) (result i32)
  (i32.shl (i32.and (i32.wrap_i64 (i64.shr_u (local.get $word) (i64.shl (local.get $i) (i64.const 3)))) (i32.const 255)) (i32.const 3)))

;; Adds $v·$square to $out, for $count words. A table for each byte holds the sums of its rows of the square.
(func (export "addProduct") (param $out i32) (param $v i32) (param $count i32) (param $square i32)
  (local $value i32) (local $word i64)
  (@repeat i 0 8 (i64.store (i32.const {BYTE_TABLES + 2048 * i}) (i64.const 0)))
  (local.set $value (i32.const 1))
  (loop $values
    (@repeat i 0 8
      (i64.store offset={BYTE_TABLES + 2048 * i} (i32.shl (local.get $value) (i32.const 3))
        (i64.xor
          (i64.load offset={BYTE_TABLES + 2048 * i} (i32.shl (i32.and (local.get $value) (i32.sub (local.get $value) (i32.const 1))) (i32.const 3)))
          (i64.load offset={64 * i} (i32.add (local.get $square) (i32.shl (i32.ctz (local.get $value)) (i32.const 3)))))))
    (br_if $values (i32.lt_u (local.tee $value (i32.add (local.get $value) (i32.const 1))) (i32.const 256))))
  (loop $words
    (local.set $word (i64.load (local.get $v)))
    (i64.store (local.get $out)
      (i64.load (local.get $out))
      (@repeat i 0 8 (i64.xor (i64.load offset={BYTE_TABLES + 2048 * i} (call $byteOf (local.get $word) (i64.const {i}))))))
    (local.set $v (i32.add (local.get $v) (i32.const 8)))
    (local.set $out (i32.add (local.get $out) (i32.const 8)))
    (br_if $words (local.tee $count (i32.sub (local.get $count) (i32.const 1))))))

;; The square $out = $vᵀ·$w, for $count words. Each word of $w is added to a table for each byte of $v's.
(func (export "innerProduct") (param $out i32) (param $v i32) (param $w i32) (param $count i32)
  (local $value i32) (local $word i64) (local $other i64)
  (memory.fill (i32.const {BYTE_TABLES}) (i32.const 0) (i32.const {8 * 2048}))
  (memory.fill (local.get $out) (i32.const 0) (i32.const {8 * 64}))
  (loop $words
    (local.set $word (i64.load (local.get $v)))
    (local.set $other (i64.load (local.get $w)))
    (@repeat i 0 8
      (call $xorInto (i32.add (call $byteOf (local.get $word) (i64.const {i})) (i32.const {BYTE_TABLES + 2048 * i})) (local.get $other)))
    (local.set $v (i32.add (local.get $v) (i32.const 8)))
    (local.set $w (i32.add (local.get $w) (i32.const 8)))
    (br_if $words (local.tee $count (i32.sub (local.get $count) (i32.const 1)))))
  ;; From the top down, a value's word goes to the row of its lowest bit, and to the value without that bit.
  (local.set $value (i32.const 255))
  (loop $values
    (@repeat i 0 8
      (local.set $word (i64.load offset={BYTE_TABLES + 2048 * i} (i32.shl (local.get $value) (i32.const 3))))
      (call $xorInto (i32.add (i32.add (local.get $out) (i32.const {64 * i})) (i32.shl (i32.ctz (local.get $value)) (i32.const 3)))
        (local.get $word))
      (call $xorInto
        (i32.add (i32.shl (i32.and (local.get $value) (i32.sub (local.get $value) (i32.const 1))) (i32.const 3))
          (i32.const {BYTE_TABLES + 2048 * i}))
        (local.get $word)))
    (br_if $values (local.tee $value (i32.sub (local.get $value) (i32.const 1))))))
