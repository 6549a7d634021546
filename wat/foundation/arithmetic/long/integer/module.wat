;; Long products for any host, one lane at a time. Integer multiplications give the sum of a column's limb products
;; modulo 2^64. The sum's high half need only be near enough for its low half to be small, so plain floats find that.
;;
;; Four limb products of up to 2^102 are each rounded by at most 2^48, their sums by 2^49, 2^50 and 2^50, and the high
;; half by 2^52. So the low half of the four is below 2^53.
(module
  (import "env" "memory" (memory {LONG_END / 65536 + 1}))

  ;; A $sum of up to 2^104 in size, in units of 2^51, rounded to a multiple of four.
  (func $highHalf (param $sum f64) (result i64)
    (i64.shl
      (i64.sub
        (i64.reinterpret_f64 (f64.add (local.get $sum) (f64.const 0x1.8p105)))
        (i64.reinterpret_f64 (f64.const 0x1.8p105)))
      (i64.const 2)))

  ;; Adds the low half of a column's sum to that $column, with the high half from $below.
  (func $addLowHalf (param $column i32) (param $wrapped i64) (param $high i64) (param $below i64)
    (i64.store (local.get $column)
      (i64.add (i64.add (i64.load (local.get $column)) (local.get $below))
        (i64.sub (local.get $wrapped) (i64.shl (local.get $high) (i64.const {LIMB_BITS}))))))

  (@repeat ROWS 1 {BLOCK_ROWS + 1}
    ;; The rows of one lane. The sums of the columns that are under way stay in locals, both wrapped and rounded.
    (func $addLane{ROWS} (param $column i32) (param $a i32) (param $b i32) (param $end i32)
      (local $real f64) (local $whole i64) (local $high i64) (local $below i64)
      (@repeat i 0 {ROWS} (local $real{i} f64) (local $whole{i} i64) (local $rounded{i} f64) (local $wrapped{i} i64))
      (@repeat i 0 {ROWS}
        (local.set $whole{i} (i64.trunc_sat_f64_s (local.tee $real{i} (f64.load offset={LIMB * i} (local.get $a))))))
      (loop $limbs
        (local.set $whole (i64.trunc_sat_f64_s (local.tee $real (f64.load (local.get $b)))))
        (local.set $high
          (call $highHalf (f64.add (local.get $rounded0) (f64.mul (local.get $real0) (local.get $real)))))
        (call $addLowHalf (local.get $column)
          (i64.add (local.get $wrapped0) (i64.mul (local.get $whole0) (local.get $whole)))
          (local.get $high) (local.get $below))
        (local.set $below (local.get $high))
        (@repeat i 1 {ROWS}
          (local.set $rounded{i - 1} (f64.mul (local.get $real{i}) (local.get $real)))
          (local.set $wrapped{i - 1} (i64.mul (local.get $whole{i}) (local.get $whole)))
          (@if {i + 1 < ROWS}
            (local.set $rounded{i - 1} (f64.add (local.get $rounded{i - 1}) (local.get $rounded{i})))
            (local.set $wrapped{i - 1} (i64.add (local.get $wrapped{i - 1}) (local.get $wrapped{i})))))
        (local.set $column (i32.add (local.get $column) (i32.const {LIMB})))
        (br_if $limbs (i32.lt_u (local.tee $b (i32.add (local.get $b) (i32.const {LIMB}))) (local.get $end))))
      (@repeat i 0 {ROWS}
        (local.set $high (call $highHalf (local.get $rounded{i})))
        (call $addLowHalf (i32.add (local.get $column) (i32.const {LIMB * i}))
          (local.get $wrapped{i}) (local.get $high) (local.get $below))
        (local.set $below (local.get $high))))

    (func $addRows{ROWS} (param $column i32) (param $a i32) (param $b i32) (param $end i32)
      (@repeat lane 0 2
        (call $addLane{ROWS} (i32.add (local.get $column) (i32.const {8 * lane}))
          (i32.add (local.get $a) (i32.const {8 * lane})) (i32.add (local.get $b) (i32.const {8 * lane}))
          (local.get $end))))

    (func $addDiagonal{ROWS} (param $column i32) (param $a i32)
      (@repeat c 0 {2 * ROWS}
        (v128.store offset={LIMB * c} (local.get $column)
          (i64x2.shl (v128.load offset={LIMB * c} (local.get $column)) (i32.const 1))))
      (call $addRows{ROWS} (local.get $column) (local.get $a) (local.get $a)
        (i32.add (local.get $a) (i32.const {LIMB * ROWS})))))

  (@include "foundation/arithmetic/long/products.wat"))
