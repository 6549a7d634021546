;; A product modulo n of many factors that are much shorter than n, with limbs of 32 bits. Each limb of a factor also
;; divides the product by 2^32, in Montgomery's way, and the product counts those divisions so that its reader can undo
;; them. The product grows by less than n with each factor, which two spare limbs absorb.


;; $to = ($a, or its complement if $flip is −1) + $factor · $b + $carry, for the lowest $bytes.
(func $addMultiple (param $to i32) (param $a i32) (param $flip i32) (param $b i32) (param $factor i64)
    (param $carry i64)
  (param $bytes i32)
  (local $at i32)
  (loop $limbs
    (local.set $carry
      (i64.add
        (i64.add
          (local.get $carry)
          (i64.extend_i32_u (i32.xor (i32.load (i32.add (local.get $a) (local.get $at))) (local.get $flip))))
        (i64.mul (local.get $factor) (i64.load32_u (i32.add (local.get $b) (local.get $at))))))
    (i64.store32 (i32.add (local.get $to) (local.get $at)) (local.get $carry))
    (local.set $carry (i64.shr_u (local.get $carry) (i64.const 32)))
    (br_if $limbs (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 4))) (local.get $bytes)))))

;; Multiplies the running $product by the number whose limbs lie in [$limb, $end). $modulus is the record of n.
(func $accumulate (param $product i32) (param $limb i32) (param $end i32) (param $modulus i32)
  (local $sum i32) (local $bytes i32)
  (local.set $sum (i32.add (local.get $modulus) (i32.const {RUNNING_SUM})))
  (@repeat i 0 {2 * RUNNING_BYTES / 16} (v128.store offset={16 * i} (local.get $sum) (v128.const i64x2 0 0)))
  (local.set $bytes (i32.load offset={RUNNING_USED} (local.get $modulus)))
  (loop $limbs
    (call $addMultiple (local.get $sum) (local.get $sum) (i32.const 0) (local.get $product)
      (i64.load32_u (local.get $limb)) (i64.const 0) (local.get $bytes))
    ;; Adds the multiple of n that clears the lowest limb, and drops that limb.
    (call $addMultiple (local.get $sum) (local.get $sum) (i32.const 0) (local.get $modulus)
      (i64.extend_i32_u (i32.mul (i32.load (local.get $sum)) (i32.load offset={RUNNING_INVERSE} (local.get $modulus))))
      (i64.const 0) (local.get $bytes))
    (local.set $sum (i32.add (local.get $sum) (i32.const 4)))
    (i32.store offset={RUNNING_BYTES} (local.get $product)
      (i32.add (i32.load offset={RUNNING_BYTES} (local.get $product)) (i32.const 1)))
    (br_if $limbs (i32.lt_u (local.tee $limb (i32.add (local.get $limb) (i32.const 4))) (local.get $end))))
  (@repeat i 0 {RUNNING_BYTES / 4}
    (i32.store offset={4 * i} (local.get $product) (i32.load offset={4 * i} (local.get $sum)))))
