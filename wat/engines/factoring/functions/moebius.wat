;; Sieves the Möbius function, with a byte for each number. Each prime up to the depth adds an odd weight near 3·log2 p
;; to its multiples, so a byte's lowest bit counts its primes. Its size shows whether a prime above the depth is
;; missing. A square overwrites the byte with 255, which no sum of weights reaches. Pairs are those of range.wat.

;; Adds $weight to the $length bytes from $bytes on, at each hit of the pairs in [$pair, $end).
(func (export "addWeights") (param $pair i32) (param $end i32) (param $bytes i32) (param $length i32)
  (param $weight i32)
  (local $at i32) (local $p i32) (local $stop i32)
  (local.set $stop (i32.add (local.get $bytes) (local.get $length)))
  (loop $pairs
    (if (i32.ge_u (local.get $pair) (local.get $end)) (then (return)))
    (local.set $at (i32.add (local.get $bytes) (i32.load (local.get $pair))))
    (local.set $p (i32.load offset=4 (local.get $pair)))
    (if (i32.lt_u (local.get $at) (local.get $stop))
      (then
        (loop $hits
          (i32.store8 (local.get $at) (i32.add (i32.load8_u (local.get $at)) (local.get $weight)))
          (br_if $hits (i32.lt_u (local.tee $at (i32.add (local.get $at) (local.get $p))) (local.get $stop))))))
    (i32.store (local.get $pair) (i32.sub (local.get $at) (local.get $stop)))
    (local.set $pair (i32.add (local.get $pair) (i32.const {PAIR_SIZE})))
    (br $pairs)))

;; Marks the hits of the powers in [$power, $end) on those bytes.
(func (export "markSquares") (param $power i32) (param $end i32) (param $bytes i32) (param $length i32)
  (local $q i32) (local $stride i32)
  (loop $powers
    (if (i32.ge_u (local.get $power) (local.get $end)) (then (return)))
    (local.set $q (i32.load (local.get $power)))
    (local.set $stride (i32.load offset={POWER_STRIDE} (local.get $power)))
    (loop $hits
      (if (i32.lt_u (local.get $q) (local.get $length))
        (then
          (i32.store8 (i32.add (local.get $bytes) (local.get $q)) (i32.const 255))
          (local.set $q (i32.add (local.get $q) (local.get $stride)))
          (br $hits))))
    (i32.store (local.get $power) (i32.sub (local.get $q) (local.get $length)))
    (local.set $power (i32.add (local.get $power) (i32.const {POWER_SIZE})))
    (br $powers)))

;; Writes μ for the sums in [$at, $end) as signed bytes from $out on, in whole vectors. A sum below $least lacks a
;; prime.
(func (export "readMoebius") (param $at i32) (param $end i32) (param $out i32) (param $least i32)
  (local $sums v128) (local $ones v128) (local $isOdd v128)
  (local.set $ones (i8x16.splat (i32.const 1)))
  (loop $vectors
    (local.set $sums (v128.load (local.get $at)))
    (local.set $isOdd
      (v128.xor (i8x16.eq (v128.and (local.get $sums) (local.get $ones)) (local.get $ones))
        (i8x16.lt_u (local.get $sums) (i8x16.splat (local.get $least)))))
    (v128.store (local.get $out)
      (v128.and (v128.or (local.get $isOdd) (local.get $ones))
        (i8x16.ne (local.get $sums) (i8x16.splat (i32.const 255)))))
    (local.set $out (i32.add (local.get $out) (i32.const 16)))
    (br_if $vectors (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $end)))))
