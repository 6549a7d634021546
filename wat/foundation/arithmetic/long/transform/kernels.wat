;; Products of long numbers by Crandall and Fagin's weighted transform, in f64x2.
;;
;; A register has a number as L signed digits, one in each f64. With their weights, the digits are the terms of a
;; polynomial modulo x^L + 1, or if the transform is cyclic, modulo x^L − 1. That modulus is split again and again:
;;
;; - x^2n − 1 into x^n − 1 and x^n + 1;
;; - a real polynomial modulo x^2n + 1 is a complex one modulo x^n − i, whose imaginary parts are its upper half;
;; - x^2n − r² into x^n − r and x^n + r.
;;
;; The remainders by the last moduli are the leaves, and together they are the spectrum. A leaf has 4, 5 or 6 terms,
;; and leaves are multiplied term by term. So L is 4, 5 or 6 times a power of 2, and every butterfly is alike.
;; The additions and the stores of the passes are the bottleneck.

;; The bytes of L digits, and the terms of a leaf.
(global $bytes (mut i32) (i32.const 0))
(global $leafTerms (mut i32) (i32.const 0))
;; The small tables of layout.ts, and the tree of the moduli.
(global $tables (mut i32) (i32.const 0))
(global $tree (mut i32) (i32.const 0))
;; For each digit: its weight; what turns a term of a product into an integer; and 2 to the power of its bits.
(global $weights (mut i32) (i32.const 0))
(global $unweights (mut i32) (i32.const 0))
(global $bases (mut i32) (i32.const 0))
;; Room for the L terms of a real polynomial.
(global $terms (mut i32) (i32.const 0))

(func (export "useTransform") (param $bytes i32) (param $leafTerms i32) (param $tables i32) (param $tree i32)
  (param $weights i32) (param $unweights i32) (param $bases i32) (param $terms i32)
  (global.set $bytes (local.get $bytes))
  (global.set $leafTerms (local.get $leafTerms))
  (global.set $tables (local.get $tables))
  (global.set $tree (local.get $tree))
  (global.set $weights (local.get $weights))
  (global.set $unweights (local.get $unweights))
  (global.set $bases (local.get $bases))
  (global.set $terms (local.get $terms)))

;; $a·$b + $c, and $c − $a·$b.
(func $plusProduct (param $a v128) (param $b v128) (param $c v128) (result v128)
  (@if {FUSED} (f64x2.relaxed_madd (local.get $a) (local.get $b) (local.get $c)))
  (@if {FUSED == 0} (f64x2.add (f64x2.mul (local.get $a) (local.get $b)) (local.get $c))))

(func $lessProduct (param $a v128) (param $b v128) (param $c v128) (result v128)
  (@if {FUSED} (f64x2.relaxed_nmadd (local.get $a) (local.get $b) (local.get $c)))
  (@if {FUSED == 0} (f64x2.sub (local.get $c) (f64x2.mul (local.get $a) (local.get $b)))))

;; $lanes0 has the first lanes of $a and $b, and $lanes1 their second lanes.
(@repeat lane 0 2
  (func $lanes{lane} (param $a v128) (param $b v128) (result v128)
    (i8x16.shuffle (@repeat byte 0 16 {8 * lane + byte % 8 + byte / 8 * 16}) (local.get $a) (local.get $b))))

(func $vectorAt (param $array i32) (param $at i32) (result v128)
  (v128.load (i32.add (local.get $array) (local.get $at))))

(@include "foundation/arithmetic/long/transform/passes.wat")
(@include "foundation/arithmetic/long/transform/leaves.wat")
(@include "foundation/arithmetic/long/transform/pieces.wat")
(@include "foundation/arithmetic/long/transform/carries.wat")
