;; Factors a word, a number below 2^64, into a list of ascending i64 from FACTORS on. An odd p divides n exactly when
;; n·p^-1, wrapped, is no more than the largest possible quotient, and that product is then n / p. So trial division
;; needs no division.

;; Fills the other arrays of trial division, once the primes are at TRIAL.
(func (export "writeInverses")
  (local $at i32) (local $p i64)
  (loop $primes
    (local.set $p (i64.load32_u offset={TRIAL} (local.get $at)))
    (i64.store32 offset={INVERSES} (local.get $at) (call $inverseOfOdd (local.get $p)))
    (i64.store32 offset={QUOTIENTS} (local.get $at) (i64.div_u (i64.const 0xffffffff) (local.get $p)))
    (i64.store offset={WIDE_INVERSES} (i32.shl (local.get $at) (i32.const 1)) (call $inverseOfOdd (local.get $p)))
    (i64.store offset={WIDE_QUOTIENTS}
      (i32.shl (local.get $at) (i32.const 1)) (i64.div_u (i64.const -1) (local.get $p)))
    (br_if $primes (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 4))) (i32.const {4 * TRIAL_PRIMES})))))

;; Appends $p to the list of factors that ends at $out, and returns the new end.
(func $append (param $out i32) (param $p i64) (result i32)
  (i64.store (local.get $out) (local.get $p))
  (i32.add (local.get $out) (i32.const 8)))

;; Like $append, for a prime that need not be the largest so far.
(func $insert (param $out i32) (param $p i64) (result i32)
  (local $at i32)
  (local.set $at (local.get $out))
  (loop $larger
    (if (i32.and (i32.gt_u (local.get $at) (i32.const {FACTORS}))
          (i64.gt_u (i64.load (i32.sub (local.get $at) (i32.const 8))) (local.get $p)))
      (then
        (i64.store (local.get $at) (i64.load (local.tee $at (i32.sub (local.get $at) (i32.const 8)))))
        (br $larger))))
  (i64.store (local.get $at) (local.get $p))
  (i32.add (local.get $out) (i32.const 8)))

;; Starts the list of factors of a positive $n with its twos, and returns the list's end.
(func $listTwos (param $n i64) (result i32)
  (local $end i32) (local $at i32)
  (local.set $end (i32.add (i32.const {FACTORS}) (i32.shl (i32.wrap_i64 (i64.ctz (local.get $n))) (i32.const 3))))
  (local.set $at (i32.const {FACTORS}))
  (loop $eights
    (@repeat i 0 4 (v128.store offset={16 * i} (local.get $at) (i64x2.splat (i64.const 2))))
    (br_if $eights (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 64))) (local.get $end))))
  (local.get $end))

;; A proper divisor of a composite $n that has no prime below 100. The curves are the same for the same n. Until their
;; plans have been written, rho does all the work.
(func $splitWord (export "splitWord") (param $n i64) (result i64)
  (local $inverse i64) (local $divisor i64) (local $tries i64) (local $level i32) (local $last i32)
  (local $overshots i32)
  (local.set $divisor (i64.trunc_sat_f64_u (f64.nearest (f64.sqrt (f64.convert_i64_u (local.get $n))))))
  (if (i64.eq (i64.mul (local.get $divisor) (local.get $divisor)) (local.get $n)) (then (return (local.get $divisor))))
  (local.set $inverse (call $inverseOfOdd (local.get $n)))
  (local.set $last
    (i32.shr_s (i32.sub (i32.const {63 - RHO_BITS}) (i32.wrap_i64 (i64.clz (local.get $n)))) (i32.const 2)))
  (if
    (select (i32.load (i32.const {WORD_PLANS + PLAN_LENGTH})) (i32.const 0) (i32.ge_s (local.get $last) (i32.const 0)))
    (then
      (local.set $divisor (call $rhoWord (local.get $n) (local.get $inverse) (i64.const 1) (i32.const {SHORT_RHO})))
      (loop $curves
        (if (i64.lt_u (i64.sub (local.get $divisor) (i64.const 2)) (i64.sub (local.get $n) (i64.const 2)))
          (then (return (local.get $divisor))))
        ;; Curves that keep finding all the primes at once are too strong for them.
        (local.set $overshots (i32.add (local.get $overshots) (i64.eq (local.get $divisor) (local.get $n))))
        (local.set $divisor
          (call $curveWord (i64.add (local.tee $tries (i64.add (local.get $tries) (i64.const 1))) (i64.const 10))
            (i32.add (i32.const {WORD_PLANS}) (i32.mul (local.get $level) (i32.const {PLAN_SIZE})))
            (local.get $n) (local.get $inverse)))
        (local.set $level (i32.add (local.get $level) (i32.const 2)))
        (local.set $level (select (local.get $level) (local.get $last) (i32.lt_s (local.get $level) (local.get $last))))
        (br_if $curves
          (i32.and (i32.lt_u (local.get $overshots) (i32.const 4)) (i64.lt_u (local.get $tries) (i64.const 200)))))))
  (loop $walks
    (local.set $divisor
      (call $rhoWord
        (local.get $n)
        (local.get $inverse)
        (local.tee $tries (i64.add (local.get $tries) (i64.const 1)))
        (i32.const {1 << 30})))
    (br_if $walks (i64.ge_u (i64.sub (local.get $divisor) (i64.const 2)) (i64.sub (local.get $n) (i64.const 2)))))
  (local.get $divisor))

