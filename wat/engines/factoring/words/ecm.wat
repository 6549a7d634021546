;; The elliptic curve method for an n below 2^64, with every value in a local. A point is the (X : Z) of a Montgomery
;; curve. The products of one step do not wait for each other, so their number is the bottleneck.

;; (X : Z) of P + Q, from those of P, Q and P − Q.
(func $addWordPoints (param $xp i64) (param $zp i64) (param $xq i64) (param $zq i64) (param $xd i64) (param $zd i64)
  (param $n i64) (param $inverse i64) (result i64 i64)
  (local $u i64) (local $v i64)
  (local.set $u (call $minus (local.get $xp) (local.get $zp) (local.get $n)))
  (local.set $v (call $plus (local.get $xp) (local.get $zp) (local.get $n)))
  (local.set $u
    (call $times
      (local.get $u) (call $plus (local.get $xq) (local.get $zq) (local.get $n)) (local.get $n) (local.get $inverse)))
  (local.set $v
    (call $times
      (local.get $v) (call $minus (local.get $xq) (local.get $zq) (local.get $n)) (local.get $n) (local.get $inverse)))
  (local.set $xp (call $plus (local.get $u) (local.get $v) (local.get $n)))
  (local.set $zp (call $minus (local.get $u) (local.get $v) (local.get $n)))
  (local.set $xp (call $times (local.get $xp) (local.get $xp) (local.get $n) (local.get $inverse)))
  (local.set $zp (call $times (local.get $zp) (local.get $zp) (local.get $n) (local.get $inverse)))
  (call $times (local.get $xp) (local.get $zd) (local.get $n) (local.get $inverse))
  (call $times (local.get $zp) (local.get $xd) (local.get $n) (local.get $inverse)))

;; (X : Z) of 2P, from the X + Z and X − Z of P.
(func $doubleWordPoint (param $sum i64) (param $difference i64) (param $a24 i64) (param $n i64) (param $inverse i64)
  (result i64 i64)
  (local $t i64)
  (local.set $sum (call $times (local.get $sum) (local.get $sum) (local.get $n) (local.get $inverse)))
  (local.set $difference
    (call $times (local.get $difference) (local.get $difference) (local.get $n) (local.get $inverse)))
  (local.set $t (call $minus (local.get $sum) (local.get $difference) (local.get $n)))
  (local.set $a24 (call $times (local.get $a24) (local.get $t) (local.get $n) (local.get $inverse)))
  (call $times (local.get $sum) (local.get $difference) (local.get $n) (local.get $inverse))
  (call $times (local.get $t) (call $plus (local.get $difference) (local.get $a24) (local.get $n))
    (local.get $n) (local.get $inverse)))

;; The point (x : 1) times the $plan's multiplier, by Montgomery's ladder.
(func $ladderWord (param $x i64) (param $one i64) (param $a24 i64) (param $plan i32) (param $n i64) (param $inverse i64)
  (result i64 i64)
  ;; The point 0 was doubled last, and the point 1 was added. They are in the ladder's order unless $swapped.
  (local $x0 i64) (local $z0 i64) (local $x1 i64) (local $z1 i64) (local $u i64) (local $v i64)
  (local $sum0 i64) (local $sum1 i64) (local $difference0 i64) (local $difference1 i64)
  (local $bit i32) (local $swapped i32) (local $swaps i32)
  ;; It starts from the point at infinity.
  (local.set $x0 (local.get $one))
  (local.set $x1 (local.get $x))
  (local.set $z1 (local.get $one))
  (local.set $bit (i32.load offset={PLAN_LENGTH} (local.get $plan)))
  (loop $bits
    (local.set $bit (i32.sub (local.get $bit) (i32.const 1)))
    (local.set $swaps
      (i32.xor (local.get $swapped)
        (local.tee $swapped (call $getBit (i32.load offset={PLAN_BITS} (local.get $plan)) (local.get $bit)))))
    (@repeat i 0 2
      (local.set $sum{i} (call $plus (local.get $x{i}) (local.get $z{i}) (local.get $n)))
      (local.set $difference{i} (call $minus (local.get $x{i}) (local.get $z{i}) (local.get $n))))
    (local.set $u (call $times (local.get $difference0) (local.get $sum1) (local.get $n) (local.get $inverse)))
    (local.set $v (call $times (local.get $sum0) (local.get $difference1) (local.get $n) (local.get $inverse)))
    (local.set $sum0 (select (local.get $sum1) (local.get $sum0) (local.get $swaps)))
    (local.set $difference0 (select (local.get $difference1) (local.get $difference0) (local.get $swaps)))
    (local.set $sum0 (call $times (local.get $sum0) (local.get $sum0) (local.get $n) (local.get $inverse)))
    (local.set $difference0
      (call $times (local.get $difference0) (local.get $difference0) (local.get $n) (local.get $inverse)))
    (local.set $x1 (call $plus (local.get $u) (local.get $v) (local.get $n)))
    (local.set $z1 (call $minus (local.get $u) (local.get $v) (local.get $n)))
    (local.set $u (call $minus (local.get $sum0) (local.get $difference0) (local.get $n)))
    (local.set $z1 (call $times (local.get $z1) (local.get $z1) (local.get $n) (local.get $inverse)))
    (local.set $v (call $times (local.get $a24) (local.get $u) (local.get $n) (local.get $inverse)))
    (local.set $x1 (call $times (local.get $x1) (local.get $x1) (local.get $n) (local.get $inverse)))
    (local.set $x0 (call $times (local.get $sum0) (local.get $difference0) (local.get $n) (local.get $inverse)))
    (local.set $z1 (call $times (local.get $z1) (local.get $x) (local.get $n) (local.get $inverse)))
    (local.set $v (call $plus (local.get $difference0) (local.get $v) (local.get $n)))
    (local.set $z0 (call $times (local.get $u) (local.get $v) (local.get $n) (local.get $inverse)))
    (br_if $bits (local.get $bit)))
  (select (local.get $x1) (local.get $x0) (local.get $swapped))
  (select (local.get $z1) (local.get $z0) (local.get $swapped)))

