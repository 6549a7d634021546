;; Transposes the stretch at $at in each of $count planes, $pitch bytes apart. Bit i of the i64 at
;; $rows + 8·(STRETCH·w + c) becomes column c of plane 64·w + i. Bits past the last plane are arbitrary.
(func $transpose (param $at i32) (param $pitch i32) (param $count i32) (param $rows i32)
  (local $last i32) (local $group i32) (local $out i32)
  (@repeat stage 0 5 (@repeat i 0 16 (local $stage{stage}_{i} v128)))
  (local.set $last (i32.add (local.get $at) (i32.mul (i32.sub (local.get $count) (i32.const 1)) (local.get $pitch))))
  (loop $groups
    (@repeat i 0 16
      (local.set $stage0_{i} (v128.load (local.get $at)))
      (local.set $at
        (select (i32.add (local.get $at) (local.get $pitch)) (local.get $last)
          (i32.lt_u (local.get $at) (local.get $last)))))
    (@include "foundation/sieve/transpose_bytes.wat")
    (local.set $out
      (i32.add (local.get $rows)
        (i32.add
          (i32.mul (i32.shr_u (local.get $group) (i32.const 2)) (i32.const {8 * STRETCH}))
          (i32.shl (i32.and (local.get $group) (i32.const 3)) (i32.const 1)))))
    (@repeat byte 0 16
      (@repeat bit 0 8
        (i32.store16 offset={8 * (8 * byte + bit)} (local.get $out)
          (i8x16.bitmask (i16x8.shl (local.get $stage4_{byte}) (i32.const {7 - bit}))))))
    (local.set $group (i32.add (local.get $group) (i32.const 1)))
    (br_if $groups (i32.lt_u (i32.shl (local.get $group) (i32.const 4)) (local.get $count)))))
