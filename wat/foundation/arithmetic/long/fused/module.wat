;; Long products for a host whose f64x2.relaxed_madd rounds only once. A limb product then takes two fused multiply-adds
;; and a subtraction, after Emmart, Zheng and Weems, "Faster modular exponentiation using double precision floating
;; point arithmetic on the GPU" (2018).
(module
  (import "env" "memory" (memory {LONG_END / 65536 + 1}))

  ;; Whether $a·$b + $c is not 0. With $c as minus the rounded product, that shows that the host fuses.
  (func (export "leavesRest") (param $a f64) (param $b f64) (param $c f64) (result i32)
    (f64.ne (f64.const 0)
      (f64x2.extract_lane 0
        (f64x2.relaxed_madd (f64x2.splat (local.get $a)) (f64x2.splat (local.get $b)) (f64x2.splat (local.get $c))))))

  ;; Adding the $rounder, 1.5·2^103, rounds $x·$y to the nearest multiple of 2^51. The sum lies in [2^103, 2^104],
  ;; where a float's bits count those multiples from HIGH_BIAS·2^51. Sums of such bits wrap, and are unbiased later.
  (func $highHalf (param $x v128) (param $y v128) (param $rounder v128) (result v128)
    (f64x2.relaxed_madd (local.get $x) (local.get $y) (local.get $rounder)))

  ;; $rounders is 1.5·2^103 + 1.5·2^52. Taking $high from it is exact, and so is the sum: 1.5·2^52 and the low half,
  ;; which is at most 2^50.
  (func $lowHalf (param $x v128) (param $y v128) (param $high v128) (param $rounders v128) (result v128)
    (f64x2.relaxed_madd (local.get $x) (local.get $y) (f64x2.sub (local.get $rounders) (local.get $high))))

  (@include "foundation/arithmetic/long/fused/rows.wat")
  (@include "foundation/arithmetic/long/products.wat")
  (@repeat L {MIN_LIMBS} {UNROLLED_LIMBS + 1}
    (func (export "multiply{L}") (param $to i32) (param $a i32) (param $b i32)
      (@let SQUARE {0} (@include "foundation/arithmetic/long/fused/unrolled_product.wat")))
    (func (export "square{L}") (param $to i32) (param $a i32)
      (@let SQUARE {1} (@include "foundation/arithmetic/long/fused/unrolled_product.wat")))))
