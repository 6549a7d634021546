;; Lists plain primes, in wheels of up to 210. There a stretch of columns spans so few numbers that its primes are u16
;; distances from its start, and eight are gathered, or turned into digits, at once. Stores are the bottleneck.

;; Writes the distances of the clear bits in the stretch at $at, ascending, from DENSE_VALUES on. Returns their end.
(func $gatherNear (param $at i32) (param $pitch i32) (param $count i32) (param $period i32) (result i32)
  (local $row i32) (local $out i32) (local $bits i64) (local $present i64) (local $pick i32) (local $periods v128)
  (@repeat group 0 6 (local $residues{group} v128))
  (call $transpose (local.get $at) (local.get $pitch) (local.get $count) (local.tee $row (i32.const {DENSE_ROWS})))
  (local.set $out (i32.const {DENSE_VALUES}))
  (local.set $present (call $lowBits (local.get $count)))
  (local.set $periods (i16x8.splat (local.get $period)))
  (@repeat group 0 6 (local.set $residues{group} (v128.load (i32.const {DENSE_RESIDUES + 16 * group}))))
  (loop $columns
    (local.set $bits
      (i64.shl (i64.and (i64.xor (i64.load (local.get $row)) (i64.const -1)) (local.get $present)) (i64.const 4)))
    (block $column
      (@repeat group 0 6
        (local.set $pick
          (i32.and (i32.wrap_i64 (i64.shr_u (local.get $bits) (i64.const {8 * group}))) (i32.const 0xff0)))
        (v128.store (local.get $out)
          (i8x16.relaxed_swizzle (local.get $residues{group}) (v128.load offset={U16_COMPACTIONS} (local.get $pick))))
        (local.set $residues{group} (i16x8.add (local.get $residues{group}) (local.get $periods)))
        (local.set $out (i32.add (local.get $out) (i32.shl (i32.popcnt (local.get $pick)) (i32.const 1))))
        (@if {group == 0} (br_if $column (i32.le_u (local.get $count) (i32.const 8))))))
    (local.set $row (i32.add (local.get $row) (i32.const 8)))
    (br_if $columns (i32.lt_u (local.get $row) (i32.const {DENSE_ROWS + 8 * STRETCH}))))
  (local.get $out))

;; Adds 1 to the decimal number whose last digit is at $at. It is not all nines.
(func $increment (param $at i32)
  (loop $carries
    (if (i32.eq (i32.load8_u (local.get $at)) (i32.const 57))
      (then
        (i32.store8 (local.get $at) (i32.const 48))
        (local.set $at (i32.sub (local.get $at) (i32.const 1)))
        (br $carries))))
  (i32.store8 (local.get $at) (i32.add (i32.load8_u (local.get $at)) (i32.const 1))))

