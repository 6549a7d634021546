;; Montgomery arithmetic modulo an odd n below 2^1024. A number is a register in memory, with an i64 for each limb of 29
;; bits, and the radix R is at least 64·n. Other kernels use only $multiply and $combine. A product is unrolled along
;; its rows alone, so the kernels of all sizes together stay small. Multiplications are the bottleneck.

;; For the current modulus: which product kernel serves it, the bytes of its limbs, and −1 / n modulo 2^64.
(global $size (mut i32) (i32.const 0))
(global $limbBytes (mut i32) (i32.const 0))
(global $limbInverse (mut i64) (i64.const 0))

(type $product (func (param i32 i32 i32)))
(table {MOST_SIZE + 1} funcref)
(elem (i32.const {LEAST_SIZE}) (@repeat SIZE {LEAST_SIZE} {MOST_SIZE + 1} $product{SIZE}))

;; Selects the kernel of the given $size, once the registers RING_N and RING_2N hold their $limbs.
(func (export "useModulus") (param $size i32) (param $limbs i32)
  (global.set $size (local.get $size))
  (global.set $limbBytes (i32.shl (local.get $limbs) (i32.const 3)))
  (global.set $limbInverse (i64.sub (i64.const 0) (call $inverseOfOdd (i64.load (i32.const {RING_N}))))))

(@repeat SIZE {LEAST_SIZE} {MOST_SIZE + 1}
  (@repeat L {SIZE + SIZE / 13 * (SIZE - 12)} {SIZE + SIZE / 13 * (SIZE - 12) + 1}
    (func $product{SIZE} (type $product) (param $to i32) (param $a i32) (param $b i32)
      (local $end i32) (local $limb i64) (local $m i64) (local $carry i64) (local $inverse i64)
      (@repeat j 0 {L} (local $b{j} i64) (local $column{j} i64))
      (@repeat j 0 {L} (local.set $b{j} (i64.load offset={8 * j} (local.get $b))))
      (local.set $inverse (global.get $limbInverse))
      (local.set $end (i32.add (local.get $a) (i32.const {8 * L})))
      (loop $rows
        (local.set $limb (i64.load (local.get $a)))
        (local.set $carry (i64.add (local.get $column0) (i64.mul (local.get $limb) (local.get $b0))))
        (local.set $m (i64.and (i64.mul (local.get $carry) (local.get $inverse)) (i64.const {(1 << LIMB_BITS) - 1})))
        (local.set $carry
          (i64.shr_u
            (i64.add (local.get $carry) (i64.mul (local.get $m) (i64.load (i32.const {RING_N}))))
            (i64.const {LIMB_BITS})))
        (@repeat j 1 {L}
          (local.set $column{j - 1}
            (i64.add (i64.add (local.get $column{j}) (i64.mul (local.get $limb) (local.get $b{j})))
              (i64.mul (local.get $m) (i64.load (i32.const {RING_N + 8 * j}))))))
        (local.set $column0 (i64.add (local.get $column0) (local.get $carry)))
        ;; A column can add up 31 rows without overflow, so in longer numbers the middle column is carried on the way.
        (@repeat long 0 {L / 32}
          (local.set $column{L / 2 + 1}
            (i64.add (local.get $column{L / 2 + 1}) (i64.shr_u (local.get $column{L / 2}) (i64.const {LIMB_BITS}))))
          (local.set $column{L / 2} (i64.and (local.get $column{L / 2}) (i64.const {(1 << LIMB_BITS) - 1}))))
        (br_if $rows (i32.lt_u (local.tee $a (i32.add (local.get $a) (i32.const 8))) (local.get $end))))
      (local.set $carry (i64.const 0))
      (@repeat j 0 {L}
        (local.set $carry (i64.add (i64.shr_u (local.get $carry) (i64.const {LIMB_BITS})) (local.get $column{j})))
        (i64.store offset={8 * j} (local.get $to) (i64.and (local.get $carry) (i64.const {(1 << LIMB_BITS) - 1})))))))

;; Register $to = $a·$b / R modulo n, and below 2n. Each operand may be as large as 8n.
(func $multiply (export "multiply") (param $to i32) (param $a i32) (param $b i32)
  (call_indirect (type $product) (local.get $to) (local.get $a) (local.get $b) (global.get $size)))

;; Registers $sum = $a + $b and $difference = $a − $b + 2n, for $b up to 2n. A result may overwrite an operand.
(func $combine (export "combine") (param $sum i32) (param $difference i32) (param $a i32) (param $b i32)
  (local $at i32) (local $x i64) (local $y i64) (local $up i64) (local $down i64)
  (loop $limbs
    (local.set $x (i64.load (i32.add (local.get $a) (local.get $at))))
    (local.set $y (i64.load (i32.add (local.get $b) (local.get $at))))
    (local.set $up
      (i64.add (i64.shr_u (local.get $up) (i64.const {LIMB_BITS})) (i64.add (local.get $x) (local.get $y))))
    (local.set $down
      (i64.add (i64.shr_s (local.get $down) (i64.const {LIMB_BITS}))
        (i64.add (i64.sub (local.get $x) (local.get $y)) (i64.load offset={RING_2N} (local.get $at)))))
    (i64.store (i32.add (local.get $sum) (local.get $at)) (i64.and (local.get $up) (i64.const {(1 << LIMB_BITS) - 1})))
    (i64.store
      (i32.add (local.get $difference) (local.get $at)) (i64.and (local.get $down) (i64.const {(1 << LIMB_BITS) - 1})))
    (br_if $limbs (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 8))) (global.get $limbBytes)))))
