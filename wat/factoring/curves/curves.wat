;; The inner loops of ECM, p − 1 and rho, on the registers of wat/arithmetic/montgomery_long.wat. The curves are
;; Montgomery's, by² = x³ + Ax² + x, and a point is its X and Z alone ("Speeding the Pollard and elliptic curve methods
;; of factorization", 1987). The second stage of p − 1 takes the same steps as a curve's, with $lucas set and the Lucas
;; value V = x + 1 / x in place of X.

;; The register of a point's Z.
(func $z (param $point i32) (result i32)
  (i32.add (local.get $point) (i32.const {REGISTER})))

;; The point $to = 2P, from the registers that hold its X + Z and X − Z, which it overwrites.
(func $doubleCombined (param $to i32) (param $sum i32) (param $difference i32)
  (call $multiply (local.get $sum) (local.get $sum) (local.get $sum))
  (call $multiply (local.get $difference) (local.get $difference) (local.get $difference))
  (call $multiply (local.get $to) (local.get $sum) (local.get $difference))
  (call $combine (i32.const {SCRATCH + 5 * REGISTER}) (local.get $sum) (local.get $sum) (local.get $difference))
  (call $multiply (i32.const {SCRATCH + 4 * REGISTER}) (local.get $sum) (i32.const {A24}))
  (call $combine (i32.const {SCRATCH + 4 * REGISTER}) (i32.const {SCRATCH + 5 * REGISTER})
    (i32.const {SCRATCH + 4 * REGISTER}) (local.get $difference))
  (call $multiply (call $z (local.get $to)) (local.get $sum) (i32.const {SCRATCH + 4 * REGISTER})))

;; From the X ± Z of P and Q in the first four scratch registers, the point $to = P + Q as if P − Q were (1 : 1).
(func $addCombined (param $to i32)
  (call $multiply (i32.const {SCRATCH + 4 * REGISTER}) (i32.const {SCRATCH}) (i32.const {SCRATCH + 3 * REGISTER}))
  (call $multiply (i32.const {SCRATCH + 5 * REGISTER}) (i32.const {SCRATCH + REGISTER})
    (i32.const {SCRATCH + 2 * REGISTER}))
  (call $combine (i32.const {SCRATCH + 4 * REGISTER}) (i32.const {SCRATCH + 5 * REGISTER})
    (i32.const {SCRATCH + 4 * REGISTER}) (i32.const {SCRATCH + 5 * REGISTER}))
  (call $multiply (local.get $to) (i32.const {SCRATCH + 4 * REGISTER}) (i32.const {SCRATCH + 4 * REGISTER}))
  (call $multiply (call $z (local.get $to)) (i32.const {SCRATCH + 5 * REGISTER}) (i32.const {SCRATCH + 5 * REGISTER})))

;; V_(m + n) = V_m·V_n − V_(m − n). The product with 1 brings it below 2n again.
(func $lucasStep (param $to i32) (param $p i32) (param $q i32) (param $difference i32)
  (call $multiply (i32.const {SCRATCH}) (local.get $p) (local.get $q))
  (call $combine (i32.const {SCRATCH + REGISTER}) (i32.const {SCRATCH}) (i32.const {SCRATCH}) (local.get $difference))
  (call $multiply (local.get $to) (i32.const {SCRATCH}) (i32.const {RING_ONE}))
  (call $multiply (call $z (local.get $to)) (i32.const {RING_ONE}) (i32.const {RING_ONE})))

;; The point $to = 2·$p. With $lucas, the register A24 must hold 2.
(func (export "doublePoint") (param $to i32) (param $p i32) (param $lucas i32)
  (if
    (local.get $lucas)
    (then (return (call $lucasStep (local.get $to) (local.get $p) (local.get $p) (i32.const {A24})))))
  (call $combine (i32.const {SCRATCH}) (i32.const {SCRATCH + REGISTER}) (local.get $p) (call $z (local.get $p)))
  (call $doubleCombined (local.get $to) (i32.const {SCRATCH}) (i32.const {SCRATCH + REGISTER})))

;; The point $to = $p + $q, given their $difference, which is the only point that $to may not overwrite.
(func (export "addPoints") (param $to i32) (param $p i32) (param $q i32) (param $difference i32) (param $lucas i32)
  (if
    (local.get $lucas)
    (then (return (call $lucasStep (local.get $to) (local.get $p) (local.get $q) (local.get $difference)))))
  (call $combine (i32.const {SCRATCH}) (i32.const {SCRATCH + REGISTER}) (local.get $p) (call $z (local.get $p)))
  (call $combine (i32.const {SCRATCH + 2 * REGISTER}) (i32.const {SCRATCH + 3 * REGISTER})
    (local.get $q) (call $z (local.get $q)))
  (call $addCombined (local.get $to))
  (call $multiply (local.get $to) (local.get $to) (call $z (local.get $difference)))
  (call $multiply (call $z (local.get $to)) (call $z (local.get $to)) (local.get $difference)))

