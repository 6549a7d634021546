;; Squares modulo 2^p − 1, by Crandall and Fagin's irrational-base weighted transform. The residue is cut into L words
;; of about p / L bits, and word i is weighted by 2^(⌈ip/L⌉ − ip/L). The square modulo 2^p − 1 is then the square of the
;; polynomial of those words modulo x^L − 1. That is found by splitting the modulus again and again, in place:
;;
;; - x^2n − 1 into x^n − 1 and x^n + 1;
;; - a real polynomial modulo x^2n + 1 is a complex one modulo x^n − i, whose imaginary parts are its upper half;
;; - x^2n − r² into x^n − r and x^n + r. Node 1 of this tree is x^n − i, and node k has the children 2k and 2k + 1.
;;
;; Rounding. Words are signed, so with their weights they are below 2^14 in size, and the sum of 8192 squares is below
;; 2^41. By Percival's bound in "Rapid multiplication modulo the sum and difference of highly composite numbers", 13
;; levels of the transform, with roots and weights that are good to 2^−52, err by less than 2^−44 of that sum. That is
;; 1 / 8, and anything below 1 / 2 rounds to the exact word.
(module
  (import "env" "memory" (memory {MERSENNE_END / 65536 + 1}))

  ;; The parts of (a + bi)(c + di), in each lane.
  (func $real (param $a v128) (param $b v128) (param $c v128) (param $d v128) (result v128)
    (f64x2.sub (f64x2.mul (local.get $a) (local.get $c)) (f64x2.mul (local.get $b) (local.get $d))))

  (func $imaginary (param $a v128) (param $b v128) (param $c v128) (param $d v128) (result v128)
    (f64x2.add (f64x2.mul (local.get $a) (local.get $d)) (f64x2.mul (local.get $b) (local.get $c))))

  (func $rootPart (param $node i32) (param $part i32) (result v128)
    (v128.load64_splat offset={ROOTS} (i32.add (i32.shl (local.get $node) (i32.const 4)) (local.get $part))))

  ;; The vector at $to becomes $a + $b, and the one $half further on $a − $b.
  (func $storeBoth (param $to i32) (param $half i32) (param $a v128) (param $b v128)
    (v128.store (local.get $to) (f64x2.add (local.get $a) (local.get $b)))
    (v128.store (i32.add (local.get $to) (local.get $half)) (f64x2.sub (local.get $a) (local.get $b))))

  (func $upper (param $at i32) (param $half i32) (result v128)
    (v128.load (i32.add (local.get $at) (local.get $half))))

  ;; Takes a complex polynomial, whose parts are at $re and $im, to its remainders by the children of a $node:
  ;; low + r·high, and low − r·high. Each has $half bytes of each part.
  (func $split (param $re i32) (param $im i32) (param $half i32) (param $node i32)
    (local $end i32) (local $c v128) (local $d v128) (local $a v128) (local $b v128)
    (local.set $end (i32.add (local.get $re) (local.get $half)))
    (local.set $c (call $rootPart (local.get $node) (i32.const 0)))
    (local.set $d (call $rootPart (local.get $node) (i32.const 8)))
    (loop $pairs
      (local.set $a (call $upper (local.get $re) (local.get $half)))
      (local.set $b (call $upper (local.get $im) (local.get $half)))
      (call $storeBoth (local.get $re) (local.get $half) (v128.load (local.get $re))
        (call $real (local.get $a) (local.get $b) (local.get $c) (local.get $d)))
      (call $storeBoth (local.get $im) (local.get $half) (v128.load (local.get $im))
        (call $imaginary (local.get $a) (local.get $b) (local.get $c) (local.get $d)))
      (local.set $im (i32.add (local.get $im) (i32.const 16)))
      (br_if $pairs (i32.lt_u (local.tee $re (i32.add (local.get $re) (i32.const 16))) (local.get $end)))))

  ;; Undoes $split, but for a factor of 2: the halves become their sum, and their difference over r.
  (func $join (param $re i32) (param $im i32) (param $half i32) (param $node i32)
    (local $end i32) (local $c v128) (local $d v128) (local $a v128) (local $b v128) (local $low v128)
    (local $high v128)
    (local.set $end (i32.add (local.get $re) (local.get $half)))
    (local.set $c (call $rootPart (local.get $node) (i32.const 0)))
    (local.set $d (f64x2.neg (call $rootPart (local.get $node) (i32.const 8))))
    (loop $pairs
      (local.set $a (f64x2.sub (local.tee $low (v128.load (local.get $re)))
        (local.tee $high (call $upper (local.get $re) (local.get $half)))))
      (v128.store (local.get $re) (f64x2.add (local.get $low) (local.get $high)))
      (local.set $b (f64x2.sub (local.tee $low (v128.load (local.get $im)))
        (local.tee $high (call $upper (local.get $im) (local.get $half)))))
      (v128.store (local.get $im) (f64x2.add (local.get $low) (local.get $high)))
      (v128.store (i32.add (local.get $re) (local.get $half))
        (call $real (local.get $a) (local.get $b) (local.get $c) (local.get $d)))
      (v128.store (i32.add (local.get $im) (local.get $half))
        (call $imaginary (local.get $a) (local.get $b) (local.get $c) (local.get $d)))
      (local.set $im (i32.add (local.get $im) (i32.const 16)))
      (br_if $pairs (i32.lt_u (local.tee $re (i32.add (local.get $re) (i32.const 16))) (local.get $end)))))

  ;; Of the two vectors at $at, the first lanes, and the second lanes.
  (func $firsts (param $at i32) (result v128)
    (v128.load64_lane offset=16 1 (local.get $at) (v128.load64_zero (local.get $at))))

  (func $seconds (param $at i32) (result v128)
    (call $firsts (i32.add (local.get $at) (i32.const 8))))

  (func $storeLanes (param $at i32) (param $lanes v128)
    (v128.store64_lane 0 (local.get $at) (local.get $lanes))
    (v128.store64_lane offset=16 1 (local.get $at) (local.get $lanes)))

  ;; Squares the children of a $node that have two terms each, one in each lane. Modulo x² ∓ r, (u + vx)² is
  ;; u² ± r·v² + 2uv·x.
  (func $squareLeaves (param $re i32) (param $im i32) (param $node i32)
    (local $uRe v128) (local $uIm v128) (local $vRe v128) (local $vIm v128) (local $a v128) (local $b v128)
    (local $c v128) (local $d v128)
    (local.set $uRe (call $firsts (local.get $re)))
    (local.set $uIm (call $firsts (local.get $im)))
    (local.set $vRe (call $seconds (local.get $re)))
    (local.set $vIm (call $seconds (local.get $im)))
    (local.set $c (f64x2.mul (call $rootPart (local.get $node) (i32.const 0)) (v128.const f64x2 1 -1)))
    (local.set $d (f64x2.mul (call $rootPart (local.get $node) (i32.const 8)) (v128.const f64x2 1 -1)))
    (local.set $a (call $real (local.get $vRe) (local.get $vIm) (local.get $vRe) (local.get $vIm)))
    (local.set $b (call $imaginary (local.get $vRe) (local.get $vIm) (local.get $vRe) (local.get $vIm)))
    (call $storeLanes (local.get $re)
      (f64x2.add (call $real (local.get $uRe) (local.get $uIm) (local.get $uRe) (local.get $uIm))
        (call $real (local.get $a) (local.get $b) (local.get $c) (local.get $d))))
    (call $storeLanes (local.get $im)
      (f64x2.add (call $imaginary (local.get $uRe) (local.get $uIm) (local.get $uRe) (local.get $uIm))
        (call $imaginary (local.get $a) (local.get $b) (local.get $c) (local.get $d))))
    (local.set $a (f64x2.add (local.get $uRe) (local.get $uRe)))
    (local.set $b (f64x2.add (local.get $uIm) (local.get $uIm)))
    (call $storeLanes (i32.add (local.get $re) (i32.const 8))
      (call $real (local.get $a) (local.get $b) (local.get $vRe) (local.get $vIm)))
    (call $storeLanes (i32.add (local.get $im) (i32.const 8))
      (call $imaginary (local.get $a) (local.get $b) (local.get $vRe) (local.get $vIm))))

  ;; Squares a complex polynomial of n ≥ 4 terms modulo that of its $node, and multiplies it by n / 2. $half is 4n.
  (func $squareComplex (param $re i32) (param $im i32) (param $half i32) (param $node i32)
    (call $split (local.get $re) (local.get $im) (local.get $half) (local.get $node))
    (if (i32.eq (local.get $half) (i32.const 16))
      (then (call $squareLeaves (local.get $re) (local.get $im) (local.get $node)))
      (else
        (@repeat child 0 2
          (call $squareComplex
            (i32.add (local.get $re) (i32.mul (local.get $half) (i32.const {child})))
            (i32.add (local.get $im) (i32.mul (local.get $half) (i32.const {child})))
            (i32.shr_u (local.get $half) (i32.const 1))
            (i32.add (i32.shl (local.get $node) (i32.const 1)) (i32.const {child}))))))
    (call $join (local.get $re) (local.get $im) (local.get $half) (local.get $node)))

  ;; The first $half bytes of the residue and the next become their sum and their difference.
  (func $foldHalves (param $half i32)
    (local $at i32)
    (loop $pairs
      (call $storeBoth (local.get $at) (local.get $half) (v128.load (local.get $at))
        (call $upper (local.get $at) (local.get $half)))
      (br_if $pairs (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $half)))))

  ;; Squares the residue's first PLAIN_WORDS words cyclically, and doubles them.
  (func $squarePlainly
    (memory.copy (i32.const {PLAIN_COPY}) (i32.const {RESIDUE}) (i32.const {8 * PLAIN_WORDS}))
    (@repeat k 0 {PLAIN_WORDS}
      (f64.store (i32.const {RESIDUE + 8 * k})
        (f64.mul (f64.const 2) (call $cyclicTerm (i32.const {8 * k}))))))

  ;; The term at byte $k of the cyclic square of PLAIN_COPY.
  (func $cyclicTerm (param $k i32) (result f64)
    (local $at i32) (local $sum f64)
    (loop $terms
      (local.set $sum
        (f64.add (local.get $sum)
          (f64.mul (f64.load offset={PLAIN_COPY} (local.get $at))
            (f64.load offset={PLAIN_COPY}
              (i32.and (i32.sub (local.get $k) (local.get $at)) (i32.const {8 * PLAIN_WORDS - 1}))))))
      (br_if $terms (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 8))) (i32.const {8 * PLAIN_WORDS}))))
    (local.get $sum))

  ;; Squares the residue's first n words, which take $bytes bytes, modulo x^n − 1, and multiplies them by n / 4.
  (func $squareCyclic (param $bytes i32)
    (local $half i32)
    (if (i32.eq (local.get $bytes) (i32.const {8 * PLAIN_WORDS})) (then (return (call $squarePlainly))))
    (call $foldHalves (local.tee $half (i32.shr_u (local.get $bytes) (i32.const 1))))
    (call $squareCyclic (local.get $half))
    (call $squareComplex (local.get $half) (i32.add (local.get $half) (i32.shr_u (local.get $half) (i32.const 1)))
      (i32.shr_u (local.get $half) (i32.const 2)) (i32.const 1))
    (call $foldHalves (local.get $half)))

  ;; Rounds the word at $at, times $scale, and adds a $carry. Keeps the signed part that fits, and returns the rest.
  (func $carryWord (param $at i32) (param $scale f64) (param $carry i64) (result i64)
    (local $word i64) (local $width i64)
    (local.set $width (i64.load offset={WIDTHS} (local.get $at)))
    ;; A float near 1.5·2^52 has its whole part in the low bits.
    (local.set $word
      (i64.add (local.get $carry)
        (i64.sub
          (i64.reinterpret_f64
            (f64.add (f64.const 0x1.8p52)
              (f64.mul (f64.mul (f64.load (local.get $at)) (local.get $scale))
                (f64.load offset={INVERSE_WEIGHTS} (local.get $at)))))
          (i64.const 0x4338000000000000))))
    (local.set $carry
      (i64.shr_s (i64.add (local.get $word) (i64.shl (i64.const 1) (i64.sub (local.get $width) (i64.const 1))))
        (local.get $width)))
    (f64.store (local.get $at)
      (f64.mul (f64.load offset={WEIGHTS} (local.get $at))
        (f64.convert_i64_s (i64.sub (local.get $word) (i64.shl (local.get $carry) (local.get $width))))))
    (local.get $carry))

  ;; Takes the residue, of $words words, through $steps steps of s → s² − 2.
  (func (export "stepLucasLehmer") (param $words i32) (param $steps i32)
    (local $bytes i32) (local $at i32) (local $carry i64) (local $scale f64)
    (local.set $bytes (i32.shl (local.get $words) (i32.const 3)))
    (loop $squares
      (call $squareCyclic (local.get $bytes))
      (local.set $carry (i64.const -2))
      (local.set $scale (f64.div (f64.const 4) (f64.convert_i32_u (local.get $words))))
      (local.set $at (i32.const 0))
      ;; 2^p is 1, so the last word's carry goes to the first, and on until it is used up.
      (loop $carries
        (local.set $carry (call $carryWord (local.get $at) (local.get $scale) (local.get $carry)))
        (if (i32.eq (local.tee $at (i32.add (local.get $at) (i32.const 8))) (local.get $bytes))
          (then
            (local.set $at (i32.const 0))
            (local.set $scale (f64.const 1))))
        (br_if $carries (i32.or (f64.ne (local.get $scale) (f64.const 1)) (i64.ne (local.get $carry) (i64.const 0)))))
      (br_if $squares (local.tee $steps (i32.sub (local.get $steps) (i32.const 1)))))))