(@repeat VECTORS 3 {DENSE_VECTORS + 2}
  ;; Prints the values from $value on, before $end, while value + $bias is below 10^4. DENSE_LINES holds four lines of
  ;; $length bytes, with zeros where their last four digits go, and DENSE_PLACES the swizzles that put those there.
  ;; They fill up to VECTORS vectors, or in the last procedure any number. Returns the first value that it left. May
  ;; write eight lines and three vectors too many.
  (func $printRun{VECTORS} (param $value i32) (param $end i32) (param $bias i32) (param $length i32) (param $out i32)
    (result i32)
    (local $biases v128) (local $low v128) (local $high v128) (local $digits v128) (local $taken i32) (local $done i32)
    (local $lasts v128) (local $hundredth v128) (local $hundred v128) (local $tenth v128) (local $carry v128)
    (local $zeros v128)
    (local.set $length (i32.shl (local.get $length) (i32.const 2)))
    (local.set $biases (i16x8.splat (local.get $bias)))
    (local.set $lasts (call $pinned (i16x8.splat (i32.const 9999))))
    (local.set $hundredth (call $pinned (i16x8.splat (i32.const 20971))))
    (local.set $hundred (call $pinned (i16x8.splat (i32.const 100))))
    (local.set $tenth (call $pinned (i16x8.splat (i32.const 103))))
    (local.set $carry (call $pinned (i16x8.splat (i32.const {10 * 256 - 1}))))
    (local.set $zeros (call $pinned (i8x16.splat (i32.const 48))))
    (loop $eights
      (local.set $low (i16x8.add (v128.load (local.get $value)) (local.get $biases)))
      (local.set $taken (i8x16.bitmask (i16x8.le_u (local.get $low) (local.get $lasts))))
      (local.set $high (i16x8.shr_u (i16x8.q15mulr_sat_s (local.get $low) (local.get $hundredth)) (i32.const 6)))
      (local.set $low (i16x8.sub (local.get $low) (i16x8.mul (local.get $high) (local.get $hundred))))
      (local.set $high (call $twoDigits (local.get $high) (local.get $tenth) (local.get $carry) (local.get $zeros)))
      (local.set $low (call $twoDigits (local.get $low) (local.get $tenth) (local.get $carry) (local.get $zeros)))
      (@repeat half 0 2
        (local.set $digits
          (i8x16.shuffle (@repeat lane 0 16 {8 * half + lane / 4 * 2 + lane % 2 + lane / 2 % 2 * 16})
            (local.get $high) (local.get $low)))
        (@repeat i 0 {VECTORS % (DENSE_VECTORS + 1)}
          (v128.store offset={16 * i} (local.get $out)
            (v128.or (v128.load (i32.const {DENSE_LINES + 16 * i}))
              (i8x16.relaxed_swizzle (local.get $digits) (v128.load (i32.const {DENSE_PLACES + 16 * i}))))))
        (@if {VECTORS > DENSE_VECTORS}
          (local.set $done (i32.const 0))
          (loop $vectors
            (v128.store (i32.add (local.get $out) (local.get $done))
              (v128.or (v128.load offset={DENSE_LINES} (local.get $done))
                (i8x16.relaxed_swizzle (local.get $digits) (v128.load offset={DENSE_PLACES} (local.get $done)))))
            (br_if $vectors
              (i32.lt_u (local.tee $done (i32.add (local.get $done) (i32.const 16))) (local.get $length)))))
        (local.set $out (i32.add (local.get $out) (local.get $length))))
      (br_if $eights
        (i32.and (i32.eq (local.get $taken) (i32.const 0xffff))
          (i32.lt_u (local.tee $value (i32.add (local.get $value) (i32.const 16))) (local.get $end)))))
    (local.set $value
      (i32.add (i32.sub (local.get $value) (i32.const 16)) (i32.ctz (i32.xor (local.get $taken) (i32.const -1)))))
    (select (local.get $value) (local.get $end) (i32.lt_u (local.get $value) (local.get $end)))))

;; Lanes below 100 as text: the tens in the low byte, and the units in the high one.
(func $twoDigits (param $lanes v128) (param $tenth v128) (param $carry v128) (param $zeros v128) (result v128)
  (i16x8.sub
    (i16x8.shl (local.get $lanes) (i32.const 8))
    (i16x8.sub
      (i16x8.mul (i16x8.shr_u (i16x8.mul (local.get $lanes) (local.get $tenth)) (i32.const 10)) (local.get $carry))
      (local.get $zeros))))

