;; Inverses and remainders modulo a single word.

;; $value^-1 modulo $modulus, by Euclid's algorithm. They must be coprime, and below 2^32.
(func $inverse (param $value i32) (param $modulus i32) (result i32)
  (local $rest i32) (local $factor i32) (local $previous i32) (local $quotient i32) (local $swap i32)
  (local.set $rest (local.get $modulus))
  (local.set $factor (i32.const 1))
  (loop $next
    (if (i32.gt_u (local.get $value) (i32.const 1))
      (then
        (local.set $quotient (i32.div_u (local.get $rest) (local.get $value)))
        (local.set $swap (i32.sub (local.get $rest) (i32.mul (local.get $quotient) (local.get $value))))
        (local.set $rest (local.get $value))
        (local.set $value (local.get $swap))
        (local.set $swap (i32.sub (local.get $previous) (i32.mul (local.get $quotient) (local.get $factor))))
        (local.set $previous (local.get $factor))
        (local.set $factor (local.get $swap))
        (br $next))))
  (select
    (i32.add (local.get $factor) (local.get $modulus))
    (local.get $factor)
    (i32.lt_s (local.get $factor) (i32.const 0))))

;; ($high·2^64 + $low) mod $divisor, for $divisor below 2^56.
(func $remainder (param $low i64) (param $high i64) (param $divisor i64) (result i64)
  (local $rest i64) (local $room i64) (local $left i64)
  (if (i64.eqz (local.get $high))
    (then (return (i64.rem_u (local.get $low) (local.get $divisor)))))
  (local.set $rest (i64.rem_u (local.get $high) (local.get $divisor)))
  (local.set $left (i64.const 64))
  ;; Shift in as many bits of $low at a time as fit above the divisor.
  (loop $next
    (local.set $room (i64.clz (local.get $divisor)))
    (local.set $room (select (local.get $room) (local.get $left) (i64.lt_u (local.get $room) (local.get $left))))
    (local.set $rest
      (i64.rem_u
        (i64.or
          (i64.shl (local.get $rest) (local.get $room))
          (i64.shr_u (local.get $low) (i64.sub (i64.const 64) (local.get $room))))
        (local.get $divisor)))
    (local.set $low (i64.shl (local.get $low) (local.get $room)))
    (local.set $left (i64.sub (local.get $left) (local.get $room)))
    (br_if $next (i64.ne (local.get $left) (i64.const 0))))
  (local.get $rest))
