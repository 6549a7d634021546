;; The inner loops of the methods that work in a group modulo a long n. The module is linked to the products of one
;; size, which take nearly all the time. Each lane works in a group of its own.
(module
  (import "env" "memory" (memory {LONG_END / 65536 + 1}))
  (import "products" "multiply" (func $multiply (param i32 i32 i32)))
  (import "products" "square" (func $square (param i32 i32)))
  (@include "foundation/wasm/bits.wat")
  (@include "foundation/arithmetic/long/sums.wat")
  (@include "engines/factoring/curves/edwards.wat")

  ;; Registers $v and $next hold V_k and V_(k+1) of the Lucas sequence with V_1 = $p and Q = 1. Takes k through the
  ;; $bits from below $bit down to $last, by V_2j = V_j² − 2 and V_(2j+1) = V_j·V_(j+1) − P. Both are left with weight
  ;; 2.
  (func (export "climbLadder") (param $v i32) (param $next i32) (param $p i32) (param $two i32)
    (param $bits i32) (param $bit i32) (param $last i32)
    (local $isSet i32) (local $doubled i32) (local $between i32)
    (loop $rungs
      (local.set $isSet (call $getBit (local.get $bits) (local.tee $bit (i32.sub (local.get $bit) (i32.const 1)))))
      (local.set $doubled (select (local.get $next) (local.get $v) (local.get $isSet)))
      (local.set $between (select (local.get $v) (local.get $next) (local.get $isSet)))
      (call $multiply (local.get $between) (local.get $v) (local.get $next))
      (call $square (local.get $doubled) (local.get $doubled))
      (call $subtract (local.get $between) (local.get $between) (local.get $p))
      (call $subtract (local.get $doubled) (local.get $doubled) (local.get $two))
      (br_if $rungs (i32.gt_u (local.get $bit) (local.get $last)))))

  ;; Multiplies in the difference of register $giant and each register from $babies on whose bit is set among the i32 in
  ;; [$mask, $end). The two registers $product and $other take turns, so that no product waits for the last.
  (func (export "crossPairs") (param $product i32) (param $other i32) (param $giant i32) (param $babies i32)
    (param $mask i32) (param $end i32)
    (local $bits i32) (local $swapped i32)
    (loop $words
      (local.set $bits (i32.load (local.get $mask)))
      (loop $pairs
        (if (local.get $bits)
          (then
            (call $subtract (i32.const {SCRATCH}) (local.get $giant)
              (call $register (local.get $babies) (i32.ctz (local.get $bits))))
            (call $multiply (local.tee $swapped (local.get $product)) (local.get $product) (i32.const {SCRATCH}))
            (local.set $product (local.get $other))
            (local.set $other (local.get $swapped))
            (local.set $bits (i32.and (local.get $bits) (i32.sub (local.get $bits) (i32.const 1))))
            (br $pairs))))
      (local.set $babies (call $register (local.get $babies) (i32.const 32)))
      (br_if $words (i32.lt_u (local.tee $mask (i32.add (local.get $mask) (i32.const 4))) (local.get $end)))))

  ;; Takes $steps steps of y → y² + c, and multiplies $product by each y − x. Both $y and $x have weight 2.
  (func (export "walkRho") (param $product i32) (param $y i32) (param $x i32) (param $c i32) (param $steps i32)
    (loop $walk
      (call $square (local.get $y) (local.get $y))
      (call $add (local.get $y) (local.get $y) (local.get $c))
      (call $subtract (i32.const {SCRATCH}) (local.get $y) (local.get $x))
      (call $multiply (local.get $product) (local.get $product) (i32.const {SCRATCH}))
      (br_if $walk (local.tee $steps (i32.sub (local.get $steps) (i32.const 1)))))))
