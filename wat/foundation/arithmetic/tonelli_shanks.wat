;; Square roots modulo a prime below 2^32, by the method of Tonelli and Shanks.


;; $a·$b mod $p.
(func $product (param $a i64) (param $b i64) (param $p i64) (result i64)
  (i64.rem_u (i64.mul (local.get $a) (local.get $b)) (local.get $p)))

;; $a^$exponent mod $p.
(func $power (param $a i64) (param $exponent i64) (param $p i64) (result i64)
  (local $power i64)
  (local.set $power (i64.const 1))
  (loop $bits
    (local.set $power
      (call $product (local.get $power)
        (select (local.get $a) (i64.const 1) (i32.wrap_i64 (i64.and (local.get $exponent) (i64.const 1))))
        (local.get $p)))
    (local.set $a (call $product (local.get $a) (local.get $a) (local.get $p)))
    (br_if $bits (i64.ne (local.tee $exponent (i64.shr_u (local.get $exponent) (i64.const 1))) (i64.const 0))))
  (local.get $power))

;; How many squarings take $a to 1 modulo $p. The order of $a must be a power of 2.
(func $logOrder (param $a i64) (param $p i64) (result i64)
  (local $count i64)
  (loop $squarings
    (if (i64.ne (local.get $a) (i64.const 1))
      (then
        (local.set $a (call $product (local.get $a) (local.get $a) (local.get $p)))
        (local.set $count (i64.add (local.get $count) (i64.const 1)))
        (br $squarings))))
  (local.get $count))

;; A square root, modulo the odd $prime, of the number a whose 32-bit limbs lie in [$first, $end); or −1 if it has none.
;; Throughout, root² = a·error, and the order of the error is a power of 2 that falls with each round.
(func $squareRoot (export "squareRoot") (param $first i32) (param $end i32) (param $prime i32) (result i32)
  (local $p i64) (local $a i64) (local $twos i64) (local $odd i64) (local $root i64) (local $error i64)
  (local $order i64) (local $trial i64) (local $unit i64)
  (local.set $p (i64.extend_i32_u (local.get $prime)))
  (loop $limbs
    (local.set $a
      (i64.rem_u
        (i64.or
          (i64.shl (local.get $a) (i64.const 32))
          (i64.load32_u (local.tee $end (i32.sub (local.get $end) (i32.const 4)))))
        (local.get $p)))
    (br_if $limbs (i32.gt_u (local.get $end) (local.get $first))))
  (if (i64.eqz (local.get $a)) (then (return (i32.const 0))))
  (local.set $twos (i64.ctz (i64.sub (local.get $p) (i64.const 1))))
  (local.set $odd (i64.shr_u (local.get $p) (local.get $twos)))
  (local.set $error (call $power (local.get $a) (i64.shr_u (local.get $odd) (i64.const 1)) (local.get $p)))
  (local.set $root (call $product (local.get $error) (local.get $a) (local.get $p)))
  (local.set $error (call $product (local.get $error) (local.get $root) (local.get $p)))
  (local.set $order (call $logOrder (local.get $error) (local.get $p)))
  (if (i64.eq (local.get $order) (local.get $twos)) (then (return (i32.const -1))))
  (if (i64.eqz (local.get $order)) (then (return (i32.wrap_i64 (local.get $root)))))
  (local.set $trial (i64.const 1))
  (loop $nonResidues
    (local.set $unit
      (call $power (local.tee $trial (i64.add (local.get $trial) (i64.const 1))) (local.get $odd) (local.get $p)))
    (br_if $nonResidues (i64.ne (call $logOrder (local.get $unit) (local.get $p)) (local.get $twos))))
  ;; The unit has the order 2^twos.
  (loop $rounds
    (if (i64.eq (local.tee $twos (i64.sub (local.get $twos) (i64.const 1))) (local.get $order))
      (then
        (local.set $root (call $product (local.get $root) (local.get $unit) (local.get $p)))
        (local.set $error
          (call $product
            (local.get $error) (call $product (local.get $unit) (local.get $unit) (local.get $p)) (local.get $p)))
        (local.set $order (call $logOrder (local.get $error) (local.get $p)))))
    (local.set $unit (call $product (local.get $unit) (local.get $unit) (local.get $p)))
    (br_if $rounds (i64.ne (local.get $order) (i64.const 0))))
  (i32.wrap_i64 (local.get $root)))
