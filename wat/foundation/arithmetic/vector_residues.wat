;; Arithmetic modulo four short moduli at once, one in each i32 lane of $p. Wasm has no integer division on vectors, so
;; a product's quotient is estimated in f32, and the remainder is then corrected exactly.


;; $a mod $p, for $a below 2p. If subtracting p is wrong, the difference wraps and is the larger.
(func $lowered (param $a v128) (param $p v128) (result v128)
  (i32x4.min_u (local.get $a) (i32x4.sub (local.get $a) (local.get $p))))

;; $a mod $p, for $a from −p up to p.
(func $raised (param $a v128) (param $p v128) (result v128)
  (i32x4.min_u (local.get $a) (i32x4.add (local.get $a) (local.get $p))))

;; $a·$b mod $p, given the f32 $reciprocal of p. The quotient must be below 7/8 of 2^23. Three roundings then put it off
;; by less than 1.4, and a fourth to an integer leaves the rest within 2p of 0. Adding the $rounder, 2^23, leaves that
;; integer in the lowest bits.
(func $times (param $a v128) (param $b v128) (param $p v128) (param $reciprocal v128) (param $rounder v128)
    (result v128)
  (call $lowered
    (call $raised
      (i32x4.sub (i32x4.mul (local.get $a) (local.get $b))
        (i32x4.mul (local.get $p)
          (i32x4.sub
            (f32x4.add (local.get $rounder)
              (f32x4.mul
                (f32x4.convert_i32x4_s (local.get $a))
                (f32x4.mul (f32x4.convert_i32x4_s (local.get $b)) (local.get $reciprocal))))
            (local.get $rounder))))
      (i32x4.add (local.get $p) (local.get $p)))
    (local.get $p)))

;; $a / 2 modulo an odd $p.
(func $halved (param $a v128) (param $p v128) (result v128)
  (i32x4.shr_u
    (i32x4.add
      (local.get $a) (v128.and (local.get $p) (i32x4.shr_s (i32x4.shl (local.get $a) (i32.const 31)) (i32.const 31))))
    (i32.const 1)))

;; $r·$step mod $p without a reciprocal, where $real is $r as an f32. With $r below 2^20 the f32 quotient is within 3/4
;; of the true one, so one correction is enough. Adding the $rounder, 2^23, leaves the nearest integer in the low bits.
(func $timesModulo (param $r v128) (param $real v128) (param $step v128) (param $p v128) (param $rounder v128)
  (result v128)
  (local.set $r
    (i32x4.sub
      (i32x4.mul (local.get $r) (local.get $step))
      (i32x4.mul (local.get $p)
        (i32x4.sub
          (f32x4.add (local.get $rounder)
            (f32x4.div
              (f32x4.mul (local.get $real) (f32x4.convert_i32x4_s (local.get $step)))
              (f32x4.convert_i32x4_s (local.get $p))))
          (local.get $rounder)))))
  (call $raised (local.get $r) (local.get $p)))

;; $a + $b mod $p.
(func $plusModulo (param $a v128) (param $b v128) (param $p v128) (result v128)
  (call $lowered (i32x4.add (local.get $a) (local.get $b)) (local.get $p)))
