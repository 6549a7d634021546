;; Reduces the sieved bits of a plane to counts and sums. A bit is clear at a solution. The kernels that take a list
;; want the i32 places j of at most 4096 bits, as takePrimes writes them.
(module
  (import "env" "memory" (memory 1))
  (@include "foundation/wasm/bits.wat")
  (@include "foundation/wasm/vectors.wat")
  (@include "engines/jobs/tally/real_sums.wat")

  ;; Adds the solutions among the $bits at $at to the cells from $cell on. A cell is two f64: the first candidate after
  ;; it, and its count. Bit j is the candidate $first + $wheel·j. The last cell must lie beyond them all.
  (func (export "countCells") (param $at i32) (param $bits i32) (param $first f64) (param $wheel f64) (param $cell i32)
    (local $bit i32) (local $word i32) (local $end i32) (local $set i64) (local $before i32) (local $upTo i32)
    (local.set $word (local.get $at))
    (loop $cells
      (local.set $bit
        (i32.trunc_sat_f64_u
          (f64.ceil (f64.div (f64.sub (f64.load (local.get $cell)) (local.get $first)) (local.get $wheel)))))
      (local.set $bit (select (local.get $bit) (local.get $bits) (i32.lt_u (local.get $bit) (local.get $bits))))
      (local.set $end (i32.add (local.get $at) (i32.shl (i32.shr_u (local.get $bit) (i32.const 6)) (i32.const 3))))
      (loop $words
        (if (i32.lt_u (local.get $word) (local.get $end))
          (then
            (local.set $set (i64.add (local.get $set) (i64.popcnt (i64.load (local.get $word)))))
            (local.set $word (i32.add (local.get $word) (i32.const 8)))
            (br $words))))
      (local.set $upTo
        (i32.sub (local.get $bit)
          (i32.wrap_i64
            (i64.add (local.get $set)
              (i64.popcnt
                (i64.and (i64.load (local.get $end)) (call $lowBits (i32.and (local.get $bit) (i32.const 63)))))))))
      (f64.store offset=8 (local.get $cell)
        (f64.add (f64.load offset=8 (local.get $cell))
          (f64.convert_i32_s (i32.sub (local.get $upTo) (local.get $before)))))
      (local.set $before (local.get $upTo))
      (local.set $cell (i32.add (local.get $cell) (i32.const 16)))
      (br_if $cells (i32.lt_u (local.get $bit) (local.get $bits)))))

  ;; For the vector at $at and those every $period bytes after it, before $end and at most 255: counts the solutions at
  ;; each bit. Byte 16·b + i at $out gets the count for bit b of byte i.
  (func (export "countPlaces") (param $at i32) (param $end i32) (param $period i32) (param $out i32)
    (local $bits v128) (local $ones v128)
    (@repeat bit 0 8 (local $count{bit} v128))
    (local.set $ones (i8x16.splat (i32.const 1)))
    (loop $rows
      (local.set $bits (v128.load (local.get $at)))
      (@repeat bit 0 8
        (local.set $count{bit}
          (i8x16.add (local.get $count{bit})
            (v128.andnot (local.get $ones) (i16x8.shr_u (local.get $bits) (i32.const {bit}))))))
      (br_if $rows (i32.lt_u (local.tee $at (i32.add (local.get $at) (local.get $period))) (local.get $end))))
    (@repeat bit 0 8 (v128.store offset={16 * bit} (local.get $out) (local.get $count{bit}))))

  ;; The number of solutions in the words of [$at, $end), and the sum of their places. Each mask has the bits whose
  ;; places have one binary digit.
  (func (export "sumPlaces") (param $at i32) (param $end i32) (result i64 i64)
    (local $word i64) (local $count i64) (local $sum i64) (local $before i64) (local $words i64)
    (local.set $words (i64.extend_i32_u (i32.shr_u (i32.sub (local.get $end) (local.get $at)) (i32.const 3))))
    (loop $words
      (local.set $word (i64.xor (i64.load (local.get $at)) (i64.const -1)))
      (local.set $count (i64.add (local.get $count) (i64.popcnt (local.get $word))))
      (local.set $before (i64.add (local.get $before) (local.get $count)))
      (@repeat digit 0 6
        (local.set $sum
          (i64.add (local.get $sum)
            (i64.shl
              (i64.popcnt
                (i64.and (local.get $word)
                  (i64.xor
                    (i64.div_u (i64.const -1) (i64.add (i64.shl (i64.const 1) (i64.const {1 << digit})) (i64.const 1)))
                    (i64.const -1))))
              (i64.const {digit})))))
      (br_if $words (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 8))) (local.get $end))))
    (local.get $count)
    (i64.add (local.get $sum)
      (i64.shl (i64.sub (i64.mul (local.get $words) (local.get $count)) (local.get $before)) (i64.const 6))))

  ;; The sums of j, j², j³ and j⁴ over the list in [$at, $end).
  (func (export "sumPowers") (param $at i32) (param $end i32) (result i64 i64 i64 i64)
    (local $j i64) (local $power i64)
    (@repeat k 0 4 (local $sum{k} i64))
    (loop $places
      (local.set $power (local.tee $j (i64.load32_u (local.get $at))))
      (@repeat k 0 4
        (local.set $sum{k} (i64.add (local.get $sum{k}) (local.get $power)))
        (local.set $power (i64.mul (local.get $power) (local.get $j))))
      (br_if $places (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 4))) (local.get $end))))
    (@repeat k 0 4 (local.get $sum{k}))))