;; A proper divisor of a cofactor from the quadratic sieve, or 1 if it passes the strong test to base 2.
(func (export "splitCofactor") (param $n i64) (result i64)
  (if (result i64) (call $passes (local.get $n) (i64.const 0) (i32.const 1))
    (then (i64.const 1))
    (else (call $splitWord (local.get $n)))))

;; How many numbers have needed a primality test since a kernel last reset this.
(global $splits (mut i32) (i32.const 0))

;; Adds the primes of $n to the list that ends at $out, and returns the new end. n is above 1 and has no prime below
;; 100, and any divisor of it up to $sure is prime.
(func $listLarge (param $out i32) (param $n i64) (param $sure i64) (result i32)
  (local $pending i32) (local $divisor i64)
  (global.set $splits (i32.add (global.get $splits) (i32.const 1)))
  (loop $parts
    (if (if (result i32) (i64.le_u (local.get $n) (local.get $sure))
          (then (i32.const 1))
          (else (call $passes (local.get $n) (i64.const 0) (i32.const 3))))
      (then
        (local.set $out (call $insert (local.get $out) (local.get $n)))
        (if (i32.eqz (local.get $pending)) (then (return (local.get $out))))
        (local.set $n (i64.load offset={PENDING} (local.tee $pending (i32.sub (local.get $pending) (i32.const 8))))))
      (else
        (i64.store offset={PENDING} (local.get $pending) (local.tee $divisor (call $splitWord (local.get $n))))
        (local.set $pending (i32.add (local.get $pending) (i32.const 8)))
        (local.set $n (i64.div_u (local.get $n) (local.get $divisor)))))
    (br $parts))
  (unreachable))

