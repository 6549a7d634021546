;; Turns the sieved interval into relations: scans it for bytes that passed the threshold, holds each to a second
;; threshold, and factors the survivors by trial division. At place x, Y = FIRST_Y + 2A·x, and the VALUE is (Y² − kN) /
;; A.

;; How many bytes of VALUE are not yet zero.
(global $valueBytes (mut i32) (i32.const 0))

;; Which of the four primes from $at on divide the value at the place $xs, for primes below the interval's length. A
;; multiple of p times p's inverse is its quotient, and any other number gives more than MULTIPLES.
(func $divisors0 (param $at i32) (param $xs v128) (result v128)
  (local $inverses v128)
  (local.set $inverses (v128.load offset={WORD_INVERSES} (local.get $at)))
  (i32x4.le_u
    (i32x4.min_u
      (@repeat i 0 2
        (i32x4.mul
          (i32x4.sub (local.get $xs) (v128.load offset={ROOTS + PITCH * i} (local.get $at))) (local.get $inverses))))
    (v128.load offset={MULTIPLES} (local.get $at))))

;; Which of four primes divide the value at $xs, for primes that hit the interval once at most with each root.
(func $divisors1 (param $at i32) (param $xs v128) (result v128)
  (v128.or (@repeat i 0 2 (i32x4.eq (local.get $xs) (v128.load offset={ROOTS + PITCH * i} (local.get $at))))))

;; The second threshold: whether few enough bits of the value at $x are unexplained, once the primes that were not
;; sieved are counted.
(func $isPromising (param $x i32) (result i32)
  (local $at i32) (local $y i32) (local $offCentre f64) (local $xs v128) (local $logs v128)
  (local.set $xs (i32x4.splat (local.get $x)))
  (loop $primes
    (local.set $logs
      (i32x4.add (local.get $logs)
        (v128.and (call $divisors0 (local.get $at) (local.get $xs)) (v128.load offset={LOGS} (local.get $at)))))
    (br_if $primes
      (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (i32.load (i32.const {SIEVED_FROM})))))
  (local.set $y (i32.add (i32.load (i32.const {FIRST_Y})) (i32.mul (i32.load (i32.const {TWICE_A})) (local.get $x))))
  (local.set $offCentre
    (f64.convert_i32_s (i32.sub (local.get $x) (i32.shr_u (i32.load (i32.const {INTERVAL_BYTES})) (i32.const 1)))))
  (i32.le_s
    ;; The exponent of a quarter of the value, plus 2.
    (i32.sub
      (i32.wrap_i64
        (i64.shr_u
          (i64.reinterpret_f64
            (f64.abs
              (f64.sub
                (f64.mul (f64.mul (local.get $offCentre) (local.get $offCentre)) (f64.load (i32.const {LEADING})))
                (f64.load (i32.const {TROUGH})))))
          (i64.const 52)))
      (i32.const 1021))
    (i32.add
      (i32.add (i32.load (i32.const {MOST_MISSING})) (i32.load8_u offset={INTERVAL} (local.get $x)))
      (i32.add (i32.ctz (i32.sub (i32.mul (local.get $y) (local.get $y)) (i32.load (i32.const {KN}))))
        (i32.add (i32.add (i32x4.extract_lane 0 (local.get $logs)) (i32x4.extract_lane 1 (local.get $logs)))
          (i32.add (i32x4.extract_lane 2 (local.get $logs)) (i32x4.extract_lane 3 (local.get $logs))))))))

;; Appends the row of the prime at the byte offset $at to a record that ends at $out, and returns the new end.
(func $appendRow (param $out i32) (param $at i32) (result i32)
  (i32.store (local.get $out) (i32.shr_u (local.get $at) (i32.const 2)))
  (i32.add (local.get $out) (i32.const {ROW_BYTES})))