(func $storeWordPoint (param $at i32) (param $x i64) (param $z i64) (result i32)
  (i64.store (local.get $at) (local.get $x))
  (i64.store offset=8 (local.get $at) (local.get $z))
  (i32.add (local.get $at) (i32.const 16)))

;; Writes the baby steps of (x : z) from WORD_POINTS on, and then $giants giant steps. Returns their end.
(func $stepWordPoints (param $x i64) (param $z i64) (param $a24 i64) (param $giants i32) (param $n i64)
    (param $inverse i64)
  (result i32)
  (local $at i32) (local $j i32) (local $xStep i64) (local $zStep i64) (local $xBefore i64) (local $zBefore i64)
  (local.set $at (i32.const {WORD_POINTS}))
  (local.set $j (i32.const 1))
  (@repeat giant 0 2
    (call $doubleWordPoint (call $plus (local.get $x) (local.get $z) (local.get $n))
      (call $minus (local.get $x) (local.get $z) (local.get $n)) (local.get $a24) (local.get $n) (local.get $inverse))
    (local.set $zStep)
    (local.set $xStep)
    (@if {giant == 0}
      ;; The step before P is −P, which has the same x.
      (local.set $xBefore (local.get $x))
      (local.set $zBefore (local.get $z)))
    (@if {giant}
      (local.set $at
        (call $storeWordPoint
          (local.get $at) (local.tee $xBefore (local.get $xStep)) (local.tee $zBefore (local.get $zStep))))
      (call $doubleWordPoint (call $plus (local.get $xStep) (local.get $zStep) (local.get $n))
        (call $minus (local.get $xStep) (local.get $zStep) (local.get $n))
        (local.get $a24)
        (local.get $n)
        (local.get $inverse))
      (local.set $z)
      (local.set $x))
    (loop $steps
      (if (i32.or (i32.const {giant})
            (i32.and (i32.ne (i32.rem_u (local.get $j) (i32.const 3)) (i32.const 0))
              (i32.ne (i32.rem_u (local.get $j) (i32.const 5)) (i32.const 0))))
        (then (local.set $at (call $storeWordPoint (local.get $at) (local.get $x) (local.get $z)))))
      (call $addWordPoints (local.get $x) (local.get $z) (local.get $xStep) (local.get $zStep) (local.get $xBefore)
        (local.get $zBefore) (local.get $n) (local.get $inverse))
      (local.set $xBefore (local.get $x))
      (local.set $zBefore (local.get $z))
      (local.set $z)
      (local.set $x)
      (@if {giant == 0}
        (br_if $steps (i32.lt_u (local.tee $j (i32.add (local.get $j) (i32.const 2))) (i32.const {WORD_STEP / 2}))))
      (@if {giant}
        (br_if $steps (i32.gt_u (local.tee $giants (i32.sub (local.get $giants) (i32.const 1))) (i32.const 1))))))
  (local.get $at))

