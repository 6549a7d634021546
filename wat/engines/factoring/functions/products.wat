;; Sieves φ or σ_k, with a cell of two i64 for each number: the product of its odd prime powers up to the depth, and the
;; function's value at that product. What that and the twos leave of the number is 1 or a prime. Pairs are those of
;; range.wat. Every value must be below 2^64.

;; The function's value at a prime p is p^$order + $shift: k and 1 for σ_k, and 1 and −1 for φ.
(global $order (mut i32) (i32.const 0))
(global $shift (mut i64) (i64.const 0))

(func (export "useFunction") (param $order i32) (param $shift i64)
  (global.set $order (local.get $order))
  (global.set $shift (local.get $shift)))

(func $toOrder (param $p i64) (result i64)
  (local $left i32) (local $power i64)
  (local.set $left (global.get $order))
  (local.set $power (select (local.get $p) (i64.const 1) (local.get $left)))
  (loop $factors
    (if (i32.gt_s (local.tee $left (i32.sub (local.get $left) (i32.const 1))) (i32.const 0))
      (then
        (local.set $power (i64.mul (local.get $power) (local.get $p)))
        (br $factors))))
  (local.get $power))

(func $cellAt (param $cells i32) (param $q i32) (result i32)
  (i32.add (local.get $cells) (i32.mul (local.get $q) (i32.const {CELL_SIZE}))))

;; Multiplies the $length cells from $cells on by each prime of the pairs in [$pair, $end) that hits them.
(func (export "multiplyCells") (param $pair i32) (param $end i32) (param $cells i32) (param $length i32)
  (local $q i32) (local $p i32) (local $cell i32) (local $value i64)
  (loop $pairs
    (if (i32.ge_u (local.get $pair) (local.get $end)) (then (return)))
    (if (i32.lt_u (local.tee $q (i32.load (local.get $pair))) (local.get $length))
      (then
        (local.set $p (i32.load offset=4 (local.get $pair)))
        (local.set $value (i64.add (call $toOrder (i64.extend_i32_u (local.get $p))) (global.get $shift)))
        (loop $hits
          (local.set $cell (call $cellAt (local.get $cells) (local.get $q)))
          (i64.store (local.get $cell) (i64.mul (i64.load (local.get $cell)) (i64.extend_i32_u (local.get $p))))
          (i64.store offset=8 (local.get $cell) (i64.mul (i64.load offset=8 (local.get $cell)) (local.get $value)))
          (br_if $hits (i32.lt_u (local.tee $q (i32.add (local.get $q) (local.get $p))) (local.get $length))))))
    (i32.store (local.get $pair) (i32.sub (local.get $q) (local.get $length)))
    (local.set $pair (i32.add (local.get $pair) (i32.const {PAIR_SIZE})))
    (br $pairs)))

;; The same for the powers in [$power, $end), each of which must come after the lower powers of its prime. From one
;; power to the next, φ gains a factor p, and σ_k is multiplied by p^k and gains 1.
(func (export "raiseCells") (param $power i32) (param $end i32) (param $cells i32) (param $length i32)
  (local $q i32) (local $cell i32) (local $exponent i32) (local $p i64) (local $before i64) (local $after i64)
  (loop $powers
    (if (i32.ge_u (local.get $power) (local.get $end)) (then (return)))
    (if (i32.lt_u (local.tee $q (i32.load (local.get $power))) (local.get $length))
      (then
        (local.set $p (i64.load32_u offset={POWER_PRIME} (local.get $power)))
        (local.set $exponent (i32.load offset={POWER_EXPONENT} (local.get $power)))
        (local.set $after (i64.add (call $toOrder (local.get $p)) (global.get $shift)))
        (loop $exponents
          (local.set $after
            (i64.add (i64.mul (local.tee $before (local.get $after)) (call $toOrder (local.get $p)))
              (i64.extend_i32_u (i64.gt_s (global.get $shift) (i64.const 0)))))
          (br_if $exponents
            (i32.gt_u (local.tee $exponent (i32.sub (local.get $exponent) (i32.const 1))) (i32.const 1))))
        (loop $hits
          (local.set $cell (call $cellAt (local.get $cells) (local.get $q)))
          (i64.store (local.get $cell) (i64.mul (i64.load (local.get $cell)) (local.get $p)))
          (i64.store offset=8 (local.get $cell)
            (i64.mul (i64.div_u (i64.load offset=8 (local.get $cell)) (local.get $before)) (local.get $after)))
          (local.set $q (i32.add (local.get $q) (i32.load offset={POWER_STRIDE} (local.get $power))))
          (br_if $hits (i32.lt_u (local.get $q) (local.get $length))))))
    (i32.store (local.get $power) (i32.sub (local.get $q) (local.get $length)))
    (local.set $power (i32.add (local.get $power) (i32.const {POWER_SIZE})))
    (br $powers)))

;; Writes the value for each cell in [$cell, $end) from $out on, as an i64 or, $asFloat, an f64. The first is that of
;; $n. The table at $twos has the values at the powers of 2.
(func (export "readCells") (param $cell i32) (param $end i32) (param $n i64) (param $twos i32) (param $out i32)
  (param $asFloat i32)
  (local $rest i64) (local $value i64)
  (loop $cells
    (local.set $rest (i64.div_u (i64.shr_u (local.get $n) (i64.ctz (local.get $n))) (i64.load (local.get $cell))))
    (local.set $value
      (i64.mul
        (i64.mul (i64.load offset=8 (local.get $cell))
          (i64.load (i32.add (local.get $twos) (i32.shl (i32.wrap_i64 (i64.ctz (local.get $n))) (i32.const 3)))))
        (select (i64.add (call $toOrder (local.get $rest)) (global.get $shift)) (i64.const 1)
          (i64.gt_u (local.get $rest) (i64.const 1)))))
    (i64.store (local.get $out)
      (select (i64.reinterpret_f64 (f64.convert_i64_s (local.get $value))) (local.get $value) (local.get $asFloat)))
    (local.set $out (i32.add (local.get $out) (i32.const 8)))
    (local.set $n (i64.add (local.get $n) (i64.const 1)))
    (br_if $cells (i32.lt_u (local.tee $cell (i32.add (local.get $cell) (i32.const {CELL_SIZE}))) (local.get $end)))))
