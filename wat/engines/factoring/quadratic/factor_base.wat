;; The factor base's tables that follow from its primes.

;; Fills WORD_INVERSES, RECIPROCALS, MULTIPLES and LOGS, once PRIMES and INTERVAL_BYTES are set.
(func (export "prepareBase")
  (local $at i32) (local $p i32) (local $inverse i32)
  (loop $primes
    (local.set $inverse (local.tee $p (i32.load offset={PRIMES} (local.get $at))))
    (@repeat step 0 4
      (local.set $inverse
        (i32.mul (local.get $inverse) (i32.sub (i32.const 2) (i32.mul (local.get $p) (local.get $inverse))))))
    (i32.store offset={WORD_INVERSES} (local.get $at) (local.get $inverse))
    (f32.store offset={RECIPROCALS} (local.get $at) (f32.div (f32.const 1) (f32.convert_i32_s (local.get $p))))
    (i32.store offset={MULTIPLES} (local.get $at) (i32.div_u (i32.load (i32.const {INTERVAL_BYTES})) (local.get $p)))
    ;; The logarithm, rounded, is half the length of p².
    (i64.store32 offset={LOGS} (local.get $at)
      (i64.shr_u
        (i64.sub (i64.const 64) (i64.clz (i64.mul (i64.extend_i32_u (local.get $p)) (i64.extend_i32_u (local.get $p)))))
        (i64.const 1)))
    (br_if $primes
      (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 4))) (i32.load (i32.const {BASE_END}))))))
