;; The paper's Lemma 1, for any plane. Divisions are the cost, so they happen once a block; each plane
;; then takes one vector multiplication for four primes.
;;
;; Pairs are four arrays of i32, each $apart bytes after the one before: stride, offset, first, step.

;; −($a·$b)^-1 modulo the prime $p, or 0 if there is none.
(func $negatedInverse (param $a i64) (param $b i64) (param $p i32) (result i32)
  (local $wide i64) (local $rest i32)
  (local.set $wide (i64.extend_i32_u (local.get $p)))
  (local.set $rest
    (i32.wrap_i64
      (i64.rem_u (i64.mul (i64.rem_u (local.get $a) (local.get $wide)) (i64.rem_u (local.get $b) (local.get $wide)))
        (local.get $wide))))
  (if (i32.eqz (local.get $rest)) (then (return (i32.const 0))))
  (i32.sub (local.get $p) (call $inverse (local.get $rest) (local.get $p))))

;; Writes a pair from $pair on for each prime in [$prime, $primesEnd) and each member in [$members, $membersEnd),
;; so that the prime divides origin + $modulus·($wheel·j + r) + member exactly when j ≡ first + r·step.
;; Primes that divide $modulus or $wheel are passed over. Returns the end of the pairs.
;; $inverses is a zeroed or part-filled i32 table of inverses modulo $wheel, which saves Euclid's algorithm. It is 0
;; for a long wheel, or a modulus other than 1. The origin is $high·2^64 + $low, unless $residue is not 0: its
;; remainders by the primes then stand there.
(func (export "preparePairs")
  (param $prime i32) (param $primesEnd i32) (param $members i32) (param $membersEnd i32)
  (param $pair i32) (param $apart i32) (param $low i64) (param $high i64)
  (param $modulus i64) (param $wheel i64) (param $inverses i32) (param $residue i32) (result i32)
  (local $p i64) (local $class i32) (local $slot i32) (local $step i64) (local $scale i64) (local $rest i64)
  (local $member i32) (local $toResidue i32)
  (local.set $toResidue (i32.sub (i32.sub (local.get $residue) (local.get $prime)) (i32.const 4)))
  (loop $primes
    (if (i32.ge_u (local.get $prime) (local.get $primesEnd)) (then (return (local.get $pair))))
    (local.set $p (i64.load32_u (local.get $prime)))
    (local.set $prime (i32.add (local.get $prime) (i32.const 4)))
    (if (local.get $inverses)
      (then
        (if (i64.le_u (local.get $p) (local.get $wheel))
          (then (br_if $primes (i64.eqz (i64.rem_u (local.get $wheel) (local.get $p))))))
        (local.set $class (i32.rem_u (i32.wrap_i64 (local.get $p)) (i32.wrap_i64 (local.get $wheel))))
        (local.set $slot (i32.add (local.get $inverses) (i32.shl (local.get $class) (i32.const 2))))
        (if (i32.eqz (i32.load (local.get $slot)))
          (then (i32.store (local.get $slot) (call $inverse (local.get $class) (i32.wrap_i64 (local.get $wheel))))))
        ;; −wheel^-1 mod p = (k·p − 1) / wheel, where k = p^-1 mod wheel.
        (local.set $scale
          (local.tee $step
            (i64.div_u (i64.sub (i64.mul (i64.load32_u (local.get $slot)) (local.get $p)) (i64.const 1))
              (local.get $wheel)))))
      (else
        (local.set $scale
          (i64.extend_i32_u
            (call $negatedInverse (local.get $modulus) (local.get $wheel) (i32.wrap_i64 (local.get $p)))))
        (br_if $primes (i64.eqz (local.get $scale)))
        (local.set $step
          (i64.rem_u (i64.mul (local.get $scale) (i64.rem_u (local.get $modulus) (local.get $p))) (local.get $p)))))
    (local.set $rest
      (if (result i64) (local.get $residue)
        (then (i64.load32_u (i32.add (local.get $prime) (local.get $toResidue))))
        (else (call $remainder (local.get $low) (local.get $high) (local.get $p)))))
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

;; offset = (first + $residue·step) mod stride, for the pairs in [$pair, $end) and up to three more. The residue is
;; below 2^39, and strides are below 2^30.
(func (export "placePairs") (param $pair i32) (param $end i32) (param $apart i32) (param $residue f64)
  (local $upper i32) (local $rounder v128) (local $p v128) (local $step v128) (local $q v128)
  (@repeat i 0 3 (local $r{i} v128) (local $real{i} v128))
  ;; The residue is r0 + r1·r2.
  (local.set $upper (i32.trunc_sat_f64_s (f64.mul (local.get $residue) (f64.const 0x1p-19))))
  (local.set $r0
    (i32x4.splat (i32.and (i32.wrap_i64 (i64.trunc_sat_f64_s (local.get $residue))) (i32.const {(1 << 19) - 1}))))
  (local.set $r1 (i32x4.splat (local.get $upper)))
  (local.set $r2 (call $pinned (i32x4.splat (i32.const {1 << 19}))))
  (@repeat i 0 3 (local.set $real{i} (f32x4.convert_i32x4_s (local.get $r{i}))))
  (local.set $rounder (call $pinned (f32x4.splat (f32.const 0x1p23))))
  (loop $next
    (if (i32.ge_u (local.get $pair) (local.get $end)) (then (return)))
    (local.set $p (v128.load (local.get $pair)))
    (local.set $step (v128.load (i32.add (local.get $pair) (i32.mul (local.get $apart) (i32.const 3)))))
    (local.set $q
      (call $plusModulo
        (call $timesModulo (local.get $r0) (local.get $real0) (local.get $step) (local.get $p) (local.get $rounder))
        (v128.load (i32.add (local.get $pair) (i32.mul (local.get $apart) (i32.const 2))))
        (local.get $p)))
    (if (local.get $upper)
      (then
        (@repeat i 1 3
          (local.set $step
            (call $timesModulo
              (local.get $r{i}) (local.get $real{i}) (local.get $step) (local.get $p) (local.get $rounder))))
        (local.set $q (call $plusModulo (local.get $q) (local.get $step) (local.get $p)))))
    (v128.store (i32.add (local.get $pair) (local.get $apart)) (local.get $q))
    (local.set $pair (i32.add (local.get $pair) (i32.const 16)))
    (br $next)))
