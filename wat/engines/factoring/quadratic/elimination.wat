;; Gauss–Jordan elimination over GF(2), on rows of bits.

;; The index of a row's first set bit, or −1 if it has none.
(func $firstOne (param $row i32) (param $pitch i32) (result i32)
  (local $at i32) (local $word i32)
  (loop $words
    (if (local.tee $word (i32.load (i32.add (local.get $row) (local.get $at))))
      (then (return (i32.add (i32.shl (local.get $at) (i32.const 3)) (i32.ctz (local.get $word))))))
    (br_if $words (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 4))) (local.get $pitch))))
  (i32.const -1))

;; Takes each row's first set bit as its pivot, and clears that bit from all other rows. Writes each pivot's index, or
;; −1, as an i32 from $pivots on. The rows are $pitch bytes apart, a multiple of 16. The rows that have the bit are
;; first listed at INTERVAL, without a branch.
(func (export "eliminate") (param $matrix i32) (param $rows i32) (param $pitch i32) (param $pivots i32)
  (local $row i32) (local $end i32) (local $pivot i32) (local $other i32) (local $byte i32) (local $bit i32)
  (local $at i32)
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
          (br_if $others
            (i32.lt_u (local.tee $other (i32.add (local.get $other) (local.get $pitch))) (local.get $end))))
        (loop $sums
          (if (local.get $listed)
            (then
              (local.set $other
                (i32.load offset={INTERVAL} (local.tee $listed (i32.sub (local.get $listed) (i32.const 4)))))
              (local.set $at (i32.and (local.get $byte) (i32.const -16)))
              (loop $vectors
                (v128.store (i32.add (local.get $other) (local.get $at))
                  (v128.xor
                    (v128.load (i32.add (local.get $other) (local.get $at)))
                    (v128.load (i32.add (local.get $row) (local.get $at)))))
                (br_if $vectors (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $pitch))))
              (br $sums))))))
    (local.set $pivots (i32.add (local.get $pivots) (i32.const 4)))
    (local.set $row (i32.add (local.get $row) (local.get $pitch)))
    (br $rows)))
