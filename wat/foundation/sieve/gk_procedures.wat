;; The larger medium primes: the paper's procedures g_k. A stride p with k = floor(length / p) hits a
;; segment k or k + 1 times. Four pairs at a time list their k sure hits, and a swizzle keeps those of the
;; last hits that lie inside, so no branch depends on an offset. Misses of the L1 cache are the bottleneck.

(@repeat K 0 {UNROLLED_STRIDES + 1}
  ;; Lists the hits of the pairs in [$pair, $end), a positive multiple of four, from HITS on, and moves their
  ;; offsets to the next segment. Returns the list's end. $k is K, or any larger number in the last procedure.
  (func $g{ACTION}_{K} (param $pair i32) (param $end i32) (param $apart i32) (param $length i32) (param $k i32)
    (result i32)
    (local $out i32) (local $left i32) (local $kept i32)
    (local $p v128) (local $q v128) (local $inside v128) (local $lengths v128) (local $eights v128)
    (local $weights v128)
    (local.set $out (i32.const {HITS}))
    (local.set $lengths (i32x4.splat (local.get $length)))
    (local.set $eights (call $pinned (i32x4.splat (i32.const 8))))
    (loop $fours
      (local.set $p (v128.load (local.get $pair)))
      (local.set $q (v128.load (i32.add (local.get $pair) (local.get $apart))))
      (local.set $weights (call $weights{ACTION} (local.get $pair) (local.get $apart)))
      (@if {K < UNROLLED_STRIDES}
        (@repeat hit 0 {K} (@include "foundation/sieve/gk_step.wat")))
      (@if {K == UNROLLED_STRIDES}
        (local.set $left (local.get $k))
        (loop $sure
          (@include "foundation/sieve/gk_step.wat")
          (br_if $sure (local.tee $left (i32.sub (local.get $left) (i32.const 1))))))
      (local.set $inside (i32x4.lt_s (local.get $q) (local.get $lengths)))
      (local.set $kept (i32x4.bitmask (local.get $inside)))
      (v128.store (local.get $out)
        (i8x16.relaxed_swizzle
          (call $entries{ACTION} (local.get $q) (local.get $eights) (local.get $weights))
          (call $compaction (local.get $kept))))
      (local.set $out (i32.add (local.get $out) (i32.shl (i32.popcnt (local.get $kept)) (i32.const 2))))
      (v128.store (i32.add (local.get $pair) (local.get $apart))
        (i32x4.sub (i32x4.add (local.get $q) (v128.and (local.get $p) (local.get $inside))) (local.get $lengths)))
      (br_if $fours (i32.lt_u (local.tee $pair (i32.add (local.get $pair) (i32.const 16))) (local.get $end))))
    (local.get $out)))

;; Sieves with the pairs in [$pair, $end) by a plain loop, whatever their strides.
(func $walkPairs{ACTION} (param $pair i32) (param $end i32) (param $apart i32) (param $length i32)
  (local $p i32) (local $q i32) (local $weight i32)
  (loop $pairs
    (if (i32.ge_u (local.get $pair) (local.get $end)) (then (return)))
    (local.set $p (i32.load (local.get $pair)))
    (local.set $q (i32.load (i32.add (local.get $pair) (local.get $apart))))
    (local.set $weight (call $weight{ACTION} (local.get $pair) (local.get $apart)))
    (loop $hits
      (if (i32.lt_u (local.get $q) (local.get $length))
        (then
          (call $act{ACTION} (local.get $q) (local.get $weight))
          (local.set $q (i32.add (local.get $q) (local.get $p)))
          (br $hits))))
    (i32.store (i32.add (local.get $pair) (local.get $apart)) (i32.sub (local.get $q) (local.get $length)))
    (local.set $pair (i32.add (local.get $pair) (i32.const 4)))
    (br $pairs)))

;; Sieves a segment of $length elements with the pairs in [$pair, $end), whose strides are below 2^31 and all
;; have $k sure hits. What does not fill a vector, or would overflow the list of hits, goes the plain way.
(func (export "strides{ACTION}") (param $pair i32) (param $end i32) (param $apart i32) (param $length i32)
  (param $k i32)
  (local $most i32) (local $next i32)
  (local.set $most (i32.div_u (i32.const {HITS_BYTES}) (i32.add (local.get $k) (i32.const 1))))
  (loop $batches
    (local.set $next (i32.sub (local.get $end) (local.get $pair)))
    (local.set $next
      (i32.and (i32.const -16)
        (select (local.get $next) (local.get $most) (i32.lt_u (local.get $next) (local.get $most)))))
    (if (local.get $next)
      (then
        (local.set $next (i32.add (local.get $next) (local.get $pair)))
        (call $actOnHits{ACTION}
          (block $listed (result i32)
            (@repeat K 0 {UNROLLED_STRIDES}
              (if (i32.eq (local.get $k) (i32.const {K}))
                (then
                  (br $listed
                    (call $g{ACTION}_{K} (local.get $pair) (local.get $next) (local.get $apart) (local.get $length)
                      (local.get $k))))))
            (call $g{ACTION}_{UNROLLED_STRIDES} (local.get $pair) (local.get $next) (local.get $apart)
              (local.get $length) (local.get $k))))
        (local.set $pair (local.get $next))
        (br $batches))))
  (call $walkPairs{ACTION} (local.get $pair) (local.get $end) (local.get $apart) (local.get $length)))
