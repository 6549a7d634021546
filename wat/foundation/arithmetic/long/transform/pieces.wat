;; Takes digits to a spectrum and back. A spectrum modulo x^L + 1 is one piece. A cyclic one has a piece for x^n + 1 at
;; the place of digit n, for n = L / 2, L / 4 and so on. What is left at the end is the stem: x^n − 1 for n of eight
;; leaves' terms. It is taken as a complex polynomial with no imaginary parts, whose piece follows all the others.

(func $stemBytes (result i32) (i32.mul (global.get $leafTerms) (i32.const {8 * STEM_LEAVES})))

(func $stemTree (result i32) (i32.add (global.get $tables) (i32.const {STEM_TREE})))

;; How many levels the leaves lie below node 1, in a piece of some $bytes.
(func $levelsIn (param $bytes i32) (result i32)
  (i32.sub (i32.clz (i32.const {TERM * LEAST_LEAF})) (i32.clz (local.get $bytes))))

(@repeat JOINS 0 2
  ;; Takes the polynomial whose parts are the arrays $re and $im to the piece that has the $bytes from $at on. Or back.
  (func $piece{JOINS} (param $at i32) (param $bytes i32) (param $re i32) (param $im i32) (param $tree i32)
    (@repeat step 0 2
      (@if {step == JOINS}
        (call $firstPass{JOINS} (local.get $at) (local.get $bytes) (local.get $re) (local.get $im) (local.get $tree)))
      (@if {step != JOINS}
        (call $passes{JOINS} (local.get $at) (i32.add (local.get $at) (local.get $bytes)) (local.get $bytes)
          (call $levelsIn (local.get $bytes)) (i32.const 1) (local.get $tree)))))

  ;; The same for a real polynomial, which has the $bytes from $terms on.
  (func $realPiece{JOINS} (param $at i32) (param $bytes i32) (param $terms i32)
    (call $piece{JOINS} (local.get $at) (local.get $bytes) (local.get $terms)
      (i32.add (local.get $terms) (i32.shr_u (local.get $bytes) (i32.const 1))) (global.get $tree))))

;; The first $half bytes of the terms and the next become their sum and their difference.
(func $foldHalves (param $half i32)
  (local $at i32) (local $end i32) (local $low v128) (local $high v128)
  (local.set $at (global.get $terms))
  (local.set $end (i32.add (local.get $at) (local.get $half)))
  (loop $fours
    (@repeat i 0 2
      (local.set $low (v128.load offset={16 * i} (local.get $at)))
      (local.set $high (v128.load offset={16 * i} (i32.add (local.get $at) (local.get $half))))
      (v128.store offset={16 * i} (local.get $at) (f64x2.add (local.get $low) (local.get $high)))
      (v128.store offset={16 * i} (i32.add (local.get $at) (local.get $half))
        (f64x2.sub (local.get $low) (local.get $high))))
    (br_if $fours (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 32))) (local.get $end)))))

;; Writes the first $bytes of the terms: each f64 at $from, times that at $factors.
(func $scaleTerms (param $from i32) (param $factors i32) (param $bytes i32)
  (local $at i32) (local $end i32)
  (local.set $at (global.get $terms))
  (local.set $end (i32.add (local.get $at) (local.get $bytes)))
  (loop $eights
    (@repeat i 0 4
      (v128.store offset={16 * i} (local.get $at)
        (f64x2.mul (v128.load offset={16 * i} (local.get $from)) (v128.load offset={16 * i} (local.get $factors)))))
    (local.set $from (i32.add (local.get $from) (i32.const 64)))
    (local.set $factors (i32.add (local.get $factors) (i32.const 64)))
    (br_if $eights (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 64))) (local.get $end)))))

;; Writes the spectrum of some $digits.
(func (export "split") (param $spectrum i32) (param $digits i32) (param $isCyclic i32)
  (local $bytes i32)
  (local.set $bytes (global.get $bytes))
  (call $scaleTerms (local.get $digits) (global.get $weights) (local.get $bytes))
  (if (i32.eqz (local.get $isCyclic))
    (then (return (call $realPiece0 (local.get $spectrum) (local.get $bytes) (global.get $terms)))))
  (loop $pieces
    (local.set $bytes (i32.shr_u (local.get $bytes) (i32.const 1)))
    (call $foldHalves (local.get $bytes))
    (call $realPiece0 (i32.add (local.get $spectrum) (local.get $bytes)) (local.get $bytes)
      (i32.add (global.get $terms) (local.get $bytes)))
    (br_if $pieces (i32.gt_u (local.get $bytes) (call $stemBytes))))
  (call $piece0 (i32.add (local.get $spectrum) (global.get $bytes)) (i32.shl (local.get $bytes) (i32.const 1))
    (global.get $terms) (i32.add (global.get $tables) (i32.const {ZEROS})) (call $stemTree)))

