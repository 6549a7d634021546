;; Small primes. The pattern of a few primes repeats every (their product) bytes, so one unaligned load
;; sieves 128 bits with all of them. Loads are the bottleneck: a chunk of the segment stays in registers
;; while every mask passes over it, and is stored once.

;; Overwrites the segment's first $bytes bytes, rounded up to whole chunks, with the OR of the masks in
;; [$masks, $masksEnd). Each mask starts $skipped bytes after its i32 in $phases. A mask's table runs a
;; chunk past its end, and its period is at least a chunk.
(func (export "applyMasks")
  (param $masks i32) (param $masksEnd i32) (param $phases i32) (param $skipped f64) (param $bytes i32)
  (local $mask i32) (local $at i32) (local $cursor i32)
  (@repeat i 0 {MASK_VECTORS} (local $chunk{i} v128))
  (if (i32.eq (local.get $masks) (local.get $masksEnd))
    (then
      (memory.fill (i32.const {SEGMENT}) (i32.const 0) (local.get $bytes))
      (return)))
  (local.set $mask (local.get $masks))
  (loop $start
    (i32.store offset={MASK_CURSOR} (local.get $mask)
      (i32.add
        (i32.load offset={MASK_BEGIN} (local.get $mask))
        (i32.wrap_i64
          (i64.rem_u
            (i64.add (i64.load32_u (local.get $phases)) (i64.trunc_sat_f64_s (local.get $skipped)))
            (i64.load32_u offset={MASK_PERIOD} (local.get $mask))))))
    (local.set $phases (i32.add (local.get $phases) (i32.const 4)))
    (local.set $mask (i32.add (local.get $mask) (i32.const {MASK_SIZE})))
    (br_if $start (i32.lt_u (local.get $mask) (local.get $masksEnd))))
  (loop $chunks
    ;; Starting from the first mask, and not from zeros, lets V8 keep the bounds of these loads out of the loop.
    (local.set $cursor (i32.load offset={MASK_CURSOR} (local.get $masks)))
    (@repeat i 0 {MASK_VECTORS} (local.set $chunk{i} (v128.load offset={16 * i} (local.get $cursor))))
    (local.set $mask (local.get $masks))
    (loop $each
      (local.set $cursor (i32.load offset={MASK_CURSOR} (local.get $mask)))
      (@repeat i 0 {MASK_VECTORS}
        (local.set $chunk{i} (v128.or (local.get $chunk{i}) (v128.load offset={16 * i} (local.get $cursor)))))
      (local.set $cursor (i32.add (local.get $cursor) (i32.const {MASK_CHUNK})))
      (i32.store offset={MASK_CURSOR} (local.get $mask)
        (select
          (i32.sub (local.get $cursor) (i32.load offset={MASK_PERIOD} (local.get $mask)))
          (local.get $cursor)
          (i32.ge_u (local.get $cursor) (i32.load offset={MASK_END} (local.get $mask)))))
      (local.set $mask (i32.add (local.get $mask) (i32.const {MASK_SIZE})))
      (br_if $each (i32.lt_u (local.get $mask) (local.get $masksEnd))))
    (@repeat i 0 {MASK_VECTORS} (v128.store offset={SEGMENT + 16 * i} (local.get $at) (local.get $chunk{i})))
    (local.set $at (i32.add (local.get $at) (i32.const {MASK_CHUNK})))
    (br_if $chunks (i32.lt_u (local.get $at) (local.get $bytes)))))