;; Lists the factors of $n, and returns the list's end. 0 and 1 have none.
(func $factorWord (export "factorWord") (param $n i64) (result i32)
  (local $out i32) (local $at i32) (local $hits i32) (local $hit i32) (local $short i32) (local $next i32)
  (local $p i64) (local $quotient i64) (local $shorts v128) (local $products v128)
  (@repeat i 0 4 (local $divides{i} v128))
  (if (i64.eqz (local.get $n)) (then (return (i32.const {FACTORS}))))
  (local.set $out (call $listTwos (local.get $n)))
  (local.set $n (i64.shr_u (local.get $n) (i64.ctz (local.get $n))))
  (block $tried
    (loop $wide
      (if (i64.gt_u (local.get $n) (i64.const 0xffffffff))
        (then
          (loop $primes
            (local.set $quotient
              (i64.mul (local.get $n) (i64.load offset={WIDE_INVERSES} (i32.shl (local.get $at) (i32.const 1)))))
            (if
              (i64.le_u
                (local.get $quotient) (i64.load offset={WIDE_QUOTIENTS} (i32.shl (local.get $at) (i32.const 1))))
              (then
                (local.set $out (call $append (local.get $out) (i64.load32_u offset={TRIAL} (local.get $at))))
                (local.set $n (local.get $quotient))
                (br $wide)))
            (br_if $primes
              (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 4))) (i32.const {4 * WIDE_TRIAL_PRIMES}))))
          (br $tried))))
    ;; Below 2^32, sixteen primes are tried at once.
    (local.set $at (i32.and (local.get $at) (i32.const -64)))
    (local.set $short (i32.wrap_i64 (local.get $n)))
    (loop $sixteens
      (local.set $shorts (i32x4.splat (local.get $short)))
      (@repeat i 0 4
        (local.set $products (i32x4.mul (local.get $shorts) (v128.load offset={INVERSES + 16 * i} (local.get $at))))
        (local.set $divides{i}
          (i32x4.ge_u (v128.load offset={QUOTIENTS + 16 * i} (local.get $at)) (local.get $products))))
      (local.set $hits
        (i8x16.bitmask
          (i8x16.narrow_i16x8_s (i16x8.narrow_i32x4_s (local.get $divides0) (local.get $divides1))
            (i16x8.narrow_i32x4_s (local.get $divides2) (local.get $divides3)))))
      (loop $divisors
        (if (local.get $hits)
          (then
            (local.set $hit (i32.add (local.get $at) (i32.shl (i32.ctz (local.get $hits)) (i32.const 2))))
            (local.set $out (call $append (local.get $out) (i64.load32_u offset={TRIAL} (local.get $hit))))
            (local.set $next (i32.load offset={INVERSES} (local.get $hit)))
            (local.set $short (i32.mul (local.get $short) (local.get $next)))
            ;; The bit stays for as long as its prime divides.
            (local.set $hits
              (i32.and (local.get $hits)
                (i32.sub (local.get $hits)
                  (i32.gt_u
                    (i32.mul (local.get $short) (local.get $next)) (i32.load offset={QUOTIENTS} (local.get $hit))))))
            (br $divisors))))
      (local.set $next (i32.load offset={TRIAL} (local.tee $at (i32.add (local.get $at) (i32.const 64)))))
      (if (i32.lt_u (local.get $short) (i32.mul (local.get $next) (local.get $next)))
        (then
          (i64.store (local.get $out) (i64.extend_i32_u (local.get $short)))
          (return (i32.add (local.get $out) (i32.shl (i32.ne (local.get $short) (i32.const 1)) (i32.const 3))))))
      (br_if $sixteens (i32.lt_u (local.get $at) (i32.const {4 * TRIAL_PRIMES}))))
    (local.set $n (i64.extend_i32_u (local.get $short))))
  (local.set $p (i64.load32_u offset={TRIAL} (local.get $at)))
  (call $listLarge (local.get $out) (local.get $n) (i64.sub (i64.mul (local.get $p) (local.get $p)) (i64.const 1))))

;; The first of the trial primes, from the $i-th on, that divides the number whose i32 lie in [$first, $end), lowest
;; first; or TRIAL_PRIMES. Each step adds the multiple of p that clears a word, and a multiple leaves 0 or p.
(func (export "nextDivisor") (param $first i32) (param $end i32) (param $i i32) (result i32)
  (local $at i32) (local $p i64) (local $inverse i32) (local $rest i64)
  (loop $primes
    (if (i32.ge_u (local.get $i) (i32.const {TRIAL_PRIMES})) (then (return (local.get $i))))
    (local.set $p (i64.load32_u offset={TRIAL} (i32.shl (local.get $i) (i32.const 2))))
    (local.set $inverse (i32.sub (i32.const 0) (i32.load offset={INVERSES} (i32.shl (local.get $i) (i32.const 2)))))
    (local.set $at (local.get $first))
    (local.set $rest (i64.const 0))
    (loop $words
      (local.set $rest (i64.add (local.get $rest) (i64.load32_u (local.get $at))))
      (local.set $rest
        (i64.shr_u
          (i64.add (local.get $rest)
            (i64.mul (local.get $p) (i64.extend_i32_u (i32.mul (i32.wrap_i64 (local.get $rest)) (local.get $inverse)))))
          (i64.const 32)))
      (br_if $words (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 4))) (local.get $end))))
    (if (i32.or (i64.eqz (local.get $rest)) (i64.eq (local.get $rest) (local.get $p))) (then (return (local.get $i))))
    (local.set $i (i32.add (local.get $i) (i32.const 1)))
    (br $primes))
  (unreachable))
