;; Turns lists of hits into bits of a table, which lies in the memory with the index TABLE.

;; Sets the bits of $table that the i32 in [$hit, $end) name, and bit 7, with which it pads the list by
;; MARK_VECTORS vectors. Deno's V8 checks the bounds of every access but those to a constant address. So
;; vectors work out the bytes and masks, and leave them at constant addresses: five instructions a mark remain.
(func $setBits (param $table i32) (param $hit i32) (param $end i32)
  (local $bits v128) (local $tables v128) (local $sevens v128) (local $masks v128) (local $at i32)
  (local.set $tables (i32x4.splat (local.get $table)))
  (local.set $sevens (call $pinned (i32x4.splat (i32.const 7))))
  (local.set $masks (call $pinned (v128.const i8x16 (@repeat bit 0 16 {1 << bit % 8}))))
  (@repeat i 0 {MARK_VECTORS} (v128.store offset={16 * i} (local.get $end) (local.get $sevens)))
  (loop $groups
    (@repeat i 0 {MARK_VECTORS}
      (local.set $bits (v128.load offset={16 * i} (local.get $hit)))
      (v128.store (i32.const {MARK_ADDRESSES + 16 * i})
        (i32x4.add (local.get $tables) (i32x4.shr_u (local.get $bits) (i32.const 3))))
      (v128.store (i32.const {MARK_MASKS + 16 * i})
        (i8x16.relaxed_swizzle (local.get $masks) (v128.and (local.get $bits) (local.get $sevens)))))
    (@repeat i 0 {4 * MARK_VECTORS}
      (local.set $at (i32.load (i32.const {MARK_ADDRESSES + 4 * i})))
      (i32.store8 {TABLE} (local.get $at)
        (i32.or (i32.load8_u {TABLE} (local.get $at)) (i32.load (i32.const {MARK_MASKS + 4 * i})))))
    (local.set $hit (i32.add (local.get $hit) (i32.const {16 * MARK_VECTORS})))
    (br_if $groups (i32.lt_u (local.get $hit) (local.get $end)))))

;; Marks a bin's hits in its plane, whose first byte is padding.
(func $markBin (param $bin i32)
  (local $hit i32) (local $end i32) (local $plane i32) (local $at i32) (local $read i32) (local $planeEnd i32)
  (local.set $hit (i32.load offset={QUEUE_BEGIN} (local.get $bin)))
  (local.set $end (i32.load offset={QUEUE_CURSOR} (local.get $bin)))
  (local.set $plane (i32.load offset={BIN_PLANE} (local.get $bin)))
  (i32.store offset={QUEUE_CURSOR} (local.get $bin) (local.get $hit))
  ;; Wasm has no prefetch, but loads in address order let the processor fetch ahead. They pay from a hit a line.
  (if (i32.gt_u
        (i32.sub (local.get $end) (local.get $hit))
        (i32.shr_u (i32.load offset={BIN_PLANE_BYTES} (local.get $bin)) (i32.const 4)))
    (then
      (local.set $at (local.get $plane))
      (local.set $planeEnd (i32.add (local.get $plane) (i32.load offset={BIN_PLANE_BYTES} (local.get $bin))))
      (loop $lines
        (local.set $read (i32.or (local.get $read) (i32.load {TABLE} (local.get $at))))
        (br_if $lines (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 64))) (local.get $planeEnd))))
      (i32.store (i32.const {SINK}) (local.get $read))))
  (call $setBits (local.get $plane) (local.get $hit) (local.get $end)))
