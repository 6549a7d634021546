;; Sieving from an origin of any length. Its remainder by each prime takes a step for every CHUNK_BITS of it, which is
;; the bottleneck. The steps are exact in floats, and sixteen primes take each one together to hide its latency.

;; Writes the origin's remainder by each u32 prime in [$prime, $end) from $out on, and up to fifteen more. The origin's
;; chunks are the f64 in [$chunks, $chunksEnd), highest first.
(func (export "findResidues") (param $prime i32) (param $end i32) (param $chunks i32) (param $chunksEnd i32)
  (param $out i32)
  (local $at i32) (local $chunk v128) (local $radix v128) (local $rounder v128)
  (@repeat i 0 8 (local $p{i} v128) (local $ratio{i} v128) (local $rest{i} v128))
  (local.set $radix (call $pinned (f64x2.splat (f64.const {1 << CHUNK_BITS}))))
  (local.set $rounder (call $pinned (f64x2.splat (f64.const 0x1.8p52))))
  (loop $primes
    (@repeat i 0 8
      (local.set $p{i} (f64x2.convert_low_i32x4_u (v128.load64_zero offset={8 * i} (local.get $prime))))
      (local.set $ratio{i} (f64x2.div (local.get $radix) (local.get $p{i})))
      (local.set $rest{i} (v128.const i64x2 0 0)))
    (local.set $at (local.get $chunks))
    ;; The quotient leaves out the new chunk, so a rest stays within p / 2 + 2^CHUNK_BITS, and all stays below 2^53.
    (loop $steps
      (local.set $chunk (v128.load64_splat (local.get $at)))
      (@repeat i 0 8
        (local.set $rest{i}
          (f64x2.sub (f64x2.add (f64x2.mul (local.get $rest{i}) (local.get $radix)) (local.get $chunk))
            (f64x2.mul (local.get $p{i})
              (f64x2.sub (f64x2.add (f64x2.mul (local.get $rest{i}) (local.get $ratio{i})) (local.get $rounder))
                (local.get $rounder))))))
      (br_if $steps (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 8))) (local.get $chunksEnd))))
    (@repeat i 0 8
      (local.set $rest{i}
        (f64x2.add (local.get $rounder)
          (f64x2.sub (local.get $rest{i})
            (f64x2.mul (local.get $p{i}) (f64x2.floor (f64x2.div (local.get $rest{i}) (local.get $p{i}))))))))
    (@repeat i 0 4
      (v128.store offset={16 * i} (local.get $out)
        (call $evenLanes (local.get $rest{2 * i}) (local.get $rest{2 * i + 1}))))
    (local.set $out (i32.add (local.get $out) (i32.const 64)))
    (br_if $primes (i32.lt_u (local.tee $prime (i32.add (local.get $prime) (i32.const 64))) (local.get $end)))))

;; Sets each bit j below $bits of the $table for which a prime in [$prime, $end) divides origin + step·j + member, for
;; any member in [$members, $membersEnd). The origin's remainders stand from $residue on, and the step is $high·2^64 +
;; $low. Primes that divide the step are passed over.
(func (export "markCandidates") (param $prime i32) (param $end i32) (param $residue i32) (param $members i32)
  (param $membersEnd i32) (param $low i64) (param $high i64) (param $table i32) (param $bits i32)
  (local $p i64) (local $inverse i64) (local $j i64) (local $member i32) (local $hasStep i32)
  (local.set $hasStep (i32.or (i64.ne (local.get $low) (i64.const 1)) (i64.ne (local.get $high) (i64.const 0))))
  (loop $primes
    (local.set $p (i64.load32_u (local.get $prime)))
    (block $marked
      (if (local.get $hasStep)
        (then
          (br_if $marked
            (i64.eqz (local.tee $inverse (call $remainder (local.get $low) (local.get $high) (local.get $p)))))
          (local.set $inverse
            (i64.extend_i32_u (call $inverse (i32.wrap_i64 (local.get $inverse)) (i32.wrap_i64 (local.get $p)))))))
      (local.set $member (local.get $members))
      (loop $pattern
        (local.set $j (i64.add (i64.load32_u (local.get $residue)) (i64.load32_u (local.get $member))))
        (if (i64.ge_u (local.get $j) (local.get $p)) (then (local.set $j (i64.rem_u (local.get $j) (local.get $p)))))
        (if (local.get $hasStep)
          (then (local.set $j (i64.rem_u (i64.mul (local.get $j) (local.get $inverse)) (local.get $p)))))
        (local.set $j (select (i64.const 0) (i64.sub (local.get $p) (local.get $j)) (i64.eqz (local.get $j))))
        (loop $hits
          (if (i64.lt_u (local.get $j) (i64.extend_i32_u (local.get $bits)))
            (then
              (call $setBit (local.get $table) (i32.wrap_i64 (local.get $j)))
              (local.set $j (i64.add (local.get $j) (local.get $p)))
              (br $hits))))
        (br_if $pattern
          (i32.lt_u (local.tee $member (i32.add (local.get $member) (i32.const 4))) (local.get $membersEnd)))))
    (local.set $residue (i32.add (local.get $residue) (i32.const 4)))
    (br_if $primes (i32.lt_u (local.tee $prime (i32.add (local.get $prime) (i32.const 4))) (local.get $end)))))
