;; Strikes a family: for each member i, the x below a span for which u_i·b^x = 1 modulo a prime. Candidate x of member i
;; is x·members + i in a sparse field. The candidates of a member lie in few classes modulo a period Q, and each such
;; class is a chain u_i·b^class·g^t, where g = b^Q. All chains share the baby steps g^s, which makes the search as quick
;; as one over their joint length. Before that, residues of the order gcd(p − 1, Q) rule out most of the chains.

(global $members (mut i32) (i32.const 0))
(global $period (mut i32) (i32.const 0))
;; The t of a chain are below this.
(global $chainLength (mut i32) (i32.const 0))
;; A byte for each candidate below Q·members, which is 16 if any of its class is left, and otherwise 0.
(global $classes (mut i32) (i32.const 0))
;; An i64 for each member and one for b, twice: the residues, and their powers.
(global $residues (mut i32) (i32.const 0))
;; Each chain has 16 bytes: its value, its first candidate, and its class.
(global $chains (mut i32) (i32.const 0))
;; Room for the powers of b up to Q, and for MOST_BABIES baby steps with their slots.
(global $classPowers (mut i32) (i32.const 0))
(global $familyBabies (mut i32) (i32.const 0))
(global $familySlots (mut i32) (i32.const 0))

(func (export "useFamily") (param $members i32) (param $period i32) (param $chainLength i32) (param $classes i32)
  (param $residues i32) (param $chains i32) (param $classPowers i32) (param $babies i32) (param $slots i32)
  (global.set $members (local.get $members))
  (global.set $period (local.get $period))
  (global.set $chainLength (local.get $chainLength))
  (global.set $classes (local.get $classes))
  (global.set $residues (local.get $residues))
  (global.set $chains (local.get $chains))
  (global.set $classPowers (local.get $classPowers))
  (global.set $familyBabies (local.get $babies))
  (global.set $familySlots (local.get $slots)))

;; Multiplies each i64 of the $bytes from $to by that at the same place from $by.
(func $multiplyEach (param $to i32) (param $by i32) (param $bytes i32)
  (local $p i64) (local $reciprocal f64)
  (local.set $p (global.get $p))
  (local.set $reciprocal (global.get $reciprocal))
  (loop $each
    (local.set $bytes (i32.sub (local.get $bytes) (i32.const 8)))
    (i64.store (i32.add (local.get $to) (local.get $bytes))
      (call $times (call $at (local.get $to) (local.get $bytes)) (call $at (local.get $by) (local.get $bytes))
        (local.get $p) (local.get $reciprocal)))
    (br_if $each (local.get $bytes))))

;; Raises the $bytes of residues, which the powers equal at first, to an $exponent from 1 up.
(func $raiseEach (param $bytes i32) (param $exponent i64)
  (local $bit i64) (local $powers i32)
  (local.set $powers (i32.add (global.get $residues) (local.get $bytes)))
  (local.set $bit (i64.shr_u (i64.const 0x4000000000000000) (i64.clz (local.get $exponent))))
  (loop $bits
    (if (i64.ne (local.get $bit) (i64.const 0))
      (then
        (call $multiplyEach (local.get $powers) (local.get $powers) (local.get $bytes))
        (if (i64.ne (i64.and (local.get $exponent) (local.get $bit)) (i64.const 0))
          (then (call $multiplyEach (local.get $powers) (global.get $residues) (local.get $bytes))))
        (local.set $bit (i64.shr_u (local.get $bit) (i64.const 1)))
        (br $bits)))))

