;; Streamed primes run through the block together. All have one residue modulo the period, and at each step
;; all have one cofactor residue. So all hit the same class of numbers and take a step of the same shape, and
;; four of them move in one vector with no table to look up. The finished ones are dropped by a swizzle.
;;
;; Runners are two arrays of i32, $apart bytes apart: the column of the next hit, and the prime's column.

;; Stores the lanes whose $hits are below $limit at $out, and returns their end.
(func $keepRunning (param $hits v128) (param $primes v128) (param $limit v128) (param $out i32) (param $apart i32)
  (result i32)
  (local $running i32) (local $order v128)
  (local.set $running (i32x4.bitmask (i32x4.lt_s (local.get $hits) (local.get $limit))))
  (local.set $order (call $compaction (local.get $running)))
  (v128.store (local.get $out) (i8x16.relaxed_swizzle (local.get $hits) (local.get $order)))
  (v128.store (i32.add (local.get $out) (local.get $apart))
    (i8x16.relaxed_swizzle (local.get $primes) (local.get $order)))
  (i32.add (local.get $out) (i32.shl (i32.popcnt (local.get $running)) (i32.const 2))))

;; Empties a cofactor's list into the runners from $out on, and returns their end. $carry is the column of
;; the primes' residue times the cofactor's.
(func $startRunners (param $cofactor i32) (param $carry i32) (param $limit i32) (param $out i32) (param $apart i32)
  (result i32)
  (local $multiple i32) (local $end i32) (local $front v128) (local $back v128) (local $primes v128)
  (local $residues v128) (local $carries v128) (local $limits v128)
  (local.set $multiple (i32.load offset={QUEUE_BEGIN} (local.get $cofactor)))
  (local.set $end (i32.load offset={QUEUE_CURSOR} (local.get $cofactor)))
  (if (i32.eq (local.get $multiple) (local.get $end)) (then (return (local.get $out))))
  (i32.store offset={QUEUE_CURSOR} (local.get $cofactor) (local.get $multiple))
  (@repeat half 0 2 (v128.store offset={16 * half} (local.get $end) (v128.const i32x4 0 {FINISHED} 0 {FINISHED})))
  (local.set $residues (v128.load32_splat offset={COFACTOR_RESIDUE} (local.get $cofactor)))
  (local.set $carries (i32x4.splat (local.get $carry)))
  (local.set $limits (i32x4.splat (local.get $limit)))
  (loop $fours
    (local.set $front (v128.load (local.get $multiple)))
    (local.set $back (v128.load offset=16 (local.get $multiple)))
    (local.set $primes (call $evenLanes (local.get $front) (local.get $back)))
    (local.set $out
      (call $keepRunning
        (i32x4.add
          (i32x4.add (call $oddLanes (local.get $front) (local.get $back)) (local.get $carries))
          (i32x4.mul (local.get $primes) (local.get $residues)))
        (local.get $primes) (local.get $limits) (local.get $out) (local.get $apart)))
    (br_if $fours (i32.lt_u (local.tee $multiple (i32.add (local.get $multiple) (i32.const 32))) (local.get $end))))
  (local.get $out))

;; Moves the runners in [$runner, $end) on by $gap times their prime's column plus $carry. Returns their new end.
(func $stepRunners (param $runner i32) (param $end i32) (param $apart i32) (param $gap i32) (param $carry i32)
  (param $limit i32) (result i32)
  (local $out i32) (local $primes v128) (local $gaps v128) (local $carries v128) (local $limits v128)
  (local.set $gaps (i32x4.splat (local.get $gap)))
  (local.set $carries (i32x4.splat (local.get $carry)))
  (local.set $limits (i32x4.splat (local.get $limit)))
  (v128.store (local.get $end) (i32x4.splat (i32.const {FINISHED})))
  (v128.store (i32.add (local.get $end) (local.get $apart)) (v128.const i64x2 0 0))
  (local.set $out (local.get $runner))
  (loop $fours
    (local.set $primes (v128.load (i32.add (local.get $runner) (local.get $apart))))
    (local.set $out
      (call $keepRunning
        (i32x4.add
          (i32x4.add (v128.load (local.get $runner)) (local.get $carries))
          (i32x4.mul (local.get $primes) (local.get $gaps)))
        (local.get $primes) (local.get $limits) (local.get $out) (local.get $apart)))
    (br_if $fours (i32.lt_u (local.tee $runner (i32.add (local.get $runner) (i32.const 16))) (local.get $end))))
  (local.get $out))

;; One turn through the cofactor records in [$cofactor, $cofactorsEnd), for primes of the given $residue. At
;; each, its list joins the runners, and all deposit a hit and step on. $bytes of runners are at $runners, and
;; the bytes that remain are returned. Columns from $limit on are outside the block.
(func (export "turnRunners")
  (param $cofactor i32) (param $cofactorsEnd i32) (param $residue i32) (param $period i32)
  (param $runners i32) (param $bytes i32) (param $apart i32) (param $limit i32) (param $targetsOf i32) (result i32)
  (local $end i32) (local $product i32) (local $carry i32) (local $gap i32)
  (local.set $end (i32.add (local.get $runners) (local.get $bytes)))
  (loop $cofactors
    (if (i32.or
          (i32.ne (local.get $end) (local.get $runners))
          (i32.ne
            (i32.load offset={QUEUE_CURSOR} (local.get $cofactor))
            (i32.load offset={QUEUE_BEGIN} (local.get $cofactor))))
      (then
        (local.set $product (i32.mul (local.get $residue) (i32.load offset={COFACTOR_RESIDUE} (local.get $cofactor))))
        (local.set $carry (i32.div_u (local.get $product) (local.get $period)))
        (local.set $product (i32.sub (local.get $product) (i32.mul (local.get $carry) (local.get $period))))
        (local.set $end
          (call $startRunners
            (local.get $cofactor) (local.get $carry) (local.get $limit) (local.get $end) (local.get $apart)))
        (call $deposit (local.get $runners) (i32.sub (local.get $end) (local.get $runners)) (local.get $limit)
          (local.get $targetsOf) (local.get $product))
        (local.set $gap (i32.load offset={COFACTOR_GAP} (local.get $cofactor)))
        (local.set $end
          (call $stepRunners (local.get $runners) (local.get $end) (local.get $apart) (local.get $gap)
            (i32.div_u (i32.add (local.get $product) (i32.mul (local.get $residue) (local.get $gap)))
              (local.get $period))
            (local.get $limit)))))
    (local.set $cofactor (i32.add (local.get $cofactor) (i32.const {COFACTOR_SIZE})))
    (br_if $cofactors (i32.lt_u (local.get $cofactor) (local.get $cofactorsEnd))))
  (i32.sub (local.get $end) (local.get $runners)))
