;; The long chains of products in powers and primality tests. The module is linked to the products of one size.
(module
  (import "env" "memory" (memory {LONG_END / 65536 + 1}))
  (import "products" "multiply" (func $multiply (param i32 i32 i32)))
  (import "products" "square" (func $square (param i32 i32)))
  (@include "foundation/wasm/bits.wat")
  (@include "foundation/arithmetic/long/sums.wat")
  (export "add" (func $add))
  (export "subtract" (func $subtract))

  ;; Squares register $a $times times, which must not be 0.
  (func (export "squareOften") (param $a i32) (param $times i32)
    (loop $squares
      (call $square (local.get $a) (local.get $a))
      (br_if $squares (local.tee $times (i32.sub (local.get $times) (i32.const 1))))))

  ;; Takes the powers of 2 at CHAIN through the bits of each lane's own modulus, from below $bit down to $last. They are
  ;; left with weight 2.
  (func (export "raiseTwo") (param $bit i32) (param $last i32)
    (local $at i32) (local $factors v128)
    (loop $bits
      (local.set $bit (i32.sub (local.get $bit) (i32.const 1)))
      ;; Adding a bit to the exponent of 1 makes it 2.
      (local.set $factors
        (i64x2.add (f64x2.splat (f64.const 1))
          (i64x2.shl
            (i64x2.replace_lane 1
              (i64x2.splat (i64.extend_i32_u (call $getBit (i32.const {MODULUS_BITS}) (local.get $bit))))
              (i64.extend_i32_u (call $getBit (i32.const {MODULUS_BITS + BINARY}) (local.get $bit))))
            (i32.const 52))))
      (call $square (i32.const {CHAIN}) (i32.const {CHAIN}))
      (local.set $at (i32.const 0))
      (loop $limbs
        (v128.store offset={CHAIN} (local.get $at)
          (f64x2.mul (v128.load offset={CHAIN} (local.get $at)) (local.get $factors)))
        (br_if $limbs (call $isUsed (local.tee $at (call $nextLimb (local.get $at))))))
      (br_if $bits (i32.gt_u (local.get $bit) (local.get $last)))))

  ;; The lanes of CHAIN hold V_k and V_(k+1) of a Lucas sequence with Q = 1, modulo one n. Takes k through the
  ;; EXPONENT_BITS from below $bit down to $last, by V_2j = V_j² − 2 and V_(2j+1) = V_j·V_(j+1) − P. So both lanes are
  ;; multiplied by the lane that the bit names. LUCAS_TERMS must hold 2 and P, and the register after it P and 2.
  (func (export "climbLucas") (param $bit i32) (param $last i32)
    (local $at i32) (local $set i32)
    (loop $bits
      (local.set $bit (i32.sub (local.get $bit) (i32.const 1)))
      (local.set $set (call $getBit (i32.const {EXPONENT_BITS}) (local.get $bit)))
      (local.set $at (i32.const 0))
      (loop $limbs
        (v128.store offset={SPARE} (local.get $at)
          (v128.load64_splat offset={CHAIN} (i32.add (local.get $at) (i32.shl (local.get $set) (i32.const 3)))))
        (br_if $limbs (call $isUsed (local.tee $at (call $nextLimb (local.get $at))))))
      (call $multiply (i32.const {CHAIN}) (i32.const {CHAIN}) (i32.const {SPARE}))
      (call $subtract (i32.const {CHAIN}) (i32.const {CHAIN})
        (i32.add (i32.const {LUCAS_TERMS}) (i32.mul (local.get $set) (i32.const {REGISTER}))))
      (br_if $bits (i32.gt_u (local.get $bit) (local.get $last))))))
