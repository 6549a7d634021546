;; The products of products.wat for any number of limbs, as loops over blocks of rows.

;; How many bytes of limbs the next block of rows takes, if $left are left.
(func $blockBytes (param $left i32) (result i32)
  (select (local.get $left) (i32.const {LIMB * BLOCK_ROWS})
    (i32.lt_u (local.get $left) (i32.const {LIMB * BLOCK_ROWS}))))

;; Montgomery's step: adds the multiple of n that leaves no limb in the $column. Carries the rest into register $to.
(func $shiftOut (param $to i32) (param $column i32) (param $carry v128)
  (local $used i32) (local $next i32)
  (local.set $used (i32.load (i32.const {USED_BYTES})))
  (local.set $next (i32.add (local.get $column) (i32.const {LIMB})))
  (local.set $carry (i64x2.add (local.get $carry) (v128.load (i32.const {COLUMN_OFFSET}))))
  ;; The inverse is odd, so the offset's 2^50 is still there after the multiplication.
  (v128.store (i32.const {MULTIPLIERS})
    (call $limbAt
      (i64x2.mul (i64x2.add (v128.load (local.get $column)) (local.get $carry)) (v128.load (i32.const {INVERSE})))))
  (call $addRows1 (local.get $column) (i32.const {MULTIPLIERS})
    (i32.const {MODULUS}) (i32.add (i32.const {MODULUS}) (local.get $used)))
  (local.set $carry
    (i64x2.shr_u (i64x2.add (v128.load (local.get $column)) (local.get $carry)) (i32.const {LIMB_BITS})))
  (v128.store (local.get $column) (v128.const i64x2 0 0))
  (drop
    (call $carryColumns (local.get $to) (local.get $next) (i32.add (local.get $next) (local.get $used))
      (local.get $carry))))

;; Register $to = the columns / R modulo n. A block of d limbs is folded up by d limbs, so it may take at most half of
;; the limbs that are left. Only the last three blocks can reach the top limb.
(func $reduce (param $to i32)
  (local $used i32) (local $left i32) (local $bytes i32) (local $column i32) (local $fold i32) (local $carry v128)
  (local $zeros i32)
  (local.set $zeros (i32.load (i32.const {ZERO_BYTES})))
  (local.set $left (local.tee $used (i32.load (i32.const {USED_BYTES}))))
  (local.set $column (i32.const {COLUMNS}))
  (local.set $carry (v128.load (i32.const {NO_CARRY})))
  (loop $blocks
    (local.set $bytes (call $blockBytes (i32.and (i32.shr_u (local.get $left) (i32.const 1)) (i32.const -{LIMB}))))
    (local.set $carry
      (call $carryColumns (i32.const {MULTIPLIERS}) (local.get $column)
        (local.tee $column (i32.add (local.get $column) (local.get $bytes))) (local.get $carry)))
    (local.set $fold (i32.add (i32.const {FOLDS}) (i32.mul (local.get $bytes) (i32.const {REGISTER / LIMB}))))
    (call $addRows (i32.add (local.get $column) (local.get $zeros)) (i32.const {MULTIPLIERS}) (local.get $bytes)
      (i32.add (local.get $fold) (local.get $zeros)) (i32.add (local.get $fold) (local.get $used)))
    (br_if $blocks (i32.gt_u (local.tee $left (i32.sub (local.get $left) (local.get $bytes))) (i32.const {LIMB}))))
  (call $shiftOut (local.get $to) (local.get $column) (local.get $carry)))

(func (export "multiply") (param $to i32) (param $a i32) (param $b i32)
  (local $used i32) (local $at i32)
  (local.set $used (i32.load (i32.const {USED_BYTES})))
  (loop $blocks
    (call $addRows (i32.add (i32.const {COLUMNS}) (local.get $at)) (i32.add (local.get $a) (local.get $at))
      (call $blockBytes (i32.sub (local.get $used) (local.get $at)))
      (local.get $b) (i32.add (local.get $b) (local.get $used)))
    (br_if $blocks
      (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const {LIMB * BLOCK_ROWS}))) (local.get $used))))
  (call $reduce (local.get $to)))

(func (export "square") (param $to i32) (param $a i32)
  (local $column i32) (local $next i32) (local $end i32)
  (local.set $end (i32.add (local.get $a) (i32.load (i32.const {USED_BYTES}))))
  (local.set $column (i32.const {COLUMNS}))
  (loop $blocks
    (if (i32.lt_u (local.tee $next (i32.add (local.get $a) (i32.const {LIMB * BLOCK_ROWS}))) (local.get $end))
      (then
        (call $addRows{BLOCK_ROWS} (i32.add (local.get $column) (i32.const {LIMB * BLOCK_ROWS}))
          (local.get $a) (local.get $next) (local.get $end))
        (call $addDiagonal{BLOCK_ROWS} (local.get $column) (local.get $a))
        (local.set $column (i32.add (local.get $column) (i32.const {2 * LIMB * BLOCK_ROWS})))
        (local.set $a (local.get $next))
        (br $blocks))))
  (@repeat ROWS 1 {BLOCK_ROWS + 1}
    (if (i32.eq (i32.sub (local.get $end) (local.get $a)) (i32.const {LIMB * ROWS}))
      (then (call $addDiagonal{ROWS} (local.get $column) (local.get $a)))))
  (call $reduce (local.get $to)))
