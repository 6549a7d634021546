;; The two products of a congruence, modulo N. Each limb of a factor also divides a product by 2^32, in Montgomery's way,
;; and the product counts those. It grows by less than N with each factor, which its spare limbs take.

;; Multiplies the $product by the limbs in [$limb, $end).
(func $accumulate (param $product i32) (param $limb i32) (param $end i32)
  (local $sum i32) (local $bytes i32)
  (@repeat i 0 {2 * RESIDUE / 16} (v128.store (i32.const {WIDE_SUM + 16 * i}) (v128.const i64x2 0 0)))
  (local.set $sum (i32.const {WIDE_SUM}))
  (local.set $bytes (i32.load (i32.const {RESIDUE_BYTES})))
  (loop $limbs
    (call $addMultiple (local.get $sum) (local.get $sum) (i32.const 0) (local.get $product) (i64.load32_u (local.get $limb))
      (i64.const 0) (local.get $bytes))
    (call $addMultiple (local.get $sum) (local.get $sum) (i32.const 0) (i32.const {MODULUS})
      (i64.extend_i32_u (i32.mul (i32.load (local.get $sum)) (i32.load (i32.const {CLEARING})))) (i64.const 0) (local.get $bytes))
    (local.set $sum (i32.add (local.get $sum) (i32.const 4)))
    (i32.store offset={RESIDUE} (local.get $product) (i32.add (i32.load offset={RESIDUE} (local.get $product)) (i32.const 1)))
    (br_if $limbs (i32.lt_u (local.tee $limb (i32.add (local.get $limb) (i32.const 4))) (local.get $end))))
  (@repeat i 0 {RESIDUE / 4} (i32.store offset={4 * i} (local.get $product) (i32.load offset={4 * i} (local.get $sum)))))

;; Multiplies the factor that waits for Z by $p. If they would not fit one limb, it goes into Z first.
(func $gatherPrime (param $p i32)
  (local $both i64)
  (local.set $both (i64.mul (i64.load32_u (i32.const {GATHERED})) (i64.extend_i32_u (local.get $p))))
  (if (i64.gt_u (local.get $both) (i64.const 0xffffffff))
    (then
      (call $accumulate (i32.const {Z_PRODUCT}) (i32.const {GATHERED}) (i32.const {GATHERED + 4}))
      (local.set $both (i64.extend_i32_u (local.get $p)))))
  (i64.store32 (i32.const {GATHERED}) (local.get $both)))

;; X takes the record's Y of $limbBytes, and Z its large prime at the $end 0 or 1. Its rows are counted in the i32 $counts.
(func (export "takeRelation") (param $record i32) (param $limbBytes i32) (param $end i32) (param $counts i32)
  (local $at i32) (local $last i32) (local $count i32)
  (local.set $at (i32.add (local.get $record) (i32.const {4 * RECORD_Y})))
  (call $accumulate (i32.const {X_PRODUCT}) (local.get $at) (local.tee $at (i32.add (local.get $at) (local.get $limbBytes))))
  (call $gatherPrime (i32.load offset={4 * RECORD_LARGE} (i32.add (local.get $record) (i32.shl (local.get $end) (i32.const 2)))))
  (local.set $last (i32.add (local.get $at) (i32.shl (i32.load (local.get $record)) (i32.const 1))))
  (loop $rows
    (if (i32.lt_u (local.get $at) (local.get $last))
      (then
        (local.set $count (i32.add (local.get $counts) (i32.shl (i32.load16_u (local.get $at)) (i32.const 2))))
        (i32.store (local.get $count) (i32.add (i32.load (local.get $count)) (i32.const 1)))
        (local.set $at (i32.add (local.get $at) (i32.const 2)))
        (br $rows)))))

;; Z takes each of the i32 in [$prime, $end) half as often as $counts says.
(func (export "takeRoots") (param $prime i32) (param $end i32) (param $counts i32)
  (local $left i32)
  (loop $primes
    (local.set $left (i32.load (local.get $counts)))
    (loop $pairs
      (if (i32.ge_s (local.tee $left (i32.sub (local.get $left) (i32.const 2))) (i32.const 0))
        (then
          (call $gatherPrime (i32.load (local.get $prime)))
          (br $pairs))))
    (local.set $counts (i32.add (local.get $counts) (i32.const 4)))
    (br_if $primes (i32.lt_u (local.tee $prime (i32.add (local.get $prime) (i32.const 4))) (local.get $end)))))
