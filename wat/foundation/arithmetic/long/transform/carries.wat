;; Turns the terms of a product into digits, each of which is at most half its base in size. One carry waits for the
;; last, so the four quarters of a number are carried side by side. Places are byte offsets in a register.

(func $digitAt (param $digits i32) (param $at i32) (result i64)
  (i64.trunc_sat_f64_s (f64.load (i32.add (local.get $digits) (local.get $at)))))

(func $bitsAt (param $at i32) (result i64)
  (i64.sub (i64.shr_u (i64.load (i32.add (global.get $bases) (local.get $at))) (i64.const 52)) (i64.const 1023)))

;; Adds an $amount to the $digits at the place $at, and carries. The digit at the place $last keeps all that reaches it.
(func $addAt (param $digits i32) (param $at i32) (param $amount i64) (param $last i32)
  (local $bits i64) (local $carry i64)
  (loop $digits
    (local.set $amount (i64.add (local.get $amount) (call $digitAt (local.get $digits) (local.get $at))))
    (local.set $bits (call $bitsAt (local.get $at)))
    (local.set $carry
      (i64.shr_s (i64.add (i64.shr_s (local.get $amount) (i64.sub (local.get $bits) (i64.const 1))) (i64.const 1))
        (i64.const 1)))
    (local.set $carry (select (local.get $carry) (i64.const 0) (i32.lt_u (local.get $at) (local.get $last))))
    (f64.store (i32.add (local.get $digits) (local.get $at))
      (f64.convert_i64_s (i64.sub (local.get $amount) (i64.shl (local.get $carry) (local.get $bits)))))
    (local.set $at (i32.add (local.get $at) (i32.const 8)))
    (br_if $digits (i64.ne (local.tee $amount (local.get $carry)) (i64.const 0)))))

;; Adds the carry from the end of each $quarter to the digit after it. That after the last quarter keeps all of it.
(func $addCarries (param $digits i32) (param $quarter i32) (param $carry0 v128) (param $carry1 v128)
  (@repeat i 0 4
    (call $addAt (local.get $digits) (i32.mul (local.get $quarter) (i32.const {i + 1}))
      (i64.trunc_sat_f64_s (f64x2.extract_lane {i % 2} (local.get $carry{i / 2})))
      (i32.shl (local.get $quarter) (i32.const 2)))))

(func $greaterLane (param $lanes v128) (result f64)
  (f64.max (f64x2.extract_lane 0 (local.get $lanes)) (f64x2.extract_lane 1 (local.get $lanes))))

;; Rounds the terms, multiplies them by a $factor of at most 3, and writes L + 1 digits. Returns the greatest distance
;; of a term from its integer, or 1 if the terms are too large for that to show their errors. Digits with a pattern
;; give large terms whose errors are all alike, and so may all lie near the wrong integer. Random digits give no term
;; of 2^49, and a mean square far below 2^94.
(func (export "carry") (param $to i32) (param $factor f64) (result f64)
  (local $terms i32) (local $unweights i32) (local $factors v128) (local $real v128) (local $distance v128)
  (local $size v128) (local $squares v128)
  (@include "foundation/arithmetic/long/transform/carry_locals.wat")
  (local.set $terms (global.get $terms))
  (local.set $unweights (global.get $unweights))
  (local.set $quarter (i32.shr_u (global.get $bytes) (i32.const 2)))
  (local.set $factors (f64x2.splat (local.get $factor)))
  (loop $pairs
    (@repeat i 0 4
      (local.set $at{i} (i32.add (local.get $at) (i32.mul (local.get $quarter) (i32.const {i}))))
      (local.set $real
        (f64x2.mul (call $vectorAt (local.get $terms) (local.get $at{i}))
          (call $vectorAt (local.get $unweights) (local.get $at{i}))))
      (local.set $term{i} (f64x2.nearest (local.get $real)))
      (local.set $distance
        (f64x2.pmax (f64x2.abs (f64x2.sub (local.get $real) (local.get $term{i}))) (local.get $distance)))
      (local.set $size (f64x2.pmax (f64x2.abs (local.get $real)) (local.get $size)))
      (local.set $squares (call $plusProduct (local.get $real) (local.get $real) (local.get $squares))))
    (@let FOLDS {0} (@include "foundation/arithmetic/long/transform/carry_step.wat"))
    (br_if $pairs (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $quarter))))
  (f64.store (i32.add (local.get $to) (global.get $bytes)) (f64.const 0))
  (call $addCarries (local.get $to) (local.get $quarter) (local.get $carry0) (local.get $carry1))
  (select (call $greaterLane (local.get $distance)) (f64.const 1)
    (i32.and (f64.lt (call $greaterLane (local.get $size)) (f64.const 0x1p49))
      (f64.lt (call $greaterLane (local.get $squares))
        (f64.mul (f64.convert_i32_u (global.get $bytes)) (f64.const 0x1p{94 - 4}))))))

