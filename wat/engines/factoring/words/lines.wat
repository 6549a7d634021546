;; Prints the line of a number below 2^64. Digits are looked up four at a time, and leading zeros are dropped by a
;; shift. Each $put function writes from $out on, and returns the end.
;;
;; The fixed text of a line is in numbered phrases: 0 before n and 1 after it; 2 before a prime, 3 before its exponent
;; and 4 after that; 5 between two primes; 6 at the end. A verdict of isprime ends with phrase 1 for a prime, and with 2
;; for any other number.

;; The eight decimal digits of $value, as text.
(func $eightDigits (param $value i32) (result i64)
  (i64.or
    (i64.load32_u offset={DIGITS} (i32.shl (i32.div_u (local.get $value) (i32.const 10000)) (i32.const 2)))
    (i64.shl
      (i64.load32_u offset={DIGITS} (i32.shl (i32.rem_u (local.get $value) (i32.const 10000)) (i32.const 2)))
      (i64.const 32))))

;; Writes a $value below 10^8.
(func $putShort (param $out i32) (param $value i32) (result i32)
  (local $digits i64) (local $zeros i64)
  (local.set $digits (call $eightDigits (local.get $value)))
  (local.set $zeros
    (i64.and (i64.const 56)
      (i64.ctz (i64.or (i64.and (local.get $digits) (i64.const 0x0f0f0f0f0f0f0f0f)) (i64.const 0x0100000000000000)))))
  (i64.store (local.get $out) (i64.shr_u (local.get $digits) (local.get $zeros)))
  (i32.sub (i32.add (local.get $out) (i32.const 8)) (i32.shr_u (i32.wrap_i64 (local.get $zeros)) (i32.const 3))))

;; Writes a $value of 10^8 or more.
(func $putLong (param $out i32) (param $value i64) (result i32)
  (local $upper i64)
  (local.set $upper (i64.div_u (local.get $value) (i64.const 100000000)))
  (local.set $out
    (if (result i32) (i64.lt_u (local.get $upper) (i64.const 100000000))
      (then (call $putShort (local.get $out) (i32.wrap_i64 (local.get $upper))))
      (else (call $putLong (local.get $out) (local.get $upper)))))
  (i64.store (local.get $out)
    (call $eightDigits (i32.wrap_i64 (i64.sub (local.get $value) (i64.mul (local.get $upper) (i64.const 100000000))))))
  (i32.add (local.get $out) (i32.const 8)))

(func $putNumber (param $out i32) (param $value i64) (result i32)
  (if (result i32) (i64.lt_u (local.get $value) (i64.const 100000000))
    (then (call $putShort (local.get $out) (i32.wrap_i64 (local.get $value))))
    (else (call $putLong (local.get $out) (local.get $value)))))

(func $putPhrase (param $out i32) (param $phrase i32) (result i32)
  (local.set $phrase (i32.mul (local.get $phrase) (i32.const {PHRASE_SIZE})))
  (@repeat i 0 {(PHRASE_SIZE - PHRASE_TEXT) / 16}
    (v128.store offset={16 * i}
      (local.get $out) (v128.load offset={PHRASES + PHRASE_TEXT + 16 * i} (local.get $phrase))))
  (i32.add (local.get $out) (i32.load offset={PHRASES} (local.get $phrase))))

;; Writes the line of $n with exponents, as text or JSON. Its factors lie from FACTORS up to $end.
(func $putPowers (param $out i32) (param $n i64) (param $end i32) (param $format i32) (result i32)
  (local $at i32) (local $first i32)
  (local.set $out
    (call $putPhrase (call $putNumber (call $putPhrase (local.get $out) (i32.const 0)) (local.get $n)) (i32.const 1)))
  (local.set $at (i32.const {FACTORS}))
  (loop $primes
    (if (i32.lt_u (local.get $at) (local.get $end))
      (then
        (if (local.get $first) (then (local.set $out (call $putPhrase (local.get $out) (i32.const 5)))))
        (local.set $first (local.get $at))
        (local.set $out
          (call $putNumber (call $putPhrase (local.get $out) (i32.const 2)) (i64.load (local.get $first))))
        (loop $equal
          (br_if $equal
            (i32.and (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 8))) (local.get $end))
              (i64.eq (i64.load (local.get $at)) (i64.load (local.get $first))))))
        (if
          (i32.or
            (i32.eq (local.get $format) (i32.const {FORMAT_JSON}))
            (i32.gt_u (i32.sub (local.get $at) (local.get $first)) (i32.const 8)))
          (then
            (local.set $out
              (call $putPhrase
                (call $putShort (call $putPhrase (local.get $out) (i32.const 3))
                  (i32.shr_u (i32.sub (local.get $at) (local.get $first)) (i32.const 3)))
                (i32.const 4)))))
        (br $primes))))
  (call $putPhrase (local.get $out) (i32.const 6)))

;; Writes the line of $n, whose factors end at $end, and returns its end. Traps if their product is not n.
(func $putLine (param $out i32) (param $n i64) (param $end i32) (param $format i32) (result i32)
  (local $at i32) (local $product i64) (local $p i64) (local $next i32)
  (local.set $at (i32.const {FACTORS}))
  (local.set $product (i64.extend_i32_u (i64.ne (local.get $n) (i64.const 0))))
  (if (i32.eq (local.get $format) (i32.const {FORMAT_TEXT}))
    (then
      (i32.store8 (local.tee $out (call $putNumber (local.get $out) (local.get $n))) (i32.const 58))
      (local.set $out (i32.add (local.get $out) (i32.const 1)))
      (loop $primes
        (if (i32.lt_u (local.get $at) (local.get $end))
          (then
            (local.set $product (i64.mul (local.get $product) (local.tee $p (i64.load (local.get $at)))))
            (i32.store8 (local.get $out) (i32.const 32))
            (local.set $out (call $putNumber (i32.add (local.get $out) (i32.const 1)) (local.get $p)))
            (local.set $at (i32.add (local.get $at) (i32.const 8)))
            (br $primes))))
      (i32.store8 (local.get $out) (i32.const 10))
      (local.set $next (i32.add (local.get $out) (i32.const 1))))
    (else
      (local.set $next
        (call $append (call $append (local.get $out) (local.get $n))
          (i64.extend_i32_u (i32.shr_u (i32.sub (local.get $end) (local.get $at)) (i32.const 3)))))
      (loop $primes
        (if (i32.lt_u (local.get $at) (local.get $end))
          (then
            (local.set $product (i64.mul (local.get $product) (local.tee $p (i64.load (local.get $at)))))
            (local.set $next (call $append (local.get $next) (local.get $p)))
            (local.set $at (i32.add (local.get $at) (i32.const 8)))
            (br $primes))))
      (if (i32.ne (local.get $format) (i32.const {FORMAT_WORDS}))
        (then
          (local.set $next (call $putPowers (local.get $out) (local.get $n) (local.get $end) (local.get $format)))))))
  (if (i64.ne (local.get $product) (local.get $n)) (then (unreachable)))
  (local.get $next))
