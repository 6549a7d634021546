;; Sums the leaves of one level: for each m of a list, it finds u = ⌊N / m⌋, and counts the set bits of a table up to u.
;; Wasm has no high product, so vectors of f64 do the division, and the remainder's low 32 bits make the quotient exact
;; however long N is. The vectors leave their results at constant addresses, which V8 does not check. The number of
;; instructions for each leaf is the bottleneck.

;; The low 32 bits of ⌊N / $m⌋, for m below 2^30 and a quotient below 2^50. Adding the $rounder, 1.5·2^52, leaves the
;; nearest integer in the low bits.
(func $quotients (param $m v128) (param $reals v128) (param $lows v128) (param $rounder v128) (result v128)
  (local $t v128)
  (local.set $t
    (call $evenLanes
      (f64x2.add (local.get $rounder) (f64x2.div (local.get $reals) (f64x2.convert_low_i32x4_s (local.get $m))))
      (f64x2.add (local.get $rounder)
        (f64x2.div (local.get $reals)
          (f64x2.convert_low_i32x4_s
            (i8x16.shuffle (@repeat lane 0 16 {8 + lane % 8}) (local.get $m) (local.get $m)))))))
  (i32x4.add (local.get $t)
    (i32x4.shr_s (i32x4.sub (local.get $lows) (i32x4.mul (local.get $t) (local.get $m))) (i32.const 31))))

;; The last bit of D's segment that is not past the $odd-th odd number, from 0 or −1. The f32 quotient by 15 is never
;; near a tie, and adding the $rounder, 1.5·2^23, leaves it in the low bits.
(func $wheelBits (param $odd v128) (param $fifteenth v128) (param $seven v128) (param $rounder v128) (param $bitOf v128)
  (result v128)
  (local $byte v128)
  (local.set $byte
    (i32x4.sub
      (f32x4.add (local.get $rounder)
        (f32x4.mul (f32x4.convert_i32x4_s (i32x4.sub (local.get $odd) (local.get $seven))) (local.get $fifteenth)))
      (local.get $rounder)))
  (i32x4.add (i32x4.shl (local.get $byte) (i32.const 3))
    (i8x16.relaxed_swizzle (local.get $bitOf)
      (i32x4.sub (i32x4.add (local.get $odd) (local.get $byte)) (i32x4.shl (local.get $byte) (i32.const 4))))))

;; The set bits of D's segment up to each of the first $bytes / 4 bits at LEAF_SHIFTS, summed. Each is a prefix of the
;; counters, the whole words since, and a part of one more.
(func $countSparsely (param $bytes i32) (result i64)
  (local $bit i32) (local $at i32) (local $sum i64) (local $words v128) (local $ones v128) (local $sums v128)
  (loop $leaves
    (local.set $bit (i32.add (i32.load offset={LEAF_SHIFTS - 4} (local.get $bytes)) (i32.const 1)))
    (local.set $at (i32.and (i32.shr_u (local.get $bit) (i32.const 3)) (i32.const -{COUNTED_BYTES})))
    (local.set $words (i8x16.splat (i32.and (i32.shr_u (local.get $bit) (i32.const 6)) (i32.const 7))))
    (@repeat i 0 4
      (i8x16.popcnt
        (v128.and (v128.load offset={HARD_BITS + 16 * i} (local.get $at))
          (i8x16.gt_s (local.get $words) (v128.load (i32.const {WORD_NUMBERS + 16 * i}))))))
    (local.set $ones (i8x16.add (i8x16.add (i8x16.add))))
    (local.set $sums (i16x8.add (local.get $sums) (i16x8.extadd_pairwise_i8x16_u (local.get $ones))))
    (local.set $sum
      (i64.add (i64.add (local.get $sum) (i64.load32_u offset={PREFIXES} (i32.shr_u (local.get $at) (i32.const 4))))
        (i64.popcnt
          (i64.and (i64.load offset={HARD_BITS} (i32.shl (i32.shr_u (local.get $bit) (i32.const 6)) (i32.const 3)))
            (i64.sub (i64.shl (i64.const 1) (i64.extend_i32_u (local.get $bit))) (i64.const 1))))))
    (br_if $leaves (local.tee $bytes (i32.sub (local.get $bytes) (i32.const 4)))))
  (i64.add (local.get $sum)
    (i64.shr_u
      (i64.mul (i64.add (i64x2.extract_lane 0 (local.get $sums)) (i64x2.extract_lane 1 (local.get $sums)))
        (i64.const 0x0001000100010001))
      (i64.const 48))))

