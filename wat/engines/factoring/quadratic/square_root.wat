;; The last step of the quadratic sieve: from a dependency among the relations to X² ≡ Z² (mod N). X is the product of
;; their Y, and Z is the square root of the product of their values. Both are running products modulo N.



;; Multiplies Z by $p. Primes are gathered in one word until it would overflow, and only then multiplied into Z.
(func $gatherPrime (param $p i32)
  (local $both i64)
  (local.set $both (i64.mul (i64.load32_u (i32.const {GATHERED})) (i64.extend_i32_u (local.get $p))))
  (if (i64.gt_u (local.get $both) (i64.const 0xffffffff))
    (then
      (call $accumulate
        (i32.const {Z_PRODUCT}) (i32.const {GATHERED}) (i32.const {GATHERED + 4}) (i32.const {PRODUCT_MODULUS}))
      (local.set $both (i64.extend_i32_u (local.get $p)))))
  (i64.store32 (i32.const {GATHERED}) (local.get $both)))

;; Multiplies X by the Y of a relation's $record, which has $limbBytes, and Z by its large prime number $end, 0 or 1.
;; Adds its factors in the base to the i32 $counts, one for each row.
(func (export "takeRelation") (param $record i32) (param $limbBytes i32) (param $end i32) (param $counts i32)
  (local $at i32) (local $last i32) (local $count i32)
  (local.set $at (i32.add (local.get $record) (i32.const {4 * RECORD_Y})))
  (call $accumulate
    (i32.const {X_PRODUCT})
    (local.get $at)
    (local.tee $at (i32.add (local.get $at) (local.get $limbBytes)))
    (i32.const {PRODUCT_MODULUS}))
  (call $gatherPrime
    (i32.load offset={4 * RECORD_LARGE} (i32.add (local.get $record) (i32.shl (local.get $end) (i32.const 2)))))
  (local.set $last (i32.add (local.get $at) (i32.mul (i32.load (local.get $record)) (i32.const {ROW_BYTES}))))
  (loop $rows
    (if (i32.lt_u (local.get $at) (local.get $last))
      (then
        (local.set $count
          (i32.add (local.get $counts)
            (i32.shl (i32.and (i32.load (local.get $at)) (i32.const {(1 << 8 * ROW_BYTES) - 1})) (i32.const 2))))
        (i32.store (local.get $count) (i32.add (i32.load (local.get $count)) (i32.const 1)))
        (local.set $at (i32.add (local.get $at) (i32.const {ROW_BYTES})))
        (br $rows)))))

;; Multiplies Z by each i32 prime in [$prime, $end), half as many times as $counts says.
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
