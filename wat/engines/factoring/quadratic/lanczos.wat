;; The dense products of block Lanczos over GF(2). A block is an array of 64-bit words, and a square is a block of 64.

;; Block $out = block $v with each of its $count words ANDed with $mask.
(func (export "maskWords") (param $out i32) (param $v i32) (param $count i32) (param $mask i64)
  (loop $words
    (i64.store (local.get $out) (i64.and (i64.load (local.get $v)) (local.get $mask)))
    (local.set $v (i32.add (local.get $v) (i32.const 8)))
    (local.set $out (i32.add (local.get $out) (i32.const 8)))
    (br_if $words (local.tee $count (i32.sub (local.get $count) (i32.const 1))))))

;; Eight times the $i-th byte of a word.
(func $byteOf (param $word i64) (param $i i64) (result i32)
  (i32.shl
    (i32.and (i32.wrap_i64 (i64.shr_u (local.get $word) (i64.shl (local.get $i) (i64.const 3)))) (i32.const 255))
    (i32.const 3)))

;; Adds $v·$square to $out, for $count words. A table for each byte holds the sums of its rows of the square.
(func (export "addProduct") (param $out i32) (param $v i32) (param $count i32) (param $square i32)
  (local $value i32) (local $word i64)
  (@repeat i 0 8 (i64.store (i32.const {BYTE_TABLES + 2048 * i}) (i64.const 0)))
  (local.set $value (i32.const 1))
  (loop $values
    (@repeat i 0 8
      (i64.store offset={BYTE_TABLES + 2048 * i} (i32.shl (local.get $value) (i32.const 3))
        (i64.xor
          (i64.load offset={BYTE_TABLES + 2048 * i}
            (i32.shl (i32.and (local.get $value) (i32.sub (local.get $value) (i32.const 1))) (i32.const 3)))
          (i64.load offset={64 * i}
            (i32.add (local.get $square) (i32.shl (i32.ctz (local.get $value)) (i32.const 3)))))))
    (br_if $values (i32.lt_u (local.tee $value (i32.add (local.get $value) (i32.const 1))) (i32.const 256))))
  (loop $words
    (local.set $word (i64.load (local.get $v)))
    (i64.store (local.get $out)
      (i64.load (local.get $out))
      (@repeat i 0 8
        (i64.xor (i64.load offset={BYTE_TABLES + 2048 * i} (call $byteOf (local.get $word) (i64.const {i}))))))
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
      (call $xorInto
        (i32.add (call $byteOf (local.get $word) (i64.const {i})) (i32.const {BYTE_TABLES + 2048 * i}))
        (local.get $other)))
    (local.set $v (i32.add (local.get $v) (i32.const 8)))
    (local.set $w (i32.add (local.get $w) (i32.const 8)))
    (br_if $words (local.tee $count (i32.sub (local.get $count) (i32.const 1)))))
  ;; From the top down, a value's word goes to the row of its lowest bit, and to the value without that bit.
  (local.set $value (i32.const 255))
  (loop $values
    (@repeat i 0 8
      (local.set $word (i64.load offset={BYTE_TABLES + 2048 * i} (i32.shl (local.get $value) (i32.const 3))))
      (call $xorInto
        (i32.add (i32.add (local.get $out) (i32.const {64 * i})) (i32.shl (i32.ctz (local.get $value)) (i32.const 3)))
        (local.get $word))
      (call $xorInto
        (i32.add (i32.shl (i32.and (local.get $value) (i32.sub (local.get $value) (i32.const 1))) (i32.const 3))
          (i32.const {BYTE_TABLES + 2048 * i}))
        (local.get $word)))
    (br_if $values (local.tee $value (i32.sub (local.get $value) (i32.const 1))))))

;; The address of the $k-th row in the order of elimination. While a square is inverted, each row lies at BYTE_TABLES as
;; its own word and then the inverse's. The order follows the rows, as bytes.
(func $rowInOrder (param $k i32) (result i32)
  (i32.add (i32.const {BYTE_TABLES}) (i32.shl (i32.load8_u offset={BYTE_TABLES + 1024} (local.get $k)) (i32.const 4))))

