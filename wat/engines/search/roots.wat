;; The roots of a polynomial modulo one prime at a time. A polynomial is an array of residues, lowest first, and its
;; size is in bytes. The roots are those of its gcd with x^p − x, which Cantor and Zassenhaus's method splits. A
;; quadratic needs only a square root, and x^m + 1 one root of unity.

;; The current prime and its reciprocal, and modulo that prime the origin and 1 / step.
(global $p (mut i64) (i64.const 0))
(global $reciprocal (mut f64) (f64.const 0))
(global $origin (mut i64) (i64.const 0))
(global $scale (mut i64) (i64.const 0))

(func $openLane (param $lane i32) (param $origins i32) (param $scales i32)
  (global.set $p (call $at (global.get $primes) (local.get $lane)))
  (global.set $reciprocal (call $realAt (global.get $reciprocals) (local.get $lane)))
  (global.set $origin (call $at (local.get $origins) (local.get $lane)))
  (global.set $scale (call $at (local.get $scales) (local.get $lane))))

(func $by (param $a i64) (param $b i64) (result i64)
  (call $times (local.get $a) (local.get $b) (global.get $p) (global.get $reciprocal)))

(func $plus (param $a i64) (param $b i64) (result i64)
  (call $reduced (i64.add (local.get $a) (local.get $b)) (global.get $p) (global.get $reciprocal)))

(func $raise (param $a i64) (param $exponent i64) (result i64)
  (local $power i64)
  (local.set $power (i64.const 1))
  (loop $bits
    (local.set $power
      (select (call $by (local.get $power) (local.get $a)) (local.get $power)
        (i32.and (i32.wrap_i64 (local.get $exponent)) (i32.const 1))))
    (local.set $a (call $by (local.get $a) (local.get $a)))
    (br_if $bits (i64.ne (local.tee $exponent (i64.shr_u (local.get $exponent) (i64.const 1))) (i64.const 0))))
  (local.get $power))

;; Strikes the root of x + $constant.
(func $strikeFactor (param $constant i64)
  (call $strikeRoot (local.get $constant) (global.get $origin) (global.get $scale) (global.get $p)
    (global.get $reciprocal)))

;; Adds $factor times the polynomial $from of $size bytes to the one at $to.
(func $addMultiple (param $to i32) (param $from i32) (param $size i32) (param $factor i64)
  (loop $terms
    (if (i32.ge_s (local.tee $size (i32.sub (local.get $size) (i32.const 8))) (i32.const 0))
      (then
        (i64.store (i32.add (local.get $to) (local.get $size))
          (call $plus (call $at (local.get $to) (local.get $size))
            (call $by (call $at (local.get $from) (local.get $size)) (local.get $factor))))
        (br $terms)))))

;; Drops the leading zeros of $f, and scales it to lead with 1. Returns its size, which is 0 if nothing is left.
(func $makeMonic (param $f i32) (param $size i32) (result i32)
  (local $lead i64)
  (loop $zeros
    (if (i32.eqz (local.get $size)) (then (return (i32.const 0))))
    (local.set $size (i32.sub (local.get $size) (i32.const 8)))
    (br_if $zeros (i64.eqz (local.tee $lead (call $at (local.get $f) (local.get $size))))))
  (local.set $size (i32.add (local.get $size) (i32.const 8)))
  (call $addMultiple (local.get $f) (local.get $f) (local.get $size)
    (call $plus (call $invert (local.get $lead) (global.get $p)) (i64.const -1)))
  (local.get $size))

;; Divides $a by the monic $f in place. The remainder is left below the degree of f, and the quotient from there up.
(func $divide (param $a i32) (param $aSize i32) (param $f i32) (param $size i32)
  (loop $terms
    (if (i32.ge_s (local.get $aSize) (local.get $size))
      (then
        (call $addMultiple (i32.add (local.get $a) (i32.sub (local.get $aSize) (local.get $size))) (local.get $f)
          (i32.sub (local.get $size) (i32.const 8))
          (i64.sub (i64.const 0)
            (call $at (local.get $a) (local.tee $aSize (i32.sub (local.get $aSize) (i32.const 8))))))
        (br $terms)))))

