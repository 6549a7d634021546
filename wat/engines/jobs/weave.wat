;; Weaves the planes of a wheel W into the paper's table of odd numbers, in which a column has W / 2 bits, and at most
;; 112. Each of those bits has a source: its plane, or a run of ones if a prime of the wheel divides its numbers.

;; Where the bits of $high in the $mask differ from those of $low that are $by places higher. XORs with this swap them.
(func $differing (param $low v128) (param $high v128) (param $by i32) (param $mask v128) (result v128)
  (v128.and (local.get $mask) (v128.xor (local.get $high) (i64x2.shr_u (local.get $low) (local.get $by)))))

;; Transposes the stretch that is $offset bytes into each of the WOVEN_SOURCES, eight sources at a time. For the g-th
;; eight, byte b of the vector at WOVEN_BYTES + 16·(16·k + g) then holds their bits of the column 8·b + k.
(func $gatherBytes (param $offset i32)
  (local $group i32) (local $moved v128)
  (@repeat i 0 8 (local $bits{i} v128))
  (@repeat stage 0 3 (local $mask{stage} v128))
  (local.set $mask0 (call $pinned (i32x4.splat (i32.const 0x55555555))))
  (local.set $mask1 (call $pinned (i32x4.splat (i32.const 0x33333333))))
  (local.set $mask2 (call $pinned (i32x4.splat (i32.const 0x0f0f0f0f))))
  (loop $groups
    (@repeat i 0 8
      (local.set $bits{i}
        (v128.load
          (i32.add (local.get $offset)
            (i32.load offset={WOVEN_SOURCES + 4 * i} (i32.shl (local.get $group) (i32.const 1)))))))
    (@repeat stage 0 3
      (@repeat pair 0 4
        (@let low {2 * pair - pair % (1 << stage)}
          (local.set $moved
            (call $differing (local.get $bits{low}) (local.get $bits{low + (1 << stage)}) (i32.const {1 << stage})
              (local.get $mask{stage})))
          (local.set $bits{low + (1 << stage)} (v128.xor (local.get $bits{low + (1 << stage)}) (local.get $moved)))
          (local.set $bits{low}
            (v128.xor (local.get $bits{low}) (i64x2.shl (local.get $moved) (i32.const {1 << stage})))))))
    (@repeat k 0 8 (v128.store offset={WOVEN_BYTES + 256 * k} (local.get $group) (local.get $bits{k})))
    (br_if $groups (i32.lt_u (local.tee $group (i32.add (local.get $group) (i32.const 16))) (i32.const {16 * 14})))))

;; Writes at $out the table's bytes for the first $bytes of the sources, rounded up to whole stretches. A column gives
;; $width bits, and the sources from that number on must be zeros. May write sixteen bytes too many.
(func (export "weave") (param $bytes i32) (param $width i32) (param $out i32)
  (local $offset i32) (local $k i32) (local $at i32) (local $bit i32) (local $column v128) (local $bits v128)
  (local $lowHalf v128) (local $highHalf v128) (local $firstByte v128)
  (@repeat stage 0 5 (@repeat i 0 16 (local $stage{stage}_{i} v128)))
  (loop $stretches
    (call $gatherBytes (local.get $offset))
    ;; Gathers each column's bytes in one vector. Each of its i64 gets seven, and so has room to move up.
    (local.set $k (i32.const 0))
    (loop $phases
      (@repeat g 0 14 (local.set $stage0_{g + g / 7} (v128.load offset={WOVEN_BYTES + 16 * g} (local.get $k))))
      (@include "foundation/sieve/transpose_bytes.wat")
      (@repeat b 0 16 (v128.store offset={WOVEN_BYTES + 16 * b} (local.get $k) (local.get $stage4_{b})))
      (br_if $phases (i32.lt_u (local.tee $k (i32.add (local.get $k) (i32.const 256))) (i32.const {8 * 256}))))
    ;; Eight columns make whole bytes. Each is moved up to its place in a byte, and joins what the last one began there.
    (local.set $lowHalf (call $pinned (v128.const i64x2 -1 0)))
    (local.set $highHalf (call $pinned (v128.const i8x16 -1 -1 -1 -1 -1 -1 -1 8 9 10 11 12 13 14 15 -1)))
    (local.set $firstByte (call $pinned (v128.const i64x2 -256 -1)))
    (local.set $at (i32.const 0))
    (loop $eights
      (local.set $bit (i32.const 0))
      (local.set $bits (v128.const i64x2 0 0))
      (@repeat k 0 8
        (local.set $column
          (i64x2.shl (v128.load offset={WOVEN_BYTES + 256 * k} (local.get $at))
            (i32.and (local.get $bit) (i32.const 7))))
        (local.set $bits
          (v128.or (local.get $bits)
            (v128.or
              (v128.and (local.get $column) (local.get $lowHalf))
              (i8x16.relaxed_swizzle (local.get $column) (local.get $highHalf)))))
        (v128.store (local.get $out) (local.get $bits))
        (local.set $bit (i32.add (i32.and (local.get $bit) (i32.const 7)) (local.get $width)))
        (local.set $out (i32.add (local.get $out) (i32.shr_u (local.get $bit) (i32.const 3))))
        (local.set $bits
          (i8x16.relaxed_swizzle (local.get $bits)
            (v128.or (local.get $firstByte) (i32x4.splat (i32.shr_u (local.get $bit) (i32.const 3)))))))
      (br_if $eights (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (i32.const 256))))
    (br_if $stretches
      (i32.lt_u (local.tee $offset (i32.add (local.get $offset) (i32.const {STRETCH / 8}))) (local.get $bytes)))))
