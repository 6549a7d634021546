;; Montgomery arithmetic modulo an odd $n below 2^64, with R = 2^64 and $inverse = n^-1 mod R. All values lie below n.
;; Wasm has no high product, so each is four short ones.

;; The upper 64 bits of $a·$b.
(func $highProduct (param $a i64) (param $b i64) (result i64)
  (local $aLow i64) (local $bLow i64) (local $middle i64)
  (local.set $aLow (i64.and (local.get $a) (i64.const 0xffffffff)))
  (local.set $bLow (i64.and (local.get $b) (i64.const 0xffffffff)))
  (local.set $a (i64.shr_u (local.get $a) (i64.const 32)))
  (local.set $b (i64.shr_u (local.get $b) (i64.const 32)))
  (local.set $middle
    (i64.add
      (i64.mul (local.get $a) (local.get $bLow))
      (i64.shr_u (i64.mul (local.get $aLow) (local.get $bLow)) (i64.const 32))))
  (i64.add
    (i64.add (i64.mul (local.get $a) (local.get $b)) (i64.shr_u (local.get $middle) (i64.const 32)))
    (i64.shr_u (i64.add (i64.mul (local.get $aLow) (local.get $b)) (i64.and (local.get $middle) (i64.const 0xffffffff)))
      (i64.const 32))))

;; $a − $b mod $n.
(func $minus (param $a i64) (param $b i64) (param $n i64) (result i64)
  (i64.add
    (i64.sub (local.get $a) (local.get $b))
    (select (local.get $n) (i64.const 0) (i64.lt_u (local.get $a) (local.get $b)))))

;; $a + $b mod $n.
(func $plus (param $a i64) (param $b i64) (param $n i64) (result i64)
  (call $minus (local.get $a) (i64.sub (local.get $n) (local.get $b)) (local.get $n)))

;; $a·$b / R mod $n.
(func $times (export "times") (param $a i64) (param $b i64) (param $n i64) (param $inverse i64) (result i64)
  (call $minus
    (call $highProduct (local.get $a) (local.get $b))
    (call $highProduct (i64.mul (i64.mul (local.get $a) (local.get $b)) (local.get $inverse)) (local.get $n))
    (local.get $n)))

;; 1 / $n modulo 2^64. An odd n is its own inverse to 3 bits, and each of Newton's steps doubles that.
(func $inverseOfOdd (export "inverseOfOdd") (param $n i64) (result i64)
  (local $inverse i64)
  (local.set $inverse (local.get $n))
  (@repeat step 0 5
    (local.set $inverse
      (i64.mul (local.get $inverse) (i64.sub (i64.const 2) (i64.mul (local.get $n) (local.get $inverse))))))
  (local.get $inverse))

;; The greatest common divisor of $a and an odd $n, by the binary method.
(func $gcd (param $a i64) (param $n i64) (result i64)
  (local $less i64)
  (loop $halvings
    (if (i64.ne (local.get $a) (i64.const 0))
      (then
        (local.set $a (i64.shr_u (local.get $a) (i64.ctz (local.get $a))))
        (local.set $less (select (local.get $a) (local.get $n) (i64.lt_u (local.get $a) (local.get $n))))
        (local.set $a (i64.sub (i64.xor (i64.xor (local.get $a) (local.get $n)) (local.get $less)) (local.get $less)))
        (local.set $n (local.get $less))
        (br $halvings))))
  (local.get $n))

;; 1 / $a mod $n, with both in Montgomery's form. If there is no inverse, the result is some number below n.
(func $reciprocal (param $a i64) (param $n i64) (param $inverse i64) (result i64)
  (local $rest i64) (local $factor i64) (local $previous i64) (local $quotient i64) (local $swap i64)
  (@repeat twice 0 2 (local.set $a (call $times (local.get $a) (i64.const 1) (local.get $n) (local.get $inverse))))
  (local.set $rest (local.get $n))
  (local.set $factor (i64.const 1))
  (loop $steps
    (if (i64.gt_u (local.get $a) (i64.const 1))
      (then
        (local.set $quotient (i64.div_u (local.get $rest) (local.get $a)))
        (local.set $swap (i64.sub (local.get $rest) (i64.mul (local.get $quotient) (local.get $a))))
        (local.set $rest (local.get $a))
        (local.set $a (local.get $swap))
        (local.set $swap (i64.sub (local.get $previous) (i64.mul (local.get $quotient) (local.get $factor))))
        (local.set $previous (local.get $factor))
        (local.set $factor (local.get $swap))
        (br $steps))))
  (i64.add (local.get $factor) (select (local.get $n) (i64.const 0) (i64.lt_s (local.get $factor) (i64.const 0)))))
