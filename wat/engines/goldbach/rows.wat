;; Turns a sieved plane into rows for the table of small primes.

;; Clears each bit of the segment's first $bytes if the bit eight places on is clear.
(func (export "foldSegment") (param $bytes i32)
  (local $at i32)
  (loop $vectors
    (v128.store offset={SEGMENT} (local.get $at)
      (v128.and (v128.load offset={SEGMENT} (local.get $at)) (v128.load offset={SEGMENT + 1} (local.get $at))))
    (br_if $vectors (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $bytes)))))

;; Makes a stretch of TRANSPOSED rows. Bit j of the t-th is bit t of the bytes at $at + $pitch·j.
(func (export "transposeRows") (param $at i32) (param $pitch i32)
  (call $transpose (local.get $at) (local.get $pitch) (i32.const {8 * TABLE_ROW_BYTES}) (i32.const {TRANSPOSED})))