;; Takes Montgomery's ladder through the multiplier's $bits below $bit and down to $last. The two points at LADDER
;; differ by (FIRST_X : 1).
(func (export "climbLadder") (param $bits i32) (param $bit i32) (param $last i32)
  (local $set i32) (local $sum i32) (local $added i32)
  (loop $rungs
    (local.set $set (call $getBit (local.get $bits) (local.tee $bit (i32.sub (local.get $bit) (i32.const 1)))))
    (@repeat i 0 2
      (call $combine (i32.const {SCRATCH + i * POINT}) (i32.const {SCRATCH + i * POINT + REGISTER})
        (i32.const {LADDER + i * POINT}) (i32.const {LADDER + i * POINT + REGISTER})))
    (local.set $set (i32.mul (local.get $set) (i32.const {POINT})))
    (call $addCombined (local.tee $added (i32.sub (i32.const {LADDER + POINT}) (local.get $set))))
    (call $multiply (call $z (local.get $added)) (call $z (local.get $added)) (i32.const {FIRST_X}))
    (local.set $sum (i32.add (i32.const {SCRATCH}) (local.get $set)))
    (call $doubleCombined (i32.add (i32.const {LADDER}) (local.get $set)) (local.get $sum) (call $z (local.get $sum)))
    (br_if $rungs (i32.gt_u (local.get $bit) (local.get $last)))))

;; Takes a power of FIRST_X, in the first register at LADDER, through the exponent's $bits below $bit and down to $last.
(func (export "raise") (param $bits i32) (param $bit i32) (param $last i32)
  (loop $rungs
    (call $multiply (i32.const {LADDER}) (i32.const {LADDER}) (i32.const {LADDER}))
    (if (call $getBit (local.get $bits) (local.tee $bit (i32.sub (local.get $bit) (i32.const 1))))
      (then (call $multiply (i32.const {LADDER}) (i32.const {LADDER}) (i32.const {FIRST_X}))))
    (br_if $rungs (i32.gt_u (local.get $bit) (local.get $last)))))

;; Multiplies the X of each point in [$first, $end) by every other Z, which gives them all one denominator.
(func (export "equalise") (param $first i32) (param $end i32)
  (local $point i32)
  (@repeat down 0 2
    (call $multiply (i32.const {SCRATCH}) (i32.const {RING_ONE}) (i32.const {RING_ONE}))
    (local.set $point (select (i32.sub (local.get $end) (i32.const {POINT})) (local.get $first) (i32.const {down})))
    (loop $points
      (call $multiply (local.get $point) (local.get $point) (i32.const {SCRATCH}))
      (call $multiply (i32.const {SCRATCH}) (i32.const {SCRATCH}) (call $z (local.get $point)))
      (local.set $point (i32.add (local.get $point) (i32.const {POINT - 2 * POINT * down})))
      (br_if $points
        (i32.lt_u (i32.sub (local.get $point) (local.get $first)) (i32.sub (local.get $end) (local.get $first)))))))

;; Multiplies PRODUCT by the difference of the X for each giant step in [$giant, $end) and each baby step from $babies
;; on
;; whose bit is set in its mask. The masks have $words i32 each, from $mask on.
(func (export "crossPoints") (param $giant i32) (param $end i32) (param $babies i32) (param $mask i32)
    (param $words i32)
  (local $word i32) (local $bits i32)
  (loop $giants
    (local.set $word (i32.const 0))
    (loop $masks
      (local.set $bits (i32.load (local.get $mask)))
      (loop $pairs
        (if (local.get $bits)
          (then
            (call $combine (i32.const {SCRATCH}) (i32.const {SCRATCH + REGISTER}) (local.get $giant)
              (i32.add (local.get $babies)
                (i32.mul
                  (i32.add (i32.shl (local.get $word) (i32.const 5)) (i32.ctz (local.get $bits))) (i32.const {POINT}))))
            (call $multiply (i32.const {PRODUCT}) (i32.const {PRODUCT}) (i32.const {SCRATCH + REGISTER}))
            (local.set $bits (i32.and (local.get $bits) (i32.sub (local.get $bits) (i32.const 1))))
            (br $pairs))))
      (local.set $mask (i32.add (local.get $mask) (i32.const 4)))
      (br_if $masks (i32.lt_u (local.tee $word (i32.add (local.get $word) (i32.const 1))) (local.get $words))))
    (br_if $giants (i32.lt_u (local.tee $giant (i32.add (local.get $giant) (i32.const {POINT}))) (local.get $end)))))

;; Takes $steps of y → y² + A24 in the ladder's first register, and multiplies PRODUCT by each y² − FIRST_X.
(func (export "walkRho") (param $steps i32)
  (loop $walk
    (call $multiply (i32.const {LADDER}) (i32.const {LADDER}) (i32.const {LADDER}))
    (call $combine (i32.const {SCRATCH}) (i32.const {SCRATCH + REGISTER}) (i32.const {LADDER}) (i32.const {FIRST_X}))
    (call $multiply (i32.const {PRODUCT}) (i32.const {PRODUCT}) (i32.const {SCRATCH + REGISTER}))
    (call $combine (i32.const {LADDER}) (i32.const {SCRATCH}) (i32.const {LADDER}) (i32.const {A24}))
    (br_if $walk (local.tee $steps (i32.sub (local.get $steps) (i32.const 1))))))