;; Lists the chains that may hold a solution, and returns their end. With r = gcd(p − 1, Q) and e = (p − 1) / r, a
;; solution x has u^e·(b^e)^x = 1, which gives x modulo the order of b^e.
(func $listChains (result i32)
  (local $r i32) (local $bytes i32) (local $powers i32) (local $order i32) (local $member i32) (local $class i32)
  (local $end i32) (local $candidate i32) (local $residue i64) (local $classes i32) (local $period i32)
  (local $stride i32)
  (local.set $classes (global.get $classes))
  (local.set $period (global.get $period))
  (local.set $bytes (i32.shl (i32.add (global.get $members) (i32.const 1)) (i32.const 3)))
  (local.set $powers (i32.add (global.get $residues) (local.get $bytes)))
  (local.set $r (call $sharedOrder (local.get $period)))
  (call $raiseEach (local.get $bytes)
    (i64.div_u (i64.sub (global.get $p) (i64.const 1)) (i64.extend_i32_u (local.get $r))))
  (call $writePowers (global.get $familyBabies) (i32.add (local.get $r) (i32.const 1)) (i64.const 1)
    (call $at (local.get $powers) (i32.sub (local.get $bytes) (i32.const 8))))
  (local.set $order (call $enterBabies (global.get $familyBabies) (local.get $r) (global.get $familySlots)))
  (local.set $stride (i32.mul (local.get $order) (global.get $members)))
  (local.set $end (global.get $chains))
  (loop $members
    (local.set $class
      (call $findBaby (global.get $familyBabies) (global.get $familySlots) (global.get $slotMask)
        (call $positive (call $at (local.get $powers) (i32.shl (local.get $member) (i32.const 3))) (global.get $p))))
    (if (i32.ge_s (local.get $class) (i32.const 0))
      (then
        (local.set $residue (call $at (global.get $residues) (i32.shl (local.get $member) (i32.const 3))))
        (local.set $class (select (i32.sub (local.get $order) (local.get $class)) (i32.const 0) (local.get $class)))
        (local.set $candidate (i32.add (i32.mul (local.get $class) (global.get $members)) (local.get $member)))
        (loop $classes
          (i64.store (local.get $end) (local.get $residue))
          (i32.store offset=8 (local.get $end) (local.get $candidate))
          (i32.store offset=12 (local.get $end) (local.get $class))
          (local.set $end
            (i32.add (local.get $end) (i32.load8_u (i32.add (local.get $classes) (local.get $candidate)))))
          (local.set $candidate (i32.add (local.get $candidate) (local.get $stride)))
          (local.set $class (i32.add (local.get $class) (local.get $order)))
          (br_if $classes (i32.lt_u (local.get $class) (local.get $period))))))
    (local.set $member (i32.add (local.get $member) (i32.const 1)))
    (br_if $members (i32.lt_u (local.get $member) (global.get $members))))
  (local.get $end))

;; Strikes the candidate $t of a $chain, and if the powers of g have a $turn, each one that lies whole turns from it.
(func $strikeChain (param $chain i32) (param $t i32) (param $turn i32)
  (local $stride i64)
  (local.set $stride (i64.extend_i32_u (i32.mul (global.get $period) (global.get $members))))
  (if (local.get $turn) (then (local.set $t (i32.rem_u (local.get $t) (local.get $turn)))))
  (call $strikeEvery
    (i64.add (i64.load32_u offset=8 (local.get $chain))
      (i64.mul (local.get $stride) (i64.extend_i32_u (local.get $t))))
    (select (i64.mul (local.get $stride) (i64.extend_i32_u (local.get $turn))) (global.get $width) (local.get $turn))))