;; Writes (x + $shift)^$exponent modulo the monic $f, of degree 2 or more, at $power. The next ROOM bytes are scratch.
(func $powerOfFactor (param $power i32) (param $shift i64) (param $exponent i64) (param $f i32) (param $size i32)
  (local $wide i32) (local $rest i32) (local $bit i64) (local $term i32)
  (local.set $wide (i32.add (local.get $power) (i32.const {ROOM})))
  (local.set $rest (i32.sub (local.get $size) (i32.const 8)))
  (memory.fill (local.get $power) (i32.const 0) (local.get $rest))
  (i64.store (local.get $power) (i64.const 1))
  (local.set $bit (i64.shr_u (i64.const 0x8000000000000000) (i64.clz (local.get $exponent))))
  (loop $bits
    (memory.fill (local.get $wide) (i32.const 0) (i32.shl (local.get $size) (i32.const 1)))
    (local.set $term (i32.const 0))
    (loop $terms
      (call $addMultiple (i32.add (local.get $wide) (i32.add (local.get $term) (i32.const 8))) (local.get $power)
        (local.get $rest) (call $at (local.get $power) (local.get $term)))
      (br_if $terms (i32.lt_u (local.tee $term (i32.add (local.get $term) (i32.const 8))) (local.get $rest))))
    ;; The square stands one place up, so it is already multiplied by x.
    (call $divide (i32.add (local.get $wide) (i32.const 8))
      (i32.sub (i32.shl (local.get $rest) (i32.const 1)) (i32.const 8))
      (local.get $f) (local.get $size))
    (memory.copy (local.get $power) (i32.add (local.get $wide) (i32.const 8)) (local.get $rest))
    (if (i64.ne (i64.and (local.get $exponent) (local.get $bit)) (i64.const 0))
      (then
        (call $addMultiple (local.get $wide) (local.get $power) (local.get $rest) (local.get $shift))
        (call $divide (local.get $wide) (local.get $size) (local.get $f) (local.get $size))
        (memory.copy (local.get $power) (local.get $wide) (local.get $rest))))
    (br_if $bits (i64.ne (local.tee $bit (i64.shr_u (local.get $bit) (i64.const 1))) (i64.const 0)))))

;; Replaces $a, which is of lower degree than the monic $f, by their monic gcd, and returns its size. The next ROOM
;; bytes are scratch.
(func $commonFactor (param $a i32) (param $f i32) (param $size i32) (result i32)
  (local $larger i32) (local $smaller i32) (local $swap i32) (local $next i32)
  (memory.copy (local.tee $larger (i32.add (local.get $a) (i32.const {ROOM}))) (local.get $f) (local.get $size))
  (local.set $smaller (local.get $a))
  (loop $steps
    (if (local.tee $next (call $makeMonic (local.get $smaller) (i32.sub (local.get $size) (i32.const 8))))
      (then
        (call $divide (local.get $larger) (local.get $size) (local.get $smaller) (local.get $next))
        (local.set $size (local.get $next))
        (local.set $swap (local.get $larger))
        (local.set $larger (local.get $smaller))
        (local.set $smaller (local.get $swap))
        (br $steps))))
  (memory.copy (local.get $a) (local.get $larger) (local.get $size))
  (local.get $size))

;; Strikes the roots of the monic $f, which is a product of distinct linear factors, and overwrites it. It takes ROOM
;; bytes from $free on for each degree, and one more.
(func $strikeSplit (param $f i32) (param $size i32) (param $free i32)
  (local $shift i64) (local $part i32)
  (if (i32.le_u (local.get $size) (i32.const 16))
    (then
      (if (i32.eq (local.get $size) (i32.const 16)) (then (call $strikeFactor (i64.load (local.get $f)))))
      (return)))
  ;; The roots r for which r + shift is a square make one factor.
  (loop $shifts
    (call $powerOfFactor (local.get $free) (local.tee $shift (i64.add (local.get $shift) (i64.const 1)))
      (i64.shr_u (global.get $p) (i64.const 1)) (local.get $f) (local.get $size))
    (i64.store (local.get $free) (call $plus (i64.load (local.get $free)) (i64.const -1)))
    (local.set $part (call $commonFactor (local.get $free) (local.get $f) (local.get $size)))
    (br_if $shifts (i32.or (i32.eq (local.get $part) (i32.const 8)) (i32.eq (local.get $part) (local.get $size)))))
  (call $divide (local.get $f) (local.get $size) (local.get $free) (local.get $part))
  (call $strikeSplit (local.get $free) (local.get $part) (i32.add (local.get $free) (i32.const {ROOM})))
  (local.set $part (i32.sub (local.get $part) (i32.const 8)))
  (call $strikeSplit (i32.add (local.get $f) (local.get $part)) (i32.sub (local.get $size) (local.get $part))
    (local.get $free)))

;; Strikes the roots of the monic quadratic $f, for an odd p below 2^32, and overwrites it.
(func $strikeQuadratic (param $f i32)
  (local $half i64) (local $root i64)
  (local.set $half
    (call $by (i64.load offset=8 (local.get $f)) (i64.shr_u (i64.add (global.get $p) (i64.const 1)) (i64.const 1))))
  (i64.store (local.get $f)
    (call $positive
      (call $plus (call $by (local.get $half) (local.get $half)) (i64.sub (i64.const 0) (i64.load (local.get $f))))
      (global.get $p)))
  (local.set $root
    (i64.extend_i32_u
      (call $squareRoot (local.get $f) (i32.add (local.get $f) (i32.const 4)) (i32.wrap_i64 (global.get $p)))))
  (if (i64.ge_u (local.get $root) (global.get $p)) (then (return)))
  (call $strikeFactor (call $plus (local.get $half) (local.get $root)))
  (call $strikeFactor (call $plus (local.get $half) (i64.sub (i64.const 0) (local.get $root)))))

