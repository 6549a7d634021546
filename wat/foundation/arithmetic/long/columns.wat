;; The columns of a long product: adding rows of limb products to them, and carrying them into limbs. Vectors have no
;; quick signed shift, so a column is carried with 2^63 added to it. Each carry then has 2^12 too many, which the next
;; column's offset takes back. The offset also has 2^50, which centres the limb on 0.

;; The limb of a column that has its offset and its carry.
(func $limbOf (param $column v128) (param $mask v128) (param $exponent v128) (param $offset v128) (result v128)
  (f64x2.sub (v128.or (v128.and (local.get $column) (local.get $mask)) (local.get $exponent)) (local.get $offset)))

;; The same, outside a loop.
(func $limbAt (param $column v128) (result v128)
  (call $limbOf (local.get $column)
    (v128.load (i32.const {LIMB_MASK})) (v128.load (i32.const {LIMB_EXPONENT})) (v128.load (i32.const {LIMB_OFFSET}))))

;; Carries the columns in [$column, $end) into limbs from $to on, and clears them. Returns the next $carry.
(func $carryColumns (param $to i32) (param $column i32) (param $end i32) (param $carry v128) (result v128)
  (local $mask v128) (local $exponent v128) (local $limbOffset v128) (local $columnOffset v128)
  (local.set $mask (v128.load (i32.const {LIMB_MASK})))
  (local.set $exponent (v128.load (i32.const {LIMB_EXPONENT})))
  (local.set $limbOffset (v128.load (i32.const {LIMB_OFFSET})))
  (local.set $columnOffset (v128.load (i32.const {COLUMN_OFFSET})))
  (loop $limbs
    (local.set $carry
      (i64x2.add (i64x2.add (v128.load (local.get $column)) (local.get $columnOffset)) (local.get $carry)))
    (v128.store (local.get $column) (v128.const i64x2 0 0))
    (v128.store (local.get $to)
      (call $limbOf (local.get $carry) (local.get $mask) (local.get $exponent) (local.get $limbOffset)))
    (local.set $carry (i64x2.shr_u (local.get $carry) (i32.const {LIMB_BITS})))
    (local.set $to (i32.add (local.get $to) (i32.const {LIMB})))
    (br_if $limbs (i32.lt_u (local.tee $column (i32.add (local.get $column) (i32.const {LIMB}))) (local.get $end))))
  (local.get $carry))

;; Adds the product of up to BLOCK_ROWS limbs at $a, which take $bytes bytes, and the limbs in [$b, $end) to the
;; columns from $column on.
(func $addRows (param $column i32) (param $a i32) (param $bytes i32) (param $b i32) (param $end i32)
  (@repeat fewer 0 {BLOCK_ROWS}
    (if (i32.eq (local.get $bytes) (i32.const {LIMB * (BLOCK_ROWS - fewer)}))
      (then
        (return
          (call $addRows{BLOCK_ROWS - fewer} (local.get $column) (local.get $a) (local.get $b) (local.get $end)))))))