;; Takes a $spectrum, which it overwrites, to the terms. Those come out L / (2·leafTerms) times too large.
(func (export "join") (param $spectrum i32) (param $isCyclic i32)
  (local $bytes i32)
  (if (i32.eqz (local.get $isCyclic))
    (then (return (call $realPiece1 (local.get $spectrum) (global.get $bytes) (global.get $terms)))))
  (local.set $bytes (call $stemBytes))
  (call $piece1 (i32.add (local.get $spectrum) (global.get $bytes)) (i32.shl (local.get $bytes) (i32.const 1))
    (global.get $terms) (i32.add (global.get $terms) (local.get $bytes)) (call $stemTree))
  ;; The stem has been through one more level than the piece beside it.
  (call $scaleTerms (global.get $terms) (i32.add (global.get $tables) (i32.const {HALVES})) (local.get $bytes))
  (loop $pieces
    (call $realPiece1 (i32.add (local.get $spectrum) (local.get $bytes)) (local.get $bytes)
      (i32.add (global.get $terms) (local.get $bytes)))
    (call $foldHalves (local.get $bytes))
    (local.set $bytes (i32.shl (local.get $bytes) (i32.const 1)))
    (br_if $pieces (i32.lt_u (local.get $bytes) (global.get $bytes)))))

;; Multiplies the pieces that have the $bytes from the place $at on, in the spectra $a and $b.
(func $multiplyPiece (param $to i32) (param $a i32) (param $b i32) (param $at i32) (param $bytes i32) (param $tree i32)
  (local $entry i32)
  (local.set $entry (call $entryOf (local.get $tree) (i32.shl (i32.const 1) (call $levelsIn (local.get $bytes)))))
  (local.set $to (i32.add (local.get $to) (local.get $at)))
  (@repeat TERMS {LEAST_LEAF} {MOST_LEAF + 1}
    (if (i32.eq (global.get $leafTerms) (i32.const {TERMS}))
      (then
        (@repeat SQUARES 0 2
          (if (i32.eq (i32.eq (local.get $a) (local.get $b)) (i32.const {SQUARES}))
            (then
              (call $leaves{TERMS}_{SQUARES} (local.get $to) (i32.add (local.get $to) (local.get $bytes))
                (i32.add (local.get $a) (local.get $at)) (i32.add (local.get $b) (local.get $at))
                (local.get $entry)))))))))

;; Writes the product of the spectra $a and $b. Any of the three may be the same.
(func (export "multiply") (param $to i32) (param $a i32) (param $b i32) (param $isCyclic i32)
  (local $bytes i32)
  (local.set $bytes (global.get $bytes))
  (if (i32.eqz (local.get $isCyclic))
    (then
      (return
        (call $multiplyPiece (local.get $to) (local.get $a) (local.get $b) (i32.const 0) (local.get $bytes)
          (global.get $tree)))))
  (loop $pieces
    (local.set $bytes (i32.shr_u (local.get $bytes) (i32.const 1)))
    (call $multiplyPiece (local.get $to) (local.get $a) (local.get $b) (local.get $bytes) (local.get $bytes)
      (global.get $tree))
    (br_if $pieces (i32.gt_u (local.get $bytes) (call $stemBytes))))
  (call $multiplyPiece (local.get $to) (local.get $a) (local.get $b) (global.get $bytes)
    (i32.shl (local.get $bytes) (i32.const 1)) (call $stemTree)))

;; Adds each f64 of the $bytes at $from to that at $to.
(func (export "add") (param $to i32) (param $from i32) (param $bytes i32)
  (local $end i32)
  (local.set $end (i32.add (local.get $to) (local.get $bytes)))
  (loop $eights
    (@repeat i 0 4
      (v128.store offset={16 * i} (local.get $to)
        (f64x2.add (v128.load offset={16 * i} (local.get $to)) (v128.load offset={16 * i} (local.get $from)))))
    (local.set $from (i32.add (local.get $from) (i32.const 64)))
    (br_if $eights (i32.lt_u (local.tee $to (i32.add (local.get $to) (i32.const 64))) (local.get $end)))))
