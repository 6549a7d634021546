;; The paper's Lemma 1, for any plane. Divisions are the cost, so they happen once a block; each plane
;; then takes one vector multiplication for four primes.
;;
;; Pairs are four arrays of i32, each $apart bytes after the one before: stride, offset, first, step.

;; Writes a pair from $pair on for each prime in [$prime, $primesEnd) and each member in [$members, $membersEnd),
;; so that the prime divides origin + $modulus·($wheel·j + r) + member exactly when j ≡ first + r·step.
;; Primes that divide $modulus or $wheel are passed over. Returns the end of the pairs.
;; $inverses is a zeroed or part-filled i32 table of inverses modulo $wheel.
(func (export "preparePairs")
  (param $prime i32) (param $primesEnd i32) (param $members i32) (param $membersEnd i32)
  (param $pair i32) (param $apart i32) (param $low i64) (param $high i64)
  (param $modulus i64) (param $wheel i32) (param $inverses i32) (result i32)
  (local $p i64) (local $class i32) (local $slot i32) (local $step i64) (local $scale i64) (local $rest i64)
  (local $member i32)
  (loop $primes
    (if (i32.ge_u (local.get $prime) (local.get $primesEnd)) (then (return (local.get $pair))))
    (local.set $p (i64.load32_u (local.get $prime)))
    (local.set $prime (i32.add (local.get $prime) (i32.const 4)))
    (if (i32.le_u (i32.wrap_i64 (local.get $p)) (local.get $wheel))
      (then (br_if $primes (i32.eqz (i32.rem_u (local.get $wheel) (i32.wrap_i64 (local.get $p)))))))
    (local.set $class (i32.rem_u (i32.wrap_i64 (local.get $p)) (local.get $wheel)))
    (local.set $slot (i32.add (local.get $inverses) (i32.shl (local.get $class) (i32.const 2))))
    (if (i32.eqz (i32.load (local.get $slot)))
      (then (i32.store (local.get $slot) (call $inverse (local.get $class) (local.get $wheel)))))
    ;; −wheel^-1 mod p = (k·p − 1) / wheel, where k = p^-1 mod wheel.
    (local.set $step
      (i64.div_u
        (i64.sub (i64.mul (i64.load32_u (local.get $slot)) (local.get $p)) (i64.const 1))
        (i64.extend_i32_u (local.get $wheel))))
    (local.set $scale (local.get $step))
    (if (i64.ne (local.get $modulus) (i64.const 1))
      (then
        (local.set $rest (i64.rem_u (local.get $modulus) (local.get $p)))
        (br_if $primes (i64.eqz (local.get $rest)))
        (local.set $scale
          (i64.rem_u
            (i64.mul (local.get $step)
              (i64.extend_i32_u (call $inverse (i32.wrap_i64 (local.get $rest)) (i32.wrap_i64 (local.get $p)))))
            (local.get $p)))))
    (local.set $rest (call $remainder (local.get $low) (local.get $high) (local.get $p)))
    (local.set $member (local.get $members))
    (loop $pattern
      (i64.store32 (local.get $pair) (local.get $p))
      (i64.store32 (i32.add (local.get $pair) (i32.mul (local.get $apart) (i32.const 2)))
        (i64.rem_u
          (i64.mul (i64.add (local.get $rest) (i64.load32_u (local.get $member))) (local.get $scale))
          (local.get $p)))
      (i64.store32 (i32.add (local.get $pair) (i32.mul (local.get $apart) (i32.const 3))) (local.get $step))
      (local.set $pair (i32.add (local.get $pair) (i32.const 4)))
      (local.set $member (i32.add (local.get $member) (i32.const 4)))
      (br_if $pattern (i32.lt_u (local.get $member) (local.get $membersEnd))))
    (br $primes))
  (unreachable))

;; offset = (first + $residue·step) mod stride, for the pairs in [$pair, $end) and up to three more.
;; With $residue below 2^20 the f32 quotient is within 3/4 of the true one, so one correction is enough.
;; Strides are below 2^30.
(func (export "placePairs") (param $pair i32) (param $end i32) (param $apart i32) (param $residue i32)
  (local $r v128) (local $real v128) (local $rounder v128) (local $p v128) (local $step v128) (local $q v128)
  (local.set $r (i32x4.splat (local.get $residue)))
  (local.set $real (f32x4.convert_i32x4_s (local.get $r)))
  ;; Adding 2^23 leaves the nearest integer in the low bits.
  (local.set $rounder (call $pinned (f32x4.splat (f32.const 0x1p23))))
  (loop $next
    (if (i32.ge_u (local.get $pair) (local.get $end)) (then (return)))
    (local.set $p (v128.load (local.get $pair)))
    (local.set $step (v128.load (i32.add (local.get $pair) (i32.mul (local.get $apart) (i32.const 3)))))
    (local.set $q
      (i32x4.sub
        (i32x4.mul (local.get $r) (local.get $step))
        (i32x4.mul (local.get $p)
          (i32x4.sub
            (f32x4.add (local.get $rounder)
              (f32x4.div
                (f32x4.mul (local.get $real) (f32x4.convert_i32x4_s (local.get $step)))
                (f32x4.convert_i32x4_s (local.get $p))))
            (local.get $rounder)))))
    (local.set $q
      (i32x4.add
        (i32x4.min_u (local.get $q) (i32x4.add (local.get $q) (local.get $p)))
        (v128.load (i32.add (local.get $pair) (i32.mul (local.get $apart) (i32.const 2))))))
    (v128.store (i32.add (local.get $pair) (local.get $apart))
      (i32x4.min_u (local.get $q) (i32x4.sub (local.get $q) (local.get $p))))
    (local.set $pair (i32.add (local.get $pair) (i32.const 16)))
    (br $next)))
