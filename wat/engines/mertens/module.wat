;; The sums of Mertens's function, in the letters of docs/sums.md. For a segment of odd m and a quotient y, they find
;; T = Σ μ(m)·odd(y / m), where odd(t) counts the odd numbers up to t. Divisions are the bottleneck: two at a time in
;; f64 for a y below 2^51, and in i64 beyond. All sums are right modulo 2^64, which is enough for the small result.
(module
  (import "env" "memory" (memory 1))

  ;; Writes the running sums of every other i8 in [$at, $end) as i32 from $out on, going on from $sum. Returns the last.
  (func (export "sumOdd") (param $at i32) (param $end i32) (param $out i32) (param $sum i32) (result i32)
    (local $lanes v128) (local $before v128) (local $zeros v128)
    (local.set $before (i32x4.splat (local.get $sum)))
    (local.set $sum (i32.add (local.get $out) (i32.shl
      (i32.and (i32.sub (i32.sub (local.get $end) (local.get $at)) (i32.const 1)) (i32.const -2)) (i32.const 1))))
    (loop $eights
      (local.set $lanes (i16x8.shr_s (i16x8.shl (v128.load (local.get $at)) (i32.const 8)) (i32.const 8)))
      (@repeat round 1 4
        (local.set $lanes
          (i16x8.add (local.get $lanes)
            (i8x16.shuffle (@repeat lane 0 16 {16 + lane - (1 << round)}) (local.get $zeros) (local.get $lanes)))))
      (v128.store (local.get $out) (i32x4.add (local.get $before) (i32x4.extend_low_i16x8_s (local.get $lanes))))
      (v128.store offset=16 (local.get $out)
        (local.tee $before (i32x4.add (local.get $before) (i32x4.extend_high_i16x8_s (local.get $lanes)))))
      (local.set $before (i8x16.shuffle (@repeat lane 0 16 {12 + lane % 4}) (local.get $before) (local.get $before)))
      (local.set $out (i32.add (local.get $out) (i32.const 32)))
      (br_if $eights (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $end))))
    (i32.load (local.get $sum)))

  (func $odd (param $t i64) (result i64)
    (i64.shr_u (i64.add (local.get $t) (i64.const 1)) (i64.const 1)))

  ;; Σ odd($y / m) over the f64 m in [$at, $end).
  (func $sumDirectly (param $y i64) (param $at i32) (param $end i32) (result i64)
    (local $sum i64) (local $ys v128) (local $ms v128) (local $sums v128) (local $rounder v128)
    (if (i64.lt_u (local.get $y) (i64.const {1 << 51}))
      (then
        (local.set $ys (f64x2.splat (f64.convert_i64_s (local.get $y))))
        (local.set $rounder (f64x2.splat (f64.const 0x1p52)))
        (loop $pairs
          (if (i32.lt_u (i32.add (local.get $at) (i32.const 8)) (local.get $end))
            (then
              (local.set $ms (v128.load (local.get $at)))
              (local.set $sums
                (i64x2.add (i64x2.sub (local.get $sums) (local.get $rounder))
                  (f64x2.add (local.get $rounder)
                    (f64x2.floor
                      (f64x2.div (f64x2.add (local.get $ys) (local.get $ms))
                        (f64x2.add (local.get $ms) (local.get $ms)))))))
              (local.set $at (i32.add (local.get $at) (i32.const 16)))
              (br $pairs))))))
    (loop $singles
      (if (i32.lt_u (local.get $at) (local.get $end))
        (then
          (local.set $sum
            (i64.add (local.get $sum)
              (call $odd (i64.div_u (local.get $y) (i64.trunc_sat_f64_s (f64.load (local.get $at)))))))
          (local.set $at (i32.add (local.get $at) (i32.const 8)))
          (br $singles))))
    (i64.add (local.get $sum)
      (i64.add (i64x2.extract_lane 0 (local.get $sums)) (i64x2.extract_lane 1 (local.get $sums)))))

  ;; The sum of the running $sums at $y / n, for the odd n from $n to $last. The segment starts at the odd $low.
  (func $sumByQuotients (param $y i64) (param $n i64) (param $last i64) (param $low i64) (param $sums i32) (result i64)
    (local $sum i64) (local $ys v128) (local $ns v128) (local $fours v128) (local $rounder v128) (local $places v128)
    (if (i64.lt_u (local.get $y) (i64.const {1 << 51}))
      (then
        (local.set $ys (f64x2.splat (f64.convert_i64_s (local.get $y))))
        (local.set $ns (f64x2.add (f64x2.splat (f64.convert_i64_s (local.get $n))) (v128.const f64x2 0 2)))
        (local.set $fours (f64x2.splat (f64.const 4)))
        (local.set $rounder (f64x2.splat (f64.sub (f64.const 0x1p52) (f64.convert_i64_s (local.get $low)))))
        (loop $pairs
          (if (i64.le_u (i64.add (local.get $n) (i64.const 2)) (local.get $last))
            (then
              (local.set $places
                (f64x2.add (f64x2.floor (f64x2.div (local.get $ys) (local.get $ns))) (local.get $rounder)))
              (@repeat lane 0 2
                (local.set $sum
                  (i64.add (local.get $sum)
                    (i64.load32_s
                      (i32.add (local.get $sums)
                        (i32.shl (i32.shr_u (i32x4.extract_lane {2 * lane} (local.get $places)) (i32.const 1))
                          (i32.const 2)))))))
              (local.set $ns (f64x2.add (local.get $ns) (local.get $fours)))
              (local.set $n (i64.add (local.get $n) (i64.const 4)))
              (br $pairs))))))
    (loop $singles
      (if (i64.le_u (local.get $n) (local.get $last))
        (then
          (local.set $sum
            (i64.add (local.get $sum)
              (i64.load32_s
                (i32.add (local.get $sums)
                  (i32.shl
                    (i32.shr_u (i32.wrap_i64 (i64.sub (i64.div_u (local.get $y) (local.get $n)) (local.get $low)))
                      (i32.const 1))
                    (i32.const 2))))))
          (local.set $n (i64.add (local.get $n) (i64.const 2)))
          (br $singles))))
    (local.get $sum))

  ;; The sum of T for the i64 y from $at up to $end, over the segment [$low, $high), whose running $sums end in $total.
  ;; Its m with μ = 1 may be listed as f64 in [$ones, $middle), and those with −1 in [$middle, $listEnd). Stops after
  ;; some million divisions, and returns the next y too.
  (func (export "sumSegment") (param $at i32) (param $end i32) (param $low i64) (param $high i64) (param $sums i32)
    (param $total i64) (param $ones i32) (param $middle i32) (param $listEnd i32) (result i32 i64)
    (local $y i64) (local $whole i64) (local $last i64) (local $listed i64) (local $sum i64) (local $work i64)
    (local.set $listed
      (select (i64.extend_i32_u (i32.shr_u (i32.sub (local.get $listEnd) (local.get $ones)) (i32.const 3)))
        (i64.const -1)
        (local.get $ones)))
    (loop $quotients
      (local.set $y (i64.load (local.get $at)))
      (local.set $whole (i64.div_u (local.get $y) (local.get $high)))
      (local.set $last (i64.div_u (local.get $y) (local.get $low)))
      (if (i64.lt_u (local.get $listed) (i64.shr_u (i64.sub (local.get $last) (local.get $whole)) (i64.const 1)))
        (then
          (local.set $work (i64.add (local.get $work) (local.get $listed)))
          (local.set $sum
            (i64.add (local.get $sum)
              (i64.sub (call $sumDirectly (local.get $y) (local.get $ones) (local.get $middle))
                (call $sumDirectly (local.get $y) (local.get $middle) (local.get $listEnd))))))
        (else
          (local.set $work (i64.add (local.get $work) (i64.sub (local.get $last) (local.get $whole))))
          (local.set $sum
            (i64.add (i64.add (local.get $sum) (i64.mul (local.get $total) (call $odd (local.get $whole))))
              (call $sumByQuotients (local.get $y) (i64.or (i64.add (local.get $whole) (i64.const 1)) (i64.const 1))
                (local.get $last) (local.get $low) (local.get $sums))))))
      (br_if $quotients
        (i32.and (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 8))) (local.get $end))
          (i64.lt_u (local.tee $work (i64.add (local.get $work) (i64.const 8))) (i64.const {1 << 22})))))
    (local.get $at)
    (local.get $sum)))
