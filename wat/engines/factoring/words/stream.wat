;; Answers a stream of numbers below 2^64: each is parsed, factored and printed in one pass. Mispredicted branches are
;; the bottleneck.

(func $isSpace (param $byte i32) (result i32)
  (i32.or (i32.eq (local.get $byte) (i32.const 32)) (i32.lt_u (i32.sub (local.get $byte) (i32.const 9)) (i32.const 5))))

(func $isLineEnd (param $byte i32) (result i32)
  (i32.or (i32.eq (local.get $byte) (i32.const 10)) (i32.eq (local.get $byte) (i32.const 13))))

;; Whether the blank at $at plainly ends the number of $digits digits before it. It does if only blanks follow on the
;; line; or, unless each line is one number, if a digit follows that cannot start a group of thousands.
(func $endsAtBlank (param $at i32) (param $digits i32) (param $byLines i32) (result i32)
  (local $byte i32)
  ;; Bit 4 is set in every digit, and clear in white space.
  (if (i32.and (i32.le_u (local.get $digits) (i32.const 3))
        (i32.eq (i32.and (i32.load offset=1 (local.get $at)) (i32.const 0x10101010)) (i32.const 0x00101010)))
    (then (return (i32.const 0))))
  (loop $blanks
    (local.set $byte (i32.load8_u (local.tee $at (i32.add (local.get $at) (i32.const 1)))))
    (if (call $isLineEnd (local.get $byte)) (then (return (i32.const 1))))
    (br_if $blanks (call $isSpace (local.get $byte))))
  (i32.and (i32.eqz (local.get $byLines)) (i32.lt_u (i32.sub (local.get $byte) (i32.const 48)) (i32.const 10))))

;; Answers the plain decimal numbers from $at on, and writes their lines from $out on. It stops before any other text,
;; and before a number that may go on after a blank. The input must end with a zero byte. It also stops once the lines
;; pass $full, or after SPLITS_AT_ONCE hard numbers. Returns where it stopped, the end of the lines, and for verdicts
;; whether any number was not prime.
(func (export "answerWords") (param $at i32) (param $out i32) (param $full i32) (param $format i32) (param $byLines i32)
    (result i32 i32 i32)
  (local $next i32) (local $first i32) (local $digit i32) (local $n i64) (local $before i64) (local $composite i32)
  (local $any i32)
  (global.set $splits (i32.const 0))
  (block $stopped
    (loop $tokens
      (if (call $isSpace (local.tee $digit (i32.load8_u (local.get $at))))
        (then
          (local.set $at (i32.add (local.get $at) (i32.const 1)))
          (br $tokens)))
      (local.set $next (local.tee $first (i32.add (local.get $at) (i32.eq (local.get $digit) (i32.const 43)))))
      (local.set $n (i64.const 0))
      (loop $digits
        (if (i32.lt_u (local.tee $digit (i32.sub (i32.load8_u (local.get $next)) (i32.const 48))) (i32.const 10))
          (then
            (local.set $n
              (i64.add
                (i64.mul (local.tee $before (local.get $n)) (i64.const 10)) (i64.extend_i32_u (local.get $digit))))
            (local.set $next (i32.add (local.get $next) (i32.const 1)))
            (br $digits))))
      (br_if $stopped (i32.eqz (call $isSpace (i32.add (local.get $digit) (i32.const 48)))))
      (local.set $first (i32.sub (local.get $next) (local.get $first)))
      (if (i32.ne (local.get $digit) (i32.const {10 - 48}))
        (then
          (br_if $stopped
            (i32.eqz
              (i32.or (i32.eq (local.get $digit) (i32.const {13 - 48}))
                (call $endsAtBlank (local.get $next) (local.get $first) (local.get $byLines)))))))
      ;; Only a twentieth digit can overflow.
      (if (i32.ge_u (i32.sub (local.get $first) (i32.const 1)) (i32.const 19))
        (then
          (br_if $stopped
            (i32.or
              (i32.ne (local.get $first) (i32.const 20))
              (i64.ne (i64.div_u (local.get $n) (i64.const 10)) (local.get $before))))))
      (local.set $at (i32.add (local.get $next) (i32.const 1)))
      (if (i32.eq (local.get $format) (i32.const {FORMAT_VERDICT}))
        (then
          (local.set $composite (i32.eqz (call $passes (local.get $n) (i64.const 0) (i32.const 3))))
          (local.set $any (i32.or (local.get $any) (local.get $composite)))
          (local.set $out
            (call $putPhrase (call $putNumber (call $putPhrase (local.get $out) (i32.const 0)) (local.get $n))
              (i32.add (local.get $composite) (i32.const 1)))))
        (else
          (local.set $out
            (call $putLine (local.get $out) (local.get $n) (call $factorWord (local.get $n)) (local.get $format)))))
      (br_if $tokens
        (i32.and
          (i32.le_u (local.get $out) (local.get $full)) (i32.lt_u (global.get $splits) (i32.const {SPLITS_AT_ONCE}))))))
  (local.get $at)
  (local.get $out)
  (local.get $any))
