;; Reduces the sieved bits of a plane to counts and sums. A bit is clear at a solution. The kernels that take a list
;; want the i32 places j of at most 4096 bits, as takePrimes writes them.
(module
  (import "env" "memory" (memory 1))
  (@include "wasm/bits.wat")

  ;; Adds the solutions among the $bits at $at to the cells from $cell on. A cell is two f64: the first candidate after
  ;; it, and its count. Bit j is the candidate $first + $wheel·j. The last cell must lie beyond them all.
  (func (export "countCells") (param $at i32) (param $bits i32) (param $first f64) (param $wheel f64) (param $cell i32)
    (local $bit i32) (local $word i32) (local $end i32) (local $set i64) (local $before i32) (local $upTo i32)
    (local.set $word (local.get $at))
    (loop $cells
      (local.set $bit
        (i32.trunc_sat_f64_u (f64.ceil (f64.div (f64.sub (f64.load (local.get $cell)) (local.get $first)) (local.get $wheel)))))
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
              (i64.popcnt (i64.and (i64.load (local.get $end)) (call $lowBits (i32.and (local.get $bit) (i32.const 63)))))))))
      (f64.store offset=8 (local.get $cell)
        (f64.add (f64.load offset=8 (local.get $cell)) (f64.convert_i32_s (i32.sub (local.get $upTo) (local.get $before)))))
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
          (i8x16.add (local.get $count{bit}) (v128.andnot (local.get $ones) (i16x8.shr_u (local.get $bits) (i32.const {bit}))))))
      (br_if $rows (i32.lt_u (local.tee $at (i32.add (local.get $at) (local.get $period))) (local.get $end))))
    (@repeat bit 0 8 (v128.store offset={16 * bit} (local.get $out) (local.get $count{bit}))))

  ;; The number of solutions in the words of [$at, $end), and the sum of their places. Each mask has the bits whose places
  ;; have one binary digit.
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
                  (i64.xor (i64.div_u (i64.const -1) (i64.add (i64.shl (i64.const 1) (i64.const {1 << digit})) (i64.const 1)))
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
    (@repeat k 0 4 (local.get $sum{k})))

  ;; The f64 nearest to $first + $stride·j, for the j at $at.
  (func $numberAt (param $at i32) (param $first i64) (param $stride i64) (result f64)
    (f64.convert_i64_s (i64.add (local.get $first) (i64.mul (local.get $stride) (i64.load32_u (local.get $at))))))

  ;; The integer nearest to an f64 below 2^51 in size.
  (func $nearest (param $real f64) (result i64)
    (i64.sub (i64.reinterpret_f64 (f64.add (local.get $real) (f64.const 0x1.8p52))) (i64.const 0x4338000000000000)))

  ;; The exact sum of the f64 quotients $scale / n over the list, as its integers and its units of 2^−50. Each quotient
  ;; must lie from 8 to 2^50.
  (func (export "sumReciprocals") (param $at i32) (param $end i32) (param $first i64) (param $stride i64) (param $scale f64)
    (result i64 i64)
    (local $quotient f64) (local $whole i64) (local $high i64) (local $low i64)
    (loop $places
      (local.set $quotient (f64.div (local.get $scale) (call $numberAt (local.get $at) (local.get $first) (local.get $stride))))
      (local.set $high (i64.add (local.get $high) (local.tee $whole (call $nearest (local.get $quotient)))))
      (local.set $low
        (i64.add (local.get $low)
          (call $nearest
            (f64.mul (f64.sub (local.get $quotient) (f64.convert_i64_s (local.get $whole))) (f64.const 0x1p50)))))
      (br_if $places (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 4))) (local.get $end))))
    (local.get $high)
    (local.get $low))

  ;; The sums over the list of each n's binary exponent, and of the logarithm of its mantissa in units of 2^−51. For each
  ;; c = 1 + i / 1024, the $table has the f64 1 / c and the i64 logarithm. A series takes the mantissa on from there.
  (func (export "sumLogs") (param $at i32) (param $end i32) (param $first i64) (param $stride i64) (param $table i32)
    (result i64 i64)
    (local $bits i64) (local $entry i32) (local $z f64) (local $square f64) (local $exponents i64) (local $logs i64)
    (loop $places
      (local.set $bits (i64.reinterpret_f64 (call $numberAt (local.get $at) (local.get $first) (local.get $stride))))
      (local.set $exponents
        (i64.add (local.get $exponents) (i64.sub (i64.shr_u (local.get $bits) (i64.const 52)) (i64.const 1023))))
      (local.set $entry
        (i32.add (local.get $table) (i32.and (i32.wrap_i64 (i64.shr_u (local.get $bits) (i64.const 38))) (i32.const {1023 * 16}))))
      (local.set $z
        (f64.mul (f64.convert_i64_s (i64.and (local.get $bits) (i64.const {(1 << 42) - 1})))
          (f64.load (local.get $entry))))
      ;; Here z is in units of 2^−52, and the series is for 2^51·ln(1 + z).
      (local.set $square (f64.mul (local.get $z) (local.get $z)))
      (local.set $logs
        (i64.add (i64.add (local.get $logs) (i64.load offset=8 (local.get $entry)))
          (call $nearest
            (f64.add (f64.mul (local.get $z) (f64.const 0.5))
              (f64.mul (local.get $square)
                (f64.add
                  (f64.add (f64.const -0x1p-54) (f64.mul (local.get $z) (f64.const 0x1.5555555555555p-107)))
                  (f64.mul (local.get $square)
                    (f64.add (f64.const -0x1p-159) (f64.mul (local.get $z) (f64.const 0x1.999999999999ap-212))))))))))
      (br_if $places (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 4))) (local.get $end))))
    (local.get $exponents)
    (local.get $logs))

  ;; Tallies the gaps that end at the f64 primes in [$at, $end), after the prime $last. Each size has two f64 in the
  ;; $sizes: its count, and the prime at which it first starts. A gap of $most or more counts as one of $most.
  (func (export "countGaps") (param $at i32) (param $end i32) (param $last f64) (param $sizes i32) (param $most i32)
    (local $prime f64) (local $gap i32) (local $count f64)
    (loop $primes
      (local.set $gap (i32.trunc_sat_f64_s (f64.sub (local.tee $prime (f64.load (local.get $at))) (local.get $last))))
      (local.set $gap
        (i32.add (local.get $sizes)
          (i32.shl (select (local.get $gap) (local.get $most) (i32.lt_u (local.get $gap) (local.get $most))) (i32.const 4))))
      (if (f64.eq (local.tee $count (f64.load (local.get $gap))) (f64.const 0))
        (then (f64.store offset=8 (local.get $gap) (local.get $last))))
      (f64.store (local.get $gap) (f64.add (local.get $count) (f64.const 1)))
      (local.set $last (local.get $prime))
      (br_if $primes (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 8))) (local.get $end))))))
