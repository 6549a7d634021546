;; Strikes the j for which a·g^j + c is 0 modulo a prime, by discrete logarithms. After Pohlig and Hellman, the part r
;; of p − 1 that divides SMOOTH_ORDER gives j modulo a divisor of r, or shows that there is none. Shanks's baby steps
;; and giant steps then search what is left of the width. Their products and look-ups are the bottleneck.

;; Writes $first·$ratio^i from 0 up, for the i below $count and up to three more, from $out on. Four chains hide each
;; other's latency.
(func $writePowers (param $out i32) (param $count i32) (param $first i64) (param $ratio i64)
  (local $p i64) (local $reciprocal f64) (local $end i32)
  (@repeat i 0 4 (local $power{i} i64))
  (local.set $p (global.get $p))
  (local.set $reciprocal (global.get $reciprocal))
  (local.set $power0 (local.get $first))
  (local.set $power1 (call $by (local.get $first) (local.get $ratio)))
  (local.set $ratio (call $by (local.get $ratio) (local.get $ratio)))
  (@repeat i 2 4 (local.set $power{i} (call $by (local.get $power{i - 2}) (local.get $ratio))))
  (local.set $ratio (call $by (local.get $ratio) (local.get $ratio)))
  (local.set $end (i32.add (local.get $out) (i32.shl (local.get $count) (i32.const 3))))
  (loop $fours
    (@repeat i 0 4
      (i64.store offset={8 * i} (local.get $out) (call $positive (local.get $power{i}) (local.get $p)))
      (local.set $power{i}
        (call $times (local.get $power{i}) (local.get $ratio) (local.get $p) (local.get $reciprocal))))
    (br_if $fours (i32.lt_u (local.tee $out (i32.add (local.get $out) (i32.const 32))) (local.get $end)))))

;; What masks a slot's byte offset in the hash table of the baby steps. A slot holds the number of a step from 1.
(global $slotMask (mut i32) (i32.const 0))

;; Enters the first $count of some powers in the table, for which $slots has room for SLOTS_PER_BABY u16 each, twice
;; over. If the powers come round, as far as the one after those, it stops and returns their period. Otherwise it
;; returns 0.
(func $enterBabies (param $babies i32) (param $count i32) (param $slots i32) (result i32)
  (local $mask i32) (local $i i32) (local $slot i32) (local $first i64) (local $value i64)
  (local.set $mask
    (i32.shl (i32.shr_u (i32.const -1) (i32.clz (i32.mul (local.get $count) (i32.const {SLOTS_PER_BABY}))))
      (i32.const 1)))
  (global.set $slotMask (local.get $mask))
  (memory.fill (local.get $slots) (i32.const 0) (i32.add (local.get $mask) (i32.const 2)))
  (local.set $first (i64.load (local.get $babies)))
  (local.set $value (local.get $first))
  (loop $babies
    (local.set $slot (i32.shl (i32.wrap_i64 (local.get $value)) (i32.const 1)))
    (loop $probes
      (if (i32.load16_u (i32.add (local.get $slots) (local.tee $slot (i32.and (local.get $slot) (local.get $mask)))))
        (then
          (local.set $slot (i32.add (local.get $slot) (i32.const 2)))
          (br $probes))))
    (i32.store16 (i32.add (local.get $slots) (local.get $slot)) (local.tee $i (i32.add (local.get $i) (i32.const 1))))
    (local.set $value (call $at (local.get $babies) (i32.shl (local.get $i) (i32.const 3))))
    (br_if $babies
      (i32.and (i32.lt_u (local.get $i) (local.get $count)) (i64.ne (local.get $value) (local.get $first)))))
  (select (local.get $i) (i32.const 0) (i64.eq (local.get $value) (local.get $first))))

;; The number of the baby step, from 0, that has a $value, or −1.
(func $findBaby (param $babies i32) (param $slots i32) (param $mask i32) (param $value i64) (result i32)
  (local $slot i32) (local $baby i32)
  (local.set $slot (i32.shl (i32.wrap_i64 (local.get $value)) (i32.const 1)))
  (loop $probes
    (local.set $slot (i32.and (local.get $slot) (local.get $mask)))
    (local.set $baby (i32.sub (i32.load16_u (i32.add (local.get $slots) (local.get $slot))) (i32.const 1)))
    (if (i32.ge_s (local.get $baby) (i32.const 0))
      (then
        (local.set $slot (i32.add (local.get $slot) (i32.const 2)))
        (br_if $probes
          (i64.ne (call $at (local.get $babies) (i32.shl (local.get $baby) (i32.const 3))) (local.get $value))))))
  (local.get $baby))

