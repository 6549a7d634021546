;; Fills the table at U16_COMPACTIONS. For each 8-bit mask it has the swizzle that moves the selected u16 lanes of a
;; vector to the
;; front.
(func (export "writeU16Compactions")
  (local $byte i32) (local $left i32) (local $at i32)
  (memory.fill (i32.const {U16_COMPACTIONS}) (i32.const 0) (i32.const {16 * 256}))
  (loop $bytes
    (local.set $at (i32.shl (local.get $byte) (i32.const 4)))
    (local.set $left (local.get $byte))
    (loop $lanes
      (if (local.get $left)
        (then
          (i32.store16 offset={U16_COMPACTIONS} (local.get $at)
            (i32.add (i32.const 0x0100) (i32.mul (i32.ctz (local.get $left)) (i32.const 0x0202))))
          (local.set $at (i32.add (local.get $at) (i32.const 2)))
          (local.set $left (i32.and (local.get $left) (i32.sub (local.get $left) (i32.const 1))))
          (br $lanes))))
    (br_if $bytes (i32.lt_u (local.tee $byte (i32.add (local.get $byte) (i32.const 1))) (i32.const 256)))))