;; For digits $from that are low + 2^n·high, where bit n starts the place $half: writes k·low − $c·high, which is k
;; times their number modulo k·2^n + c. The places from $half up to $end are left for `wrapTop` to carry. k is
;; $kLow + $kHigh, of which the second is a multiple of every base.
(func (export "fold") (param $to i32) (param $from i32) (param $half i32) (param $end i32) (param $kLow f64)
  (param $kHigh f64) (param $c f64)
  (local $high i32) (local $kLows v128) (local $kHighs v128) (local $cs v128) (local $spill0 v128) (local $spill1 v128)
  (@include "foundation/arithmetic/long/transform/carry_locals.wat")
  (local.set $high (i32.add (local.get $from) (local.get $half)))
  (local.set $quarter (i32.shr_u (local.get $half) (i32.const 2)))
  (local.set $kLows (f64x2.splat (local.get $kLow)))
  (local.set $kHighs (f64x2.splat (local.get $kHigh)))
  (local.set $cs (f64x2.splat (local.get $c)))
  (loop $pairs
    (@repeat i 0 4
      (local.set $at{i} (i32.add (local.get $at) (i32.mul (local.get $quarter) (i32.const {i}))))
      (local.set $term{i}
        (call $lessProduct (call $vectorAt (local.get $high) (local.get $at{i})) (local.get $cs)
          (f64x2.mul (call $vectorAt (local.get $from) (local.get $at{i})) (local.get $kLows)))))
    (@let FOLDS {1} (@include "foundation/arithmetic/long/transform/carry_step.wat"))
    (br_if $pairs (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $quarter))))
  (local.set $at (local.get $half))
  (loop $tops
    (f64.store (i32.add (local.get $to) (local.get $at))
      (f64.mul (f64.load (i32.add (local.get $high) (local.get $at))) (f64.neg (local.get $c))))
    (br_if $tops (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 8))) (local.get $end))))
  (call $addCarries (local.get $to) (local.get $quarter)
    (@repeat i 0 2 (f64x2.add (local.get $carry{i}) (local.get $spill{i})))))

;; Reduces $digits modulo $divisor·2^b + $c, where bit b starts the place $top, by one short division of the places
;; from there up to $end. The result ends at the place $last. A float finds the quotient, and the rest is exact modulo
;; 2^64. A long quotient is not exact, so the division is then done again.
(func (export "wrapTop") (param $digits i32) (param $top i32) (param $end i32) (param $last i32) (param $divisor i64)
  (param $c i64)
  (local $at i32) (local $rough f64) (local $wrapped i64) (local $quotient i64)
  (loop $divisions
    (local.set $rough (f64.const 0))
    (local.set $wrapped (i64.const 0))
    (local.set $at (local.get $end))
    (loop $digits
      (local.set $at (i32.sub (local.get $at) (i32.const 8)))
      (local.set $rough
        (f64.add (f64.mul (local.get $rough) (f64.load (i32.add (global.get $bases) (local.get $at))))
          (f64.load (i32.add (local.get $digits) (local.get $at)))))
      (local.set $wrapped
        (i64.add (i64.shl (local.get $wrapped) (call $bitsAt (local.get $at)))
          (call $digitAt (local.get $digits) (local.get $at))))
      (f64.store (i32.add (local.get $digits) (local.get $at)) (f64.const 0))
      (br_if $digits (i32.gt_u (local.get $at) (local.get $top))))
    (local.set $rough (f64.nearest (f64.div (local.get $rough) (f64.convert_i64_s (local.get $divisor)))))
    (local.set $quotient (i64.trunc_sat_f64_s (local.get $rough)))
    (call $addAt (local.get $digits) (local.get $top)
      (i64.sub (local.get $wrapped) (i64.mul (local.get $quotient) (local.get $divisor))) (local.get $last))
    (call $addAt (local.get $digits) (i32.const 0)
      (i64.sub (i64.const 0) (i64.mul (local.get $quotient) (local.get $c))) (local.get $last))
    (br_if $divisions (f64.gt (f64.abs (local.get $rough)) (f64.const 0x1p46)))))