;; The first row from the $k-th on whose word at $half, 0 or 8, has the $bit; or 0.
(func $rowWith (param $k i32) (param $half i32) (param $bit i64) (result i32)
  (local $row i32)
  (loop $rows
    (if
      (i64.ne
        (i64.and
          (i64.load (i32.add (local.tee $row (call $rowInOrder (local.get $k))) (local.get $half))) (local.get $bit))
        (i64.const 0))
      (then (return (local.get $row))))
    (br_if $rows (i32.lt_u (local.tee $k (i32.add (local.get $k) (i32.const 1))) (i32.const 64))))
  (i32.const 0))

;; Inverts the $square in place, on as many places as it can, and returns their mask. The others' rows become zero.
;; Those that are not in the mask $before are tried first.
(func (export "invertPart") (param $square i32) (param $before i64) (result i64)
  (local $k i32) (local $rest i64) (local $bit i64) (local $places i64) (local $half i32) (local $row i32)
  (local $other i32)
  (local $pivot v128)
  (local.set $rest (i64.xor (local.get $before) (i64.const -1)))
  (loop $ordered
    (if (i64.eqz (local.get $rest)) (then (local.set $rest (local.get $before))))
    (i64.store8 offset={BYTE_TABLES + 1024} (local.get $k) (i64.ctz (local.get $rest)))
    (local.set $rest (i64.and (local.get $rest) (i64.sub (local.get $rest) (i64.const 1))))
    (i64.store offset={BYTE_TABLES} (local.tee $row (i32.shl (local.get $k) (i32.const 4)))
      (i64.load (i32.add (local.get $square) (i32.shl (local.get $k) (i32.const 3)))))
    (i64.store offset={BYTE_TABLES + 8} (local.get $row) (i64.shl (i64.const 1) (i64.extend_i32_u (local.get $k))))
    (br_if $ordered (local.tee $k (i32.and (i32.add (local.get $k) (i32.const 1)) (i32.const 63)))))
  (loop $steps
    (local.set $bit (i64.shl (i64.const 1) (i64.load8_u offset={BYTE_TABLES + 1024} (local.get $k))))
    (local.set $half (select (i32.const 0) (i32.const 8) (call $rowWith (local.get $k) (i32.const 0) (local.get $bit))))
    (local.set $pivot (v128.load (local.tee $row (call $rowInOrder (local.get $k)))))
    (if
      (i32.and
        (i32.ne (local.tee $other (call $rowWith (local.get $k) (local.get $half) (local.get $bit))) (local.get $row))
          (i32.ne (local.get $other) (i32.const 0)))
      (then (local.set $pivot (v128.xor (local.get $pivot) (v128.load (local.get $other))))))
    (local.set $other (i32.const {BYTE_TABLES}))
    (loop $rows
      (v128.store (local.get $other)
        (v128.xor (v128.load (local.get $other))
          (v128.and (local.get $pivot)
            (i32x4.splat
              (i32.sub
                (i64.eqz (i64.and (i64.load (i32.add (local.get $other) (local.get $half))) (local.get $bit)))
                (i32.const 1))))))
      (br_if $rows
        (i32.lt_u (local.tee $other (i32.add (local.get $other) (i32.const 16))) (i32.const {BYTE_TABLES + 1024}))))
    (v128.store (local.get $row) (select (v128.const i64x2 0 0) (local.get $pivot) (local.get $half)))
    (local.set $places (i64.or (local.get $places) (select (i64.const 0) (local.get $bit) (local.get $half))))
    (br_if $steps (local.tee $k (i32.and (i32.add (local.get $k) (i32.const 1)) (i32.const 63)))))
  (loop $copied
    (i64.store
      (i32.add (local.get $square) (local.get $k))
      (i64.load offset={BYTE_TABLES + 8} (i32.shl (local.get $k) (i32.const 1))))
    (br_if $copied (i32.lt_u (local.tee $k (i32.add (local.get $k) (i32.const 8))) (i32.const 512))))
  (local.get $places))