;; KIND 0 counts odd numbers in an index. KIND 1 counts D's segment in an index, and KIND 2 by its counters. The m
;; lie in the memory SOURCE.
(@repeat KIND 0 3 (@repeat SOURCE 0 {TABLES + 1}
  ;; The sum of the counts for the i32 m in [$m, $end), which is not empty. The table starts at a number whose low 32
  ;; bits are $low, and holds every u. Reads a group too many.
  (func $sumLeaves{KIND}in{SOURCE} (param $m i32) (param $end i32) (param $level i32) (param $low i32)
      (param $index i32) (result i64)
    (local $sum i64) (local $entry i64) (local $stop i32) (local $bits v128) (local $indexes v128)
    (local $reals v128) (local $lows v128) (local $firsts v128) (local $rounder v128)
    (local $fifteenth v128) (local $seven v128) (local $shortRounder v128) (local $bitOf v128)
    (local.set $reals (v128.load64_splat {TABLES} offset={LEVEL_REAL} (local.get $level)))
    (local.set $lows (v128.load32_splat {TABLES} offset={LEVEL_LOW} (local.get $level)))
    (local.set $firsts (i32x4.splat (i32.add (local.get $low) (i32.const 1))))
    (local.set $indexes (i32x4.splat (local.get $index)))
    (local.set $rounder (call $pinned (f64x2.splat (f64.const 0x1.8p52))))
    (@if {KIND > 0}
      (local.set $fifteenth (call $pinned (f32x4.splat (f32.const 0.06666667))))
      (local.set $seven (call $pinned (i32x4.splat (i32.const 7))))
      (local.set $shortRounder (call $pinned (f32x4.splat (f32.const 0x1.8p23))))
      (local.set $bitOf (call $pinned (v128.const i8x16 0 0 0 1 1 2 3 3 4 5 5 6 6 6 7 7))))
    (loop $groups
      (@repeat i 0 {LEAF_GROUP / 4}
        (local.set $bits
          (i32x4.shr_s
            (i32x4.sub
              (call $quotients
                (v128.load {SOURCE} offset={16 * i} (local.get $m))
                (local.get $reals) (local.get $lows) (local.get $rounder))
              (local.get $firsts))
            (i32.const 1)))
        (@if {KIND > 0}
          (local.set $bits
            (call $wheelBits
              (local.get $bits)
              (local.get $fifteenth)
              (local.get $seven)
              (local.get $shortRounder)
              (local.get $bitOf))))
        (@if {KIND < 2}
          (v128.store (i32.const {LEAF_ENTRIES + 16 * i})
            (i32x4.add (local.get $indexes) (i32x4.shl (i32x4.shr_s (local.get $bits) (i32.const 5)) (i32.const 3))))
          (local.set $bits (v128.not (local.get $bits))))
        (v128.store (i32.const {LEAF_SHIFTS + 16 * i}) (local.get $bits)))
      (local.set $stop (i32.sub (local.get $end) (local.get $m)))
      (@if {KIND < 2}
        (if (i32.lt_u (local.get $stop) (i32.const {4 * LEAF_GROUP}))
          (then
            (@repeat i 0 {LEAF_GROUP / 4}
              (v128.store offset={LEAF_ENTRIES + 16 * i} (local.get $stop) (i32x4.splat (i32.const {NOWHERE}))))))
        (@repeat i 0 {LEAF_GROUP}
          (local.set $entry (i64.load (i32.load (i32.const {LEAF_ENTRIES + 4 * i}))))
          (local.set $sum
            (i64.add (local.get $sum)
              (i64.add (i64.shr_u (local.get $entry) (i64.const 32))
                (i64.extend_i32_u
                  (i32.popcnt
                    (i32.shl (i32.wrap_i64 (local.get $entry)) (i32.load (i32.const {LEAF_SHIFTS + 4 * i}))))))))))
      (@if {KIND == 2}
        (local.set $sum
          (i64.add
            (local.get $sum) (call $countSparsely (call $least (local.get $stop) (i32.const {4 * LEAF_GROUP}))))))
      (br_if $groups (i32.lt_u (local.tee $m (i32.add (local.get $m) (i32.const {4 * LEAF_GROUP}))) (local.get $end))))
    (local.get $sum))))