;; Strikes the roots of a polynomial for the lanes in [$lane, $end). The i32 in [$terms, $termsEnd) are the registers of
;; its coefficients, lowest first. It takes ROOM bytes from $f on for each term, and two more.
(func (export "strikeRoots") (param $lane i32) (param $end i32) (param $terms i32) (param $termsEnd i32)
  (param $origins i32) (param $scales i32) (param $f i32)
  (local $size i32) (local $term i32) (local $free i32)
  (local.set $free (i32.add (local.get $f) (i32.const {ROOM})))
  (loop $lanes
    (call $openLane (local.get $lane) (local.get $origins) (local.get $scales))
    (local.set $size (i32.const 0))
    (local.set $term (local.get $terms))
    (loop $coefficients
      (i64.store (i32.add (local.get $f) (local.get $size)) (call $at (i32.load (local.get $term)) (local.get $lane)))
      (local.set $size (i32.add (local.get $size) (i32.const 8)))
      (br_if $coefficients
        (i32.lt_u (local.tee $term (i32.add (local.get $term) (i32.const 4))) (local.get $termsEnd))))
    (block $struck
      (if (i32.eqz (local.tee $size (call $makeMonic (local.get $f) (local.get $size))))
        (then (call $strikeAll) (br $struck)))
      (if (i32.le_u (local.get $size) (i32.const 16))
        (then (call $strikeSplit (local.get $f) (local.get $size) (local.get $free)) (br $struck)))
      (if (i32.and (i32.eq (local.get $size) (i32.const 24))
          (i64.lt_u (i64.sub (global.get $p) (i64.const 3)) (i64.const {(1 << 32) - 4})))
        (then (call $strikeQuadratic (local.get $f)) (br $struck)))
      (call $powerOfFactor (local.get $free) (i64.const 0) (global.get $p) (local.get $f) (local.get $size))
      (i64.store offset=8 (local.get $free) (call $plus (i64.load offset=8 (local.get $free)) (i64.const -1)))
      (call $strikeSplit (local.get $free) (call $commonFactor (local.get $free) (local.get $f) (local.get $size))
        (i32.add (local.get $free) (i32.const {ROOM}))))
    (br_if $lanes (i32.lt_u (local.tee $lane (i32.add (local.get $lane) (i32.const 8))) (local.get $end)))))

;; Strikes the roots of x^m + 1, where m is 2^$log and at least 2, for the lanes in [$lane, $end). Only a p that is 1
;; modulo 2m has any, besides 2: the odd powers of g^((p − 1) / 2m), for a g that is no square.
(func (export "strikeFermat") (param $lane i32) (param $end i32) (param $log i64) (param $origins i32)
  (param $scales i32)
  (local $p i64) (local $g i64) (local $root i64) (local $square i64) (local $left i64)
  (loop $lanes
    (local.set $p (call $at (global.get $primes) (local.get $lane)))
    (if (i32.or (i64.eq (local.get $p) (i64.const 2))
      (i64.gt_u (i64.ctz (i64.sub (local.get $p) (i64.const 1))) (local.get $log)))
      (then
        (call $openLane (local.get $lane) (local.get $origins) (local.get $scales))
        (local.set $root (i64.const 1))
        (if (i64.ne (local.get $p) (i64.const 2))
          (then
            ;; By quadratic reciprocity, this first g is right for three primes in four.
            (local.set $g
              (select (i64.const 1)
                (select (i64.const 2) (i64.const 4) (i64.eq (i64.rem_u (local.get $p) (i64.const 3)) (i64.const 2)))
                (i32.and (i32.wrap_i64 (local.get $p)) (i32.const 4))))
            (loop $trials
              (local.set $g (i64.add (local.get $g) (i64.const 1)))
              (local.set $square
                (local.tee $root
                  (call $raise (local.get $g) (i64.shr_u (local.get $p) (i64.add (local.get $log) (i64.const 1))))))
              (local.set $left (local.get $log))
              (loop $squarings
                (local.set $square (call $by (local.get $square) (local.get $square)))
                (br_if $squarings (i64.ne (local.tee $left (i64.sub (local.get $left) (i64.const 1))) (i64.const 0))))
              (br_if $trials (i64.ne (call $plus (local.get $square) (i64.const 1)) (i64.const 0))))))
        (local.set $square (call $by (local.get $root) (local.get $root)))
        ;; Modulo 2, all m roots are the same.
        (local.set $left
          (select (i64.const 1) (i64.shl (i64.const 1) (local.get $log)) (i64.eq (local.get $p) (i64.const 2))))
        (loop $roots
          (call $strikeFactor (local.get $root))
          (local.set $root (call $by (local.get $root) (local.get $square)))
          (br_if $roots (i64.ne (local.tee $left (i64.sub (local.get $left) (i64.const 1))) (i64.const 0))))))
    (br_if $lanes (i32.lt_u (local.tee $lane (i32.add (local.get $lane) (i32.const 8))) (local.get $end)))))