;; Divides the value by a prime as often as it can, and appends its row each time. Each limb of the quotient is the one
;; that clears a limb of the value, and the division is exact if nothing is owed at the end.
(func $divideOut (param $out i32) (param $prime i32) (result i32)
  (local $at i32) (local $p i64) (local $inverse i32) (local $owed i64) (local $limb i32)
  (local.set $p (i64.load32_u offset={PRIMES} (local.get $prime)))
  (local.set $inverse (i32.load offset={WORD_INVERSES} (local.get $prime)))
  (loop $divisions
    (local.set $at (i32.const 0))
    (loop $limbs
      (local.set $owed (i64.sub (local.get $owed) (i64.load32_u offset={VALUE} (local.get $at))))
      (local.set $limb (i32.mul (i32.sub (i32.const 0) (i32.wrap_i64 (local.get $owed))) (local.get $inverse)))
      (i32.store offset={SPARE} (local.get $at) (local.get $limb))
      (local.set $owed
        (i64.shr_s
          (i64.add (local.get $owed) (i64.mul (i64.extend_i32_u (local.get $limb)) (local.get $p))) (i64.const 32)))
      (br_if $limbs (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 4))) (global.get $valueBytes))))
    (if (i64.eqz (local.get $owed))
      (then
        (@repeat i 0 8 (i32.store (i32.const {VALUE + 4 * i}) (i32.load (i32.const {SPARE + 4 * i}))))
        (global.set $valueBytes (select (local.get $at) (i32.sub (local.get $at) (i32.const 4)) (local.get $limb)))
        (local.set $out (call $appendRow (local.get $out) (local.get $prime)))
        (br $divisions))))
  (local.get $out))

;; Divides out the dense primes from $at up to $end, or the SPARSE ones. The search makes no call and hardly a branch:
;; it lists each group of sixteen that has a divisor, with a bit for each.
(@repeat SPARSE 0 2
  (func $divideAll{SPARSE} (param $out i32) (param $x i32) (param $at i32) (param $end i32) (result i32)
    (local $hits i32) (local $listed i32) (local $xs v128)
    (if (i32.ge_u (local.get $at) (local.get $end)) (then (return (local.get $out))))
    (local.set $xs (i32x4.splat (local.get $x)))
    (loop $groups
      (local.set $hits
        (i8x16.bitmask
          (i8x16.narrow_i16x8_s
            (@repeat i 0 2
              (i16x8.narrow_i32x4_s
                (@repeat j 0 2
                  (call $divisors{SPARSE} (i32.add (local.get $at) (i32.const {32 * i + 16 * j})) (local.get $xs))))))))
      (i32.store offset={LIST} (local.get $listed) (i32.or (local.get $hits) (i32.shl (local.get $at) (i32.const 10))))
      (local.set $listed (i32.add (local.get $listed) (i32.shl (i32.ne (local.get $hits) (i32.const 0)) (i32.const 2))))
      (br_if $groups (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 64))) (local.get $end))))
    (loop $entries
      (if (local.get $listed)
        (then
          (local.set $hits (i32.load offset={LIST} (local.tee $listed (i32.sub (local.get $listed) (i32.const 4)))))
          (local.set $at (i32.shl (i32.shr_u (local.get $hits) (i32.const 16)) (i32.const 6)))
          (loop $divisors
            (local.set $out
              (call $divideOut
                (local.get $out) (i32.add (local.get $at) (i32.shl (i32.ctz (local.get $hits)) (i32.const 2)))))
            (br_if $divisors
              (i32.and
                (local.tee $hits (i32.and (local.get $hits) (i32.sub (local.get $hits) (i32.const 1))))
                (i32.const 0xffff))))
          (br $entries))))
    (local.get $out)))

;; Writes |Y| at $y and the odd part of its value, and appends the rows of −1 and 2.
(func $evaluate (param $out i32) (param $y i32) (param $x i32) (result i32)
  (local $at i32)
  (call $addMultiple
    (local.get $y) (i32.const {FIRST_Y}) (i32.const 0) (i32.const {TWICE_A}) (i64.extend_i32_u (local.get $x))
    (i64.const 0) (i32.load (i32.const {LIMB_BYTES})))
  (drop (call $dropSign (local.get $y)))
  (@repeat i 0 {2 * LONG / 16} (v128.store (i32.const {VALUE + 16 * i}) (v128.const i64x2 0 0)))
  (call $copyLong (i32.const {SPARE}) (i32.const {KN}) (i32.const -1))
  (call $addLongProduct (i32.const {SPARE}) (local.get $y) (local.get $y))
  (call $addLongProduct (i32.const {VALUE}) (i32.const {SPARE}) (i32.const {OVER_A}))
  (if (call $dropSign (i32.const {VALUE}))
    (then
      (local.set $out (call $appendRow (local.get $out) (i32.add (i32.load (i32.const {BASE_END})) (i32.const 4))))))
  (global.set $valueBytes (i32.load (i32.const {LIMB_BYTES})))
  (loop $twos
    (@repeat i 0 8 (i32.store (i32.const {VALUE + 4 * i})
      (i32.or
        (i32.shr_u (i32.load (i32.const {VALUE + 4 * i})) (i32.const 1))
        (i32.shl (i32.load (i32.const {VALUE + 4 * i + 4})) (i32.const 31)))))
    (local.set $out (call $appendRow (local.get $out) (i32.load (i32.const {BASE_END}))))
    (br_if $twos (i32.eqz (i32.and (i32.load (i32.const {VALUE})) (i32.const 1)))))
  (local.get $out))

