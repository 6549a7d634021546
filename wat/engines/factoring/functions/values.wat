;; What the sieves of the arithmetic functions share: the list of higher prime powers, and the printing of values.

;; Writes a record from $out on for each power of an i32 prime in [$prime, $end), from its square up to the exponent
;; $most, that divides one of the $length numbers from $n on. Returns their end. 
(func (export "writePowers") (param $prime i32) (param $end i32) (param $n i64) (param $length i32) (param $most i32)
  (param $out i32) (result i32)
  (local $p i64) (local $power i64) (local $offset i64) (local $span i64) (local $exponent i32)
  (local.set $span (i64.extend_i32_u (local.get $length)))
  (loop $primes
    (if (i32.ge_u (local.get $prime) (local.get $end)) (then (return (local.get $out))))
    (local.set $power (local.tee $p (i64.load32_u (local.get $prime))))
    (local.set $exponent (i32.const 2))
    (loop $powers
      (local.set $power (i64.mul (local.get $power) (local.get $p)))
      (local.set $offset
        (i64.sub (i64.sub (local.get $power) (i64.const 1))
          (i64.rem_u (i64.sub (local.get $n) (i64.const 1)) (local.get $power))))
      (if (i64.lt_u (local.get $offset) (local.get $span))
        (then
          (i64.store32 (local.get $out) (local.get $offset))
          (i64.store32 offset={POWER_STRIDE} (local.get $out)
            (select (local.get $power) (local.get $span) (i64.lt_u (local.get $power) (local.get $span))))
          (i64.store32 offset={POWER_PRIME} (local.get $out) (local.get $p))
          (i32.store offset={POWER_EXPONENT} (local.get $out) (local.get $exponent))
          (local.set $out (i32.add (local.get $out) (i32.const {POWER_SIZE})))
          (br_if $powers
            (i32.and (i32.le_u (local.tee $exponent (i32.add (local.get $exponent) (i32.const 1))) (local.get $most))
              (i64.le_u (local.get $power) (i64.div_u (i64.add (local.get $n) (local.get $span)) (local.get $p))))))))
    (local.set $prime (i32.add (local.get $prime) (i32.const 4)))
    (br $primes))
  (unreachable))

;; Writes the lines for the values in [$at, $end), of which the first is that of $n, with the phrases 0 to 2 of
;; lines.wat. A value has the $size of a signed byte or of an unsigned i64. Stops once it is past $full. Returns the
;; next value's address, and the lines' end.
(func (export "printValues") (param $at i32) (param $end i32) (param $size i32) (param $n i64) (param $out i32)
  (param $full i32) (result i32 i32)
  (local $byte i32)
  (loop $values
    (local.set $out
      (call $putPhrase (call $putNumber (call $putPhrase (local.get $out) (i32.const 0)) (local.get $n)) (i32.const 1)))
    (if (i32.eq (local.get $size) (i32.const 1))
      (then
        (local.set $byte (i32.load8_u (local.get $at)))
        (i32.store8 (local.get $out) (i32.const 45))
        (local.set $out (i32.add (local.get $out) (i32.shr_u (local.get $byte) (i32.const 7))))
        (i32.store8 (local.get $out) (i32.add (i32.and (local.get $byte) (i32.const 1)) (i32.const 48)))
        (local.set $out (i32.add (local.get $out) (i32.const 1))))
      (else (local.set $out (call $putNumber (local.get $out) (i64.load (local.get $at))))))
    (local.set $out (call $putPhrase (local.get $out) (i32.const 2)))
    (local.set $n (i64.add (local.get $n) (i64.const 1)))
    (br_if $values
      (i32.and (i32.lt_u (local.tee $at (i32.add (local.get $at) (local.get $size))) (local.get $end))
        (i32.le_u (local.get $out) (local.get $full)))))
  (local.get $at)
  (local.get $out))
