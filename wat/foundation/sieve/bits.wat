;; Plain operations on whole bit tables.

;; Sets bits $bit, $bit + $stride, … below $bits.
(func $setEvery (export "setEvery") (param $table i32) (param $bits i32) (param $bit i32) (param $stride i32)
  (loop $next
    (if (i32.lt_u (local.get $bit) (local.get $bits))
      (then
        (call $setBit (local.get $table) (local.get $bit))
        (local.set $bit (i32.add (local.get $bit) (local.get $stride)))
        (br $next)))))

;; Does what $setEvery does, more quickly, for an odd $stride. Its hits come to each bit of a byte once in $stride
;; bytes.
(func (export "setEveryOdd") (param $table i32) (param $bits i32) (param $bit i32) (param $stride i32)
  (local $at i32) (local $end i32)
  (@repeat b 0 8 (local $byte{b} i32))
  (local.set $end
    (i32.shr_s
      (i32.sub (i32.sub (local.get $bits) (local.get $bit)) (i32.mul (local.get $stride) (i32.const 7))) (i32.const 3)))
  (if (i32.gt_s (local.get $end) (i32.const 0))
    (then
      ;; An odd number is its own inverse modulo 8.
      (@repeat b 0 8
        (local.set $byte{b}
          (i32.add (local.get $table)
            (i32.shr_u
              (i32.add (local.get $bit)
                (i32.mul (local.get $stride)
                  (i32.and (i32.mul (i32.sub (i32.const {b}) (local.get $bit)) (local.get $stride)) (i32.const 7))))
              (i32.const 3)))))
      (loop $turns
        (@repeat b 0 8
          (i32.store8 (i32.add (local.get $byte{b}) (local.get $at))
            (i32.or
              (i32.load8_u (i32.add (local.get $byte{b}) (local.get $at))) (i32.shl (i32.const 1) (i32.const {b})))))
        (br_if $turns (i32.lt_u (local.tee $at (i32.add (local.get $at) (local.get $stride))) (local.get $end))))))
  (call $setEvery
    (local.get $table) (local.get $bits) (i32.add (local.get $bit) (i32.shl (local.get $at) (i32.const 3)))
    (local.get $stride)))

;; ORs $bytes bytes, rounded up to whole vectors, from $from into $to.
(func (export "orInto") (param $to i32) (param $from i32) (param $bytes i32)
  (loop $next
    (if (i32.gt_s (local.get $bytes) (i32.const 0))
      (then
        (v128.store (local.get $to) (v128.or (v128.load (local.get $to)) (v128.load (local.get $from))))
        (local.set $to (i32.add (local.get $to) (i32.const 16)))
        (local.set $from (i32.add (local.get $from) (i32.const 16)))
        (local.set $bytes (i32.sub (local.get $bytes) (i32.const 16)))
        (br $next)))))

;; The number of clear bits among the first $bits at $at. Reads up to 8 bytes past them.
(func (export "countClear") (param $at i32) (param $bits i32) (result i32)
  (local $set i64) (local $end i32)
  (local.set $end
    (i32.add (local.get $at) (i32.shl (i32.shr_u (local.get $bits) (i32.const 6)) (i32.const 3))))
  (loop $next
    (if (i32.lt_u (local.get $at) (local.get $end))
      (then
        (local.set $set (i64.add (local.get $set) (i64.popcnt (i64.load (local.get $at)))))
        (local.set $at (i32.add (local.get $at) (i32.const 8)))
        (br $next))))
  (i32.sub (local.get $bits)
    (i32.wrap_i64
      (i64.add (local.get $set)
        (i64.popcnt
          (i64.and (i64.load (local.get $end)) (call $lowBits (i32.and (local.get $bits) (i32.const 63)))))))))