;; Writes the $record for place $x, and returns its end; or $record, if the cofactor is too large.
(func $factorCandidate (param $record i32) (param $x i32) (result i32)
  (local $rows i32) (local $out i32) (local $at i32) (local $prime i32)
  (local.set $rows
    (i32.add (i32.add (local.get $record) (i32.const {4 * RECORD_Y})) (i32.load (i32.const {LIMB_BYTES}))))
  (local.set $out
    (call $evaluate (local.get $rows) (i32.add (local.get $record) (i32.const {4 * RECORD_Y})) (local.get $x)))
  (loop $factorsOfA
    (local.set $prime (i32.load offset={A_FACTORS} (local.get $at)))
    (local.set $out (call $divideOut (call $appendRow (local.get $out) (local.get $prime)) (local.get $prime)))
    (br_if $factorsOfA
      (i32.ge_s (i32.load offset={A_FACTORS} (local.tee $at (i32.add (local.get $at) (i32.const 4)))) (i32.const 0))))
  (local.set $out (call $divideAll0 (local.get $out) (local.get $x) (i32.const 0) (i32.load (i32.const {SPARSE_FROM}))))
  (local.set $out
    (call $divideAll1
      (local.get $out) (local.get $x) (i32.load (i32.const {SPARSE_FROM})) (i32.load (i32.const {BASE_END}))))
  (if (i32.or (i64.gt_u (i64.load (i32.const {VALUE})) (i64.load (i32.const {MOST_COFACTOR})))
        (v128.any_true (v128.or (v128.load (i32.const {VALUE + 8})) (v128.load (i32.const {VALUE + 16})))))
    (then (return (local.get $record))))
  (i32.store (local.get $record) (i32.div_u (i32.sub (local.get $out) (local.get $rows)) (i32.const {ROW_BYTES})))
  (i64.store offset={4 * RECORD_LARGE} (local.get $record) (i64.load (i32.const {VALUE})))
  (i32.and (i32.add (local.get $out) (i32.const 3)) (i32.const -4)))

;; The first stretch of 64 bytes from $x on in which some byte has reached 128. Such a byte is planted just past the
;; interval.
(func $nextStretch (param $x i32) (result i32)
  (loop $stretches
    (if (i32.eqz
          (i8x16.bitmask
            (v128.or
              (@repeat i 0 2
                (v128.or (@repeat j 0 2 (v128.load offset={INTERVAL + 32 * i + 16 * j} (local.get $x))))))))
      (then
        (local.set $x (i32.add (local.get $x) (i32.const 64)))
        (br $stretches))))
  (local.get $x))

;; Appends the records of the interval's relations from $out on, and returns their end. Any that would pass FOUND_END
;; are lost.
(func (export "findRelations") (param $out i32) (result i32)
  (local $stretch i32) (local $x i32) (local $reached i64)
  (i32.store8 offset={INTERVAL} (i32.load (i32.const {INTERVAL_BYTES})) (i32.const 128))
  (loop $stretches
    (local.set $stretch (call $nextStretch (local.get $stretch)))
    (if (i32.ge_u (local.get $stretch) (i32.load (i32.const {INTERVAL_BYTES}))) (then (return (local.get $out))))
    (@repeat i 0 4
      (local.set $reached
        (i64.or (local.get $reached)
          (i64.shl
            (i64.extend_i32_u (i8x16.bitmask (v128.load offset={INTERVAL + 16 * i} (local.get $stretch))))
            (i64.const {16 * i})))))
    (loop $candidates
      (local.set $x (i32.add (local.get $stretch) (i32.wrap_i64 (i64.ctz (local.get $reached)))))
      (if (i32.and (call $isPromising (local.get $x)) (i32.lt_u (local.get $out) (i32.const {FOUND_END - MAX_RECORD})))
        (then (local.set $out (call $factorCandidate (local.get $out) (local.get $x)))))
      (br_if $candidates
        (i64.ne
          (local.tee $reached (i64.and (local.get $reached) (i64.sub (local.get $reached) (i64.const 1))))
          (i64.const 0))))
    (local.set $stretch (i32.add (local.get $stretch) (i32.const 64)))
    (br $stretches))
  (unreachable))
