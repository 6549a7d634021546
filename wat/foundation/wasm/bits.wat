;; Single bits and words of a bit table, where bit j is bit (j mod 8) of byte floor(j / 8).

(func $setBit (param $table i32) (param $bit i32)
  (local $at i32)
  (local.set $at (i32.add (local.get $table) (i32.shr_u (local.get $bit) (i32.const 3))))
  (i32.store8 (local.get $at)
    (i32.or (i32.load8_u (local.get $at)) (i32.rotl (i32.const 0x01010101) (local.get $bit)))))

(func $getBit (param $table i32) (param $bit i32) (result i32)
  (i32.and (i32.const 1)
    (i32.shr_u
      (i32.load8_u (i32.add (local.get $table) (i32.shr_u (local.get $bit) (i32.const 3))))
      (i32.and (local.get $bit) (i32.const 7)))))

;; A word whose lowest $count bits are set, for any signed $count.
(func $lowBits (param $count i32) (result i64)
  (select
    (i64.const -1)
    (select
      (i64.sub (i64.shl (i64.const 1) (i64.extend_i32_u (local.get $count))) (i64.const 1))
      (i64.const 0)
      (i32.gt_s (local.get $count) (i32.const 0)))
    (i32.ge_s (local.get $count) (i32.const 64))))
