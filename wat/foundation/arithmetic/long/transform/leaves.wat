;; Multiplies leaves of TERMS terms modulo x^TERMS − r, in both lanes. The terms of the product that wrap round are
;; summed first, and multiplied by r.

(@repeat TERMS {LEAST_LEAF} {MOST_LEAF + 1}
  (@repeat SQUARES 0 2
    ;; Writes the products of the leaves at $a and $b, from $to up to $end. Their entries in the tree start at $entry.
    (func $leaves{TERMS}_{SQUARES} (param $to i32) (param $end i32) (param $a i32) (param $b i32) (param $entry i32)
      (local $re v128) (local $im v128) (local $x v128)
      (@repeat i 0 {TERMS} (local $aRe{i} v128) (local $aIm{i} v128) (local $bRe{i} v128) (local $bIm{i} v128))
      (loop $leaves
        ;; In a square, b is 2a, and each pair of terms is taken once.
        (@repeat i 0 {TERMS}
          (local.set $aRe{i} (v128.load offset={TERM * i} (local.get $a)))
          (local.set $aIm{i} (v128.load offset={TERM * i + 16} (local.get $a)))
          (@if {SQUARES}
            (local.set $bRe{i} (f64x2.add (local.get $aRe{i}) (local.get $aRe{i})))
            (local.set $bIm{i} (f64x2.add (local.get $aIm{i}) (local.get $aIm{i}))))
          (@if {SQUARES == 0}
            (local.set $bRe{i} (v128.load offset={TERM * i} (local.get $b)))
            (local.set $bIm{i} (v128.load offset={TERM * i + 16} (local.get $b)))))
        (@repeat k 0 {TERMS}
          (local.set $re (v128.const f64x2 0 0))
          (local.set $im (v128.const f64x2 0 0))
          (@if {k < TERMS - 1}
            (@let DEGREE {k + TERMS} (@include "foundation/arithmetic/long/transform/leaf_term.wat"))
            (local.set $x (f64x2.mul (local.get $re) (v128.load offset=16 (local.get $entry))))
            (local.set $re
              (call $lessProduct (local.get $im) (v128.load offset=16 (local.get $entry))
                (f64x2.mul (local.get $re) (v128.load (local.get $entry)))))
            (local.set $im (call $plusProduct (local.get $im) (v128.load (local.get $entry)) (local.get $x))))
          (@let DEGREE {k} (@include "foundation/arithmetic/long/transform/leaf_term.wat"))
          (v128.store offset={TERM * k} (local.get $to) (local.get $re))
          (v128.store offset={TERM * k + 16} (local.get $to) (local.get $im)))
        (local.set $a (i32.add (local.get $a) (i32.const {TERM * TERMS})))
        (local.set $b (i32.add (local.get $b) (i32.const {TERM * TERMS})))
        (local.set $to (i32.add (local.get $to) (i32.const {TERM * TERMS})))
        (local.set $entry (i32.add (local.get $entry) (i32.const {TERM})))
        (br_if $leaves (i32.lt_u (local.get $to) (local.get $end)))))))
