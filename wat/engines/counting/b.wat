;; Gourdon's term B: the sum of π(x / p). The sieve's table of the wheel 210 is turned into an index, with a row of 64
;; bits for each column. A row's low 48 bits are its planes, set for a prime. Its high 16 bits count the primes before
;; it in its stretch of columns. Each stretch also has an i32 that counts the primes before the stretch.

;; Writes the rows of the stretches in [$at, $end) from $row on, and their counts from $base on, going on from $count.
;; Returns the count at the end.
(func (export "indexRows") (param $at i32) (param $end i32) (param $pitch i32) (param $row i32) (param $base i32)
  (param $count i32) (result i32)
  (local $stop i32) (local $bits i64) (local $near i64)
  (loop $stretches
    (call $transpose (local.get $at) (local.get $pitch) (i32.const 48) (local.get $row))
    (i32.store (local.get $base) (local.get $count))
    (local.set $near (i64.const 0))
    (local.set $stop (i32.add (local.get $row) (i32.const {8 * STRETCH})))
    (loop $rows
      (local.set $bits (i64.and (i64.xor (i64.load (local.get $row)) (i64.const -1)) (i64.const {(1 << 48) - 1})))
      (i64.store (local.get $row) (i64.or (local.get $bits) (i64.shl (local.get $near) (i64.const 48))))
      (local.set $near (i64.add (local.get $near) (i64.popcnt (local.get $bits))))
      (br_if $rows (i32.lt_u (local.tee $row (i32.add (local.get $row) (i32.const 8))) (local.get $stop))))
    (local.set $count (i32.add (local.get $count) (i32.wrap_i64 (local.get $near))))
    (local.set $base (i32.add (local.get $base) (i32.const 4)))
    (br_if $stretches (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const {STRETCH / 8}))) (local.get $end))))
  (local.get $count))

;; ⌊x / $p⌋ − $low, where x is about $real, and its low 64 bits are $x.
(func $nearQuotient (param $p f64) (param $real f64) (param $x i64) (param $low i64) (result i32)
  (local $u i64)
  (local.set $u (i64.trunc_sat_f64_s (f64.nearest (f64.div (local.get $real) (local.get $p)))))
  (i32.sub (i32.wrap_i64 (i64.sub (local.get $u) (local.get $low)))
    (i64.lt_s (i64.sub (local.get $x) (i64.mul (local.get $u) (i64.trunc_sat_f64_s (local.get $p)))) (i64.const 0))))

;; The sum, over the f64 p in [$value, $end), of the primes from the table's start $low up to ⌊x / p⌋. x is about $real,
;; and its low 64 bits are $x. $planesUpTo has a byte for each residue: how many planes are not past it.
(func (export "sumRows") (param $value i32) (param $end i32) (param $real f64) (param $x i64) (param $low i64)
  (param $rows i32) (param $bases i32) (param $planesUpTo i32) (result i64)
  (local $near i32) (local $column i32) (local $row i64) (local $sum i64)
  (loop $primes
    (local.set $near
      (call $nearQuotient (f64.load (local.get $value)) (local.get $real) (local.get $x) (local.get $low)))
    (local.set $column (i32.div_u (local.get $near) (i32.const 210)))
    (local.set $row (i64.load (i32.add (local.get $rows) (i32.shl (local.get $column) (i32.const 3)))))
    (local.set $sum
      (i64.add
        (i64.add (local.get $sum)
          (i64.load32_u
            (i32.add (local.get $bases) (i32.shl (i32.div_u (local.get $column) (i32.const {STRETCH})) (i32.const 2)))))
        (i64.add (i64.shr_u (local.get $row) (i64.const 48))
          (i64.popcnt
            (i64.and (local.get $row)
              (i64.sub
                (i64.shl
                  (i64.const 1)
                  (i64.load8_u (i32.add (local.get $planesUpTo) (i32.rem_u (local.get $near) (i32.const 210)))))
                (i64.const 1)))))))
    (br_if $primes (i32.lt_u (local.tee $value (i32.add (local.get $value) (i32.const 8))) (local.get $end))))
  (local.get $sum))