;; Searches the chains up to $end. With m baby steps, giant step i takes a chain to its candidate m·i + m − 1, and
;; meets baby step s if the candidate s before that is a solution.
(func $searchChains (param $end i32) (param $base i64)
  (local $p i64) (local $reciprocal f64) (local $babies i32) (local $slots i32) (local $mask i32) (local $giants i32)
  (local $count i32) (local $turn i32) (local $chain i32) (local $reached i32) (local $baby i32) (local $value i64)
  (local $giantStep i64)
  (local.set $p (global.get $p))
  (local.set $reciprocal (global.get $reciprocal))
  (local.set $babies (global.get $familyBabies))
  (local.set $slots (global.get $familySlots))
  (local.set $giants
    (i32.trunc_sat_f64_u
      (f64.max
        (f64.ceil (f64.div (f64.convert_i32_u (global.get $chainLength)) (f64.const {MOST_BABIES})))
        (f64.nearest
          (f64.sqrt
            (f64.div (f64.mul (f64.convert_i32_u (global.get $chainLength)) (f64.const {16 * BABY_OVER_GIANT}))
              (f64.convert_i32_u (i32.sub (local.get $end) (global.get $chains)))))))))
  (local.set $count
    (i32.add (i32.div_u (i32.sub (global.get $chainLength) (i32.const 1)) (local.get $giants)) (i32.const 1)))
  (call $writePowers (local.get $babies) (i32.add (local.get $count) (i32.const 1)) (i64.const 1)
    (call $raise (local.get $base) (i64.extend_i32_u (global.get $period))))
  (local.set $turn (call $enterBabies (local.get $babies) (local.get $count) (local.get $slots)))
  (local.set $mask (global.get $slotMask))
  (local.set $giantStep (call $at (local.get $babies) (i32.shl (local.get $count) (i32.const 3))))
  (local.set $reached (i32.sub (local.get $count) (i32.const 1)))
  (call $writePowers (global.get $classPowers) (global.get $period)
    (call $at (local.get $babies) (i32.shl (local.get $reached) (i32.const 3))) (local.get $base))
  (local.set $chain (global.get $chains))
  (loop $starts
    (i64.store (local.get $chain)
      (call $times (i64.load (local.get $chain))
        (call $at (global.get $classPowers) (i32.shl (i32.load offset=12 (local.get $chain)) (i32.const 3)))
        (local.get $p) (local.get $reciprocal)))
    (br_if $starts (i32.lt_u (local.tee $chain (i32.add (local.get $chain) (i32.const 16))) (local.get $end))))
  ;; If the baby steps come round, the first giant step is the only one.
  (if (local.get $turn) (then (local.set $giants (i32.const 1))))
  (loop $giants
    (local.set $chain (global.get $chains))
    (loop $chains
      (local.set $value (i64.load (local.get $chain)))
      (i64.store (local.get $chain)
        (call $times (local.get $value) (local.get $giantStep) (local.get $p) (local.get $reciprocal)))
      (local.set $baby
        (call $findBaby (local.get $babies) (local.get $slots) (local.get $mask)
          (call $positive (local.get $value) (local.get $p))))
      (if (i32.ge_s (local.get $baby) (i32.const 0))
        (then (call $strikeChain (local.get $chain) (i32.sub (local.get $reached) (local.get $baby)) (local.get $turn))))
      (br_if $chains (i32.lt_u (local.tee $chain (i32.add (local.get $chain) (i32.const 16))) (local.get $end))))
    (local.set $reached (i32.add (local.get $reached) (local.get $count)))
    (br_if $giants (local.tee $giants (i32.sub (local.get $giants) (i32.const 1))))))

;; Strikes for the lanes in [$lane, $end). The registers of each u, and then that of b, lie $pitch apart from $terms on.
;; A member whose u is 0 has no solution.
(func (export "strikeFamily") (param $lane i32) (param $end i32) (param $terms i32) (param $pitch i32)
  (local $at i32) (local $bytes i32) (local $term i32) (local $value i64) (local $chainsEnd i32)
  (local.set $bytes (i32.shl (i32.add (global.get $members) (i32.const 1)) (i32.const 3)))
  (loop $lanes
    (call $openLane (local.get $lane) (local.get $terms) (local.get $terms))
    (local.set $term (local.get $terms))
    (local.set $at (global.get $residues))
    (loop $members
      (local.set $value (call $at (local.get $term) (local.get $lane)))
      (i64.store (local.get $at) (local.get $value))
      (i64.store (i32.add (local.get $at) (local.get $bytes)) (local.get $value))
      (local.set $term (i32.add (local.get $term) (local.get $pitch)))
      (local.set $at (i32.add (local.get $at) (i32.const 8)))
      (br_if $members (i32.lt_u (local.get $at) (i32.add (global.get $residues) (local.get $bytes)))))
    ;; The last value was b.
    (if (i64.ne (local.get $value) (i64.const 0))
      (then
        (local.set $chainsEnd (call $listChains))
        (if (i32.gt_u (local.get $chainsEnd) (global.get $chains))
          (then (call $searchChains (local.get $chainsEnd) (local.get $value))))))
    (br_if $lanes (i32.lt_u (local.tee $lane (i32.add (local.get $lane) (i32.const 8))) (local.get $end)))))
