;; Pollard's rho in Brent's form, for an n below 2^64. The latency of one squaring is the bottleneck.

(func $rhoStep (param $y i64) (param $c i64) (param $n i64) (param $inverse i64) (result i64)
  (call $minus
    (call $times (local.get $y) (local.get $y) (local.get $n) (local.get $inverse)) (local.get $c) (local.get $n)))

;; Walks y → y² − $c, for $c below n, until its stretches are longer than $limit. Returns a divisor of n: 1 if it found
;; nothing, and n if the cycles of all its primes closed at one step.
(func $rhoWord (export "rhoWord") (param $n i64) (param $inverse i64) (param $c i64) (param $limit i32) (result i64)
  (local $x i64) (local $y i64) (local $start i64) (local $product i64) (local $divisor i64)
  (local $stretch i32) (local $left i32) (local $steps i32)
  (local.set $y (i64.const 2))
  (local.set $stretch (i32.const 16))
  (loop $stretches
    (local.set $x (local.get $y))
    (local.set $left (local.get $stretch))
    (loop $batches
      (local.set $start (local.get $y))
      (local.set $product (i64.const 1))
      (local.set $steps (select (local.get $left) (i32.const 128) (i32.lt_u (local.get $left) (i32.const 128))))
      (local.set $left (i32.sub (local.get $left) (local.get $steps)))
      (loop $batch
        (local.set $y (call $rhoStep (local.get $y) (local.get $c) (local.get $n) (local.get $inverse)))
        (local.set $product
          (call $times
            (local.get $product)
            (call $minus (local.get $x) (local.get $y) (local.get $n))
            (local.get $n)
            (local.get $inverse)))
        (br_if $batch (local.tee $steps (i32.sub (local.get $steps) (i32.const 1)))))
      (local.set $divisor (call $gcd (local.get $product) (local.get $n)))
      (if (i64.eq (local.get $divisor) (local.get $n))
        (then
          (loop $again
            (local.set $start (call $rhoStep (local.get $start) (local.get $c) (local.get $n) (local.get $inverse)))
            (local.set $divisor
              (call $gcd (call $minus (local.get $x) (local.get $start) (local.get $n)) (local.get $n)))
            (br_if $again (i64.eq (local.get $divisor) (i64.const 1))))))
      (if (i64.ne (local.get $divisor) (i64.const 1)) (then (return (local.get $divisor))))
      (br_if $batches (local.get $left)))
    (br_if $stretches (i32.le_u (local.tee $stretch (i32.shl (local.get $stretch) (i32.const 1))) (local.get $limit))))
  (i64.const 1))