;; The second stage: the product of the differences in x between the giant and baby steps that the $plan pairs. The
;; points end at $end.
(func $crossWordPoints (param $end i32) (param $plan i32) (param $n i64) (param $inverse i64) (result i64)
  (local $at i32) (local $mask i32) (local $masks i32) (local $product i64) (local $other i64) (local $swap i64)
  (local $x i64)
  ;; Each X is multiplied by every other Z, upwards and then downwards, which gives them all one denominator.
  (@repeat down 0 2
    (local.set $product (i64.const 1))
    (local.set $at (select (i32.sub (local.get $end) (i32.const 16)) (i32.const {WORD_POINTS}) (i32.const {down})))
    (loop $points
      (i64.store
        (local.get $at)
        (call $times (i64.load (local.get $at)) (local.get $product) (local.get $n) (local.get $inverse)))
      (local.set $product
        (call $times (local.get $product) (i64.load offset=8 (local.get $at)) (local.get $n) (local.get $inverse)))
      (local.set $at (i32.add (local.get $at) (i32.const {16 - 32 * down})))
      (br_if $points
        (i32.lt_u
          (i32.sub (local.get $at) (i32.const {WORD_POINTS})) (i32.sub (local.get $end) (i32.const {WORD_POINTS}))))))
  (local.set $masks (i32.load offset={PLAN_MASKS} (local.get $plan)))
  (local.set $at (i32.const {WORD_POINTS + 16 * WORD_BABIES}))
  (local.set $product (local.tee $other (i64.const 1)))
  (loop $giants
    (local.set $x (i64.load (local.get $at)))
    (local.set $mask (i32.load (local.get $masks)))
    (loop $pairs
      (if (local.get $mask)
        (then
          ;; Two products take turns, so that neither waits for its last.
          (local.set $swap
            (call $times (local.get $other)
              (call $minus
                (local.get $x) (i64.load offset={WORD_POINTS} (i32.shl (i32.ctz (local.get $mask)) (i32.const 4)))
                (local.get $n))
              (local.get $n) (local.get $inverse)))
          (local.set $other (local.get $product))
          (local.set $product (local.get $swap))
          (local.set $mask (i32.and (local.get $mask) (i32.sub (local.get $mask) (i32.const 1))))
          (br $pairs))))
    (local.set $masks (i32.add (local.get $masks) (i32.const 4)))
    (br_if $giants (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $end))))
  (call $times (local.get $product) (local.get $other) (local.get $n) (local.get $inverse)))

;; Runs both stages on Suyama's curve for $sigma, which is below n. Returns a divisor of n, which may be 1 or n.
(func $curveWord (export "curveWord") (param $sigma i64) (param $plan i32) (param $n i64) (param $inverse i64)
    (result i64)
  (local $one i64) (local $u i64) (local $v i64) (local $t i64) (local $x i64) (local $z i64) (local $a24 i64)
  (local $below i64)
  (local.set $one (i64.rem_u (i64.sub (i64.const 0) (local.get $n)) (local.get $n)))
  ;; u = σ² − 5, v = 4σ, x = u³ / v³ and (A + 2) / 4 = (v − u)³(3u + v) / 16u³v.
  (local.set $u (call $times (local.get $sigma) (local.get $sigma) (local.get $n) (local.get $inverse)))
  (@repeat i 0 5 (local.set $u (call $minus (local.get $u) (local.get $one) (local.get $n))))
  (local.set $v (call $plus (local.get $sigma) (local.get $sigma) (local.get $n)))
  (local.set $v (call $plus (local.get $v) (local.get $v) (local.get $n)))
  (local.set $x (call $times (local.get $u) (local.get $u) (local.get $n) (local.get $inverse)))
  (local.set $x (call $times (local.get $x) (local.get $u) (local.get $n) (local.get $inverse)))
  (local.set $z (call $times (local.get $v) (local.get $v) (local.get $n) (local.get $inverse)))
  (local.set $z (call $times (local.get $z) (local.get $v) (local.get $n) (local.get $inverse)))
  (local.set $t (call $minus (local.get $v) (local.get $u) (local.get $n)))
  (local.set $a24 (call $times (local.get $t) (local.get $t) (local.get $n) (local.get $inverse)))
  (local.set $a24 (call $times (local.get $a24) (local.get $t) (local.get $n) (local.get $inverse)))
  (local.set $below (call $times (local.get $x) (local.get $v) (local.get $n) (local.get $inverse)))
  (@repeat i 0 4 (local.set $below (call $plus (local.get $below) (local.get $below) (local.get $n))))
  (@repeat i 0 3 (local.set $v (call $plus (local.get $v) (local.get $u) (local.get $n))))
  (local.set $a24 (call $times (local.get $a24) (local.get $v) (local.get $n) (local.get $inverse)))
  (local.set $t (call $times (local.get $below) (local.get $z) (local.get $n) (local.get $inverse)))
  (local.set $t (call $reciprocal (local.get $t) (local.get $n) (local.get $inverse)))
  (local.set $x (call $times (local.get $x) (local.get $below) (local.get $n) (local.get $inverse)))
  (local.set $x (call $times (local.get $x) (local.get $t) (local.get $n) (local.get $inverse)))
  (local.set $a24 (call $times (local.get $a24) (local.get $z) (local.get $n) (local.get $inverse)))
  (local.set $a24 (call $times (local.get $a24) (local.get $t) (local.get $n) (local.get $inverse)))

  (call $ladderWord
    (local.get $x) (local.get $one) (local.get $a24) (local.get $plan) (local.get $n) (local.get $inverse))
  (local.set $z)
  (local.set $x)
  (if (i64.ne (local.tee $t (call $gcd (local.get $z) (local.get $n))) (i64.const 1)) (then (return (local.get $t))))
  (call $gcd
    (call $crossWordPoints
      (call $stepWordPoints
        (local.get $x) (local.get $z) (local.get $a24) (i32.load offset={PLAN_GIANTS} (local.get $plan))
        (local.get $n) (local.get $inverse))
      (local.get $plan) (local.get $n) (local.get $inverse))
    (local.get $n)))