;; Strikes $first + $stride·t for each t that has $a·$g^t = $target, where none of the three is 0. $babies has room for
;; the baby steps and then the giant ones.
(func $searchSteps (param $first i64) (param $stride i64) (param $a i64) (param $g i64) (param $target i64)
  (param $babies i32) (param $slots i32)
  (local $span i64) (local $count i32) (local $giants i32) (local $giantCount i32) (local $mask i32) (local $i i32)
  (local $baby i32) (local $period i64) (local $t i64)
  (local.set $span (i64.add (i64.div_u (global.get $width) (local.get $stride)) (i64.const 1)))
  (local.set $count (i32.trunc_sat_f64_u (f64.sqrt (f64.convert_i64_s (local.get $span)))))
  (local.set $giantCount (i32.add (i32.div_u (i32.wrap_i64 (local.get $span)) (local.get $count)) (i32.const 2)))
  (local.set $giants (i32.add (local.get $babies) (i32.shl (i32.add (local.get $count) (i32.const 4)) (i32.const 3))))
  (call $writePowers (local.get $babies) (i32.add (local.get $count) (i32.const 1)) (local.get $target) (local.get $g))
  (local.set $period (i64.extend_i32_u (call $enterBabies (local.get $babies) (local.get $count) (local.get $slots))))
  (local.set $mask (global.get $slotMask))
  ;; If the baby steps come round, the first giant step is the only one.
  (if (i64.ne (local.get $period) (i64.const 0)) (then (local.set $giantCount (i32.const 1))))
  (call $writePowers (local.get $giants) (local.get $giantCount) (local.get $a)
    (call $raise (local.get $g) (i64.extend_i32_u (local.get $count))))
  (loop $giants
    (local.set $baby
      (call $findBaby (local.get $babies) (local.get $slots) (local.get $mask)
        (call $at (local.get $giants) (i32.shl (local.get $i) (i32.const 3)))))
    (if (i32.ge_s (local.get $baby) (i32.const 0))
      (then
        (local.set $t (i64.extend_i32_s (i32.sub (i32.mul (local.get $i) (local.get $count)) (local.get $baby))))
        (local.set $t (call $positive (local.get $t) (local.get $period)))
        (if (i64.ge_s (local.get $t) (i64.const 0))
          (then
            (call $strikeEvery (i64.add (local.get $first) (i64.mul (local.get $stride) (local.get $t)))
              (select (global.get $width) (i64.mul (local.get $stride) (local.get $period))
                (i64.eqz (local.get $period))))))))
    (br_if $giants (i32.lt_u (local.tee $i (i32.add (local.get $i) (i32.const 1))) (local.get $giantCount)))))

;; The greatest common divisor of p − 1 and $a.
(func $sharedOrder (param $a i32) (result i32)
  (local $b i32) (local $rest i32)
  (local.set $b (i32.wrap_i64 (i64.rem_u (i64.sub (global.get $p) (i64.const 1)) (i64.extend_i32_u (local.get $a)))))
  (loop $steps
    (if (local.get $b)
      (then
        (local.set $rest (i32.rem_u (local.get $a) (local.get $b)))
        (local.set $a (local.get $b))
        (local.set $b (local.get $rest))
        (br $steps))))
  (local.get $a))

;; Strikes the j that have $a·$g^j = $target, where none of the three is 0.
(func $strikeLogarithm (param $a i64) (param $g i64) (param $target i64) (param $babies i32) (param $slots i32)
  (local $exponent i64) (local $isSet i32) (local $first i64) (local $order i64) (local $value i64)
  (@repeat i 0 3 (local $base{i} i64) (local $power{i} i64))
  (local.set $base0 (local.get $a))
  (local.set $base1 (local.get $g))
  (local.set $base2 (local.get $target))
  (@repeat i 0 3 (local.set $power{i} (i64.const 1)))
  (local.set $exponent
    (i64.div_u (i64.sub (global.get $p) (i64.const 1))
      (i64.extend_i32_u (call $sharedOrder (i32.const {SMOOTH_ORDER})))))
  (loop $bits
    (local.set $isSet (i32.and (i32.wrap_i64 (local.get $exponent)) (i32.const 1)))
    (@repeat i 0 3
      (local.set $power{i}
        (select (call $by (local.get $power{i}) (local.get $base{i})) (local.get $power{i}) (local.get $isSet)))
      (local.set $base{i} (call $by (local.get $base{i}) (local.get $base{i}))))
    (br_if $bits (i64.ne (local.tee $exponent (i64.shr_u (local.get $exponent) (i64.const 1))) (i64.const 0))))
  ;; The powers lie in a group of order r, in which one turn of g's finds its order and the target.
  (@repeat i 0 3 (local.set $power{i} (call $positive (local.get $power{i}) (global.get $p))))
  (local.set $first (i64.const -1))
  (local.set $value (local.get $power0))
  (loop $turn
    (local.set $first (select (local.get $order) (local.get $first) (i64.eq (local.get $value) (local.get $power2))))
    (local.set $order (i64.add (local.get $order) (i64.const 1)))
    (local.set $value (call $positive (call $by (local.get $value) (local.get $power1)) (global.get $p)))
    (br_if $turn (i64.ne (local.get $value) (local.get $power0))))
  (if (i64.lt_u (local.get $first) (global.get $width))
    (then
      (call $searchSteps (local.get $first) (local.get $order)
        (call $by (local.get $a) (call $raise (local.get $g) (local.get $first)))
        (call $raise (local.get $g) (local.get $order)) (local.get $target) (local.get $babies) (local.get $slots)))))

;; Strikes for the lanes in [$lane, $end), given the registers of a, g and c. Where g is 0, a must be 0 too. The width
;; is at most 2^30.
(func (export "strikeLogarithms") (param $lane i32) (param $end i32) (param $factors i32) (param $ratios i32)
  (param $constants i32) (param $babies i32) (param $slots i32)
  (local $a i64) (local $c i64)
  (loop $lanes
    (call $openLane (local.get $lane) (local.get $factors) (local.get $factors))
    (local.set $a (call $at (local.get $factors) (local.get $lane)))
    (local.set $c (call $at (local.get $constants) (local.get $lane)))
    (if (i32.or (i64.eqz (local.get $a)) (i64.eqz (local.get $c)))
      (then (if (i64.eq (local.get $a) (local.get $c)) (then (call $strikeAll))))
      (else
        (call $strikeLogarithm (local.get $a) (call $at (local.get $ratios) (local.get $lane))
          (i64.sub (i64.const 0) (local.get $c)) (local.get $babies) (local.get $slots))))
    (br_if $lanes (i32.lt_u (local.tee $lane (i32.add (local.get $lane) (i32.const 8))) (local.get $end)))))