;; Prints the stretches from $at up to $end, from $out on, while they fit before $full. The first starts at the number
;; in DENSE_LINES, whose last four digits lie at $place and are $bias. No number has more digits than that one.
;; Returns where it stopped, and the end of the text.
(func (export "printStretches")
  (param $at i32) (param $end i32) (param $pitch i32) (param $count i32) (param $period i32)
  (param $bias i32) (param $length i32) (param $place i32) (param $out i32) (param $full i32) (result i32 i32)
  (local $value i32) (local $valuesEnd i32) (local $next i32)
  (block $done
    (loop $stretches
      (local.set $value (i32.const {DENSE_VALUES}))
      (local.set $valuesEnd
        (call $gatherNear (local.get $at) (local.get $pitch) (local.get $count) (local.get $period)))
      (br_if $done
        (i32.gt_u
          (i32.add (local.get $out)
            (i32.mul (i32.shr_u (i32.sub (local.get $valuesEnd) (local.get $value)) (i32.const 1)) (local.get $length)))
          (local.get $full)))
      (loop $runs
        (if (i32.lt_u (local.get $value) (local.get $valuesEnd))
          (then
            (if (i32.ge_s (i32.add (i32.load16_u (local.get $value)) (local.get $bias)) (i32.const 10000))
              (then
                (@repeat line 0 4
                  (call $increment
                    (i32.add (i32.add (local.get $place) (i32.const {DENSE_LINES - 1}))
                      (i32.mul (local.get $length) (i32.const {line})))))
                (local.set $bias (i32.sub (local.get $bias) (i32.const 10000)))
                (br $runs)))
            (local.set $next
              (block $printed (result i32)
                (@repeat VECTORS 3 {DENSE_VECTORS + 1}
                  (if (i32.le_u (local.get $length) (i32.const {4 * VECTORS}))
                    (then
                      (br $printed
                        (call $printRun{VECTORS} (local.get $value) (local.get $valuesEnd) (local.get $bias)
                          (local.get $length) (local.get $out))))))
                (call $printRun{DENSE_VECTORS + 1} (local.get $value) (local.get $valuesEnd) (local.get $bias)
                  (local.get $length) (local.get $out))))
            (local.set $out
              (i32.add (local.get $out)
                (i32.mul (i32.shr_u (i32.sub (local.get $next) (local.get $value)) (i32.const 1)) (local.get $length))))
            (local.set $value (local.get $next))
            (br $runs))))
      (local.set $bias (i32.add (local.get $bias) (i32.mul (local.get $period) (i32.const {STRETCH}))))
      (br_if $stretches
        (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const {STRETCH / 8}))) (local.get $end)))))
  (local.get $at)
  (local.get $out))

;; Like printStretches, but writes each prime as an i64. The first stretch starts at the number $first. May write four
;; too many.
(func (export "wordStretches")
  (param $at i32) (param $end i32) (param $pitch i32) (param $count i32) (param $period i32)
  (param $first i64) (param $out i32) (param $full i32) (result i32 i32)
  (local $value i32) (local $next i32) (local $four v128) (local $firsts v128)
  (block $done
    (loop $stretches
      (local.set $value (i32.const {DENSE_VALUES}))
      (local.set $next
        (i32.add (local.get $out)
          (i32.shl
            (i32.sub
              (call $gatherNear (local.get $at) (local.get $pitch) (local.get $count) (local.get $period))
              (local.get $value))
            (i32.const 2))))
      (br_if $done (i32.gt_u (local.get $next) (local.get $full)))
      (local.set $firsts (i64x2.splat (local.get $first)))
      (loop $fours
        (local.set $four (v128.load16x4_u (local.get $value)))
        (v128.store (local.get $out) (i64x2.add (local.get $firsts) (i64x2.extend_low_i32x4_u (local.get $four))))
        (v128.store offset=16
          (local.get $out) (i64x2.add (local.get $firsts) (i64x2.extend_high_i32x4_u (local.get $four))))
        (local.set $value (i32.add (local.get $value) (i32.const 8)))
        (br_if $fours (i32.lt_u (local.tee $out (i32.add (local.get $out) (i32.const 32))) (local.get $next))))
      (local.set $out (local.get $next))
      (local.set $first
        (i64.add (local.get $first) (i64.extend_i32_u (i32.mul (local.get $period) (i32.const {STRETCH})))))
      (br_if $stretches
        (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const {STRETCH / 8}))) (local.get $end)))))
  (local.get $at)
  (local.get $out))
