;; Factors a range, by a sieve of all the integers in which every hit records its prime. A segment is printed a piece at
;; a time, and a piece has slots for each number's primes. The primes below a piece's length write straight into the
;; slots. Larger primes, from the circles too, leave their hits in a bin for each piece. What then remains of a number
;; has only primes above the base. Printing is the bottleneck.
;;
;; A pair is two i32: the offset, and the whole prime.

;; k·2^l, for the circle that is turning.
(global $orderStart (mut i32) (i32.const 0))

;; Writes a pair from $out on for each i32 prime in [$prime, $end), for the range that starts at $n.
(func (export "writePairs") (param $prime i32) (param $end i32) (param $n i64) (param $out i32)
  (local $p i64)
  (loop $primes
    (if (i32.ge_u (local.get $prime) (local.get $end)) (then (return)))
    (local.set $p (i64.load32_u (local.get $prime)))
    (i64.store (local.get $out)
      (i64.or (i64.shl (local.get $p) (i64.const 32))
        (i64.sub
          (i64.sub (local.get $p) (i64.const 1)) (i64.rem_u (i64.sub (local.get $n) (i64.const 1)) (local.get $p)))))
    (local.set $out (i32.add (local.get $out) (i32.const {PAIR_SIZE})))
    (local.set $prime (i32.add (local.get $prime) (i32.const 4)))
    (br $primes)))

;; Puts the hit of $p on element $q of the segment in its piece's bin.
(func $binHit (param $q i32) (param $p i32)
  (local $bin i32) (local $at i32)
  (local.set $bin (i32.shl (i32.shr_u (local.get $q) (i32.const {LOG_PIECE})) (i32.const 2)))
  (i32.store offset={BIN_ENDS} (local.get $bin)
    (i32.add (local.tee $at (i32.load offset={BIN_ENDS} (local.get $bin))) (i32.const {PAIR_SIZE})))
  (i64.store (local.get $at)
    (i64.or (i64.extend_i32_u (local.get $q)) (i64.shl (i64.extend_i32_u (local.get $p)) (i64.const 32)))))

;; What a hit does in wat/foundation/sieve/circles.wat with ACTION 2: it goes to a bin.
(func $actForPair2 (param $q i32) (param $stride i32)
  (call $binHit (local.get $q) (i32.add (local.get $stride) (global.get $orderStart))))

(func $listPairs2 (param $hit i32) (param $q v128) (param $stride v128) (param $eights v128) (result i32)
  (call $storeZipped (local.get $hit) (local.get $q) (local.get $stride))
  (i32.add (local.get $hit) (i32.const {4 * PAIR_SIZE})))

(func $actOnHits2 (param $end i32)
  (local $hit i32)
  (local.set $hit (i32.const {HITS}))
  (loop $hits
    (call $actForPair2 (i32.load (local.get $hit)) (i32.load offset=4 (local.get $hit)))
    (br_if $hits (i32.lt_u (local.tee $hit (i32.add (local.get $hit) (i32.const {PAIR_SIZE}))) (local.get $end)))))

;; Puts $p in the next free slot of the piece's number $q.
(func $slotHit (param $q i32) (param $p i32) (param $slots i32)
  (local $filled i32)
  (i32.store8 offset={FILLED}
    (local.get $q) (i32.add (local.tee $filled (i32.load8_u offset={FILLED} (local.get $q))) (i32.const 1)))
  (i32.store
    (i32.add
      (i32.add (local.get $slots) (i32.shl (local.get $q) (i32.const 2)))
      (i32.mul (local.get $filled) (i32.const {SLOT_PITCH})))
    (local.get $p)))

;; walkPairs0 sends the hits on a segment of $length to the bins, and walkPairs1 those on a piece to its $slots.
(@repeat SLOTTED 0 2
  (func (export "walkPairs{SLOTTED}") (param $pair i32) (param $end i32) (param $length i32) (param $slots i32)
    (local $q i64) (local $p i64)
    (loop $pairs
      (if (i32.ge_u (local.get $pair) (local.get $end)) (then (return)))
      (local.set $q (i64.load32_u (local.get $pair)))
      (local.set $p (i64.load32_u offset=4 (local.get $pair)))
      (loop $hits
        (if (i64.lt_u (local.get $q) (i64.extend_i32_u (local.get $length)))
          (then
            (@if {SLOTTED == 0} (call $binHit (i32.wrap_i64 (local.get $q)) (i32.wrap_i64 (local.get $p))))
            (@if {SLOTTED}
              (call $slotHit (i32.wrap_i64 (local.get $q)) (i32.wrap_i64 (local.get $p)) (local.get $slots)))
            (local.set $q (i64.add (local.get $q) (local.get $p)))
            (br $hits))))
      (i32.store (local.get $pair) (i32.sub (i32.wrap_i64 (local.get $q)) (local.get $length)))
      (local.set $pair (i32.add (local.get $pair) (i32.const {PAIR_SIZE})))
      (br $pairs))))

;; Moves the hits in [$hit, $end) from a piece's bin to its $slots.
(func (export "emptyBin") (param $hit i32) (param $end i32) (param $slots i32)
  (loop $hits
    (if (i32.ge_u (local.get $hit) (local.get $end)) (then (return)))
    (call $slotHit
      (i32.and (i32.load (local.get $hit)) (i32.const {PIECE - 1}))
      (i32.load offset=4 (local.get $hit))
      (local.get $slots))
    (local.set $hit (i32.add (local.get $hit) (i32.const {PAIR_SIZE})))
    (br $hits)))

;; Writes the lines of the piece's numbers from the $i-th up to the $end-th, where the first is $first. A remainder up
;; to $sure is prime. Stops once it is past $full, or after SPLITS_AT_ONCE tests. Returns the next i, and the lines'
;; end.
(func (export "printPiece") (param $i i32) (param $end i32) (param $first i64) (param $slots i32) (param $sure i64)
  (param $out i32) (param $full i32) (param $format i32) (result i32 i32)
  (local $n i64) (local $rest i64) (local $p i64) (local $last i64) (local $quotient i64)
  (local $slot i32) (local $slotsEnd i32) (local $listed i32)
  (global.set $splits (i32.const 0))
  (loop $numbers
    (local.set $n (i64.add (local.get $first) (i64.extend_i32_u (local.get $i))))
    (local.set $listed (call $listTwos (local.get $n)))
    (local.set $rest (i64.shr_u (local.get $n) (i64.ctz (local.get $n))))
    (local.set $slot (i32.add (local.get $slots) (i32.shl (local.get $i) (i32.const 2))))
    (local.set $slotsEnd
      (i32.add (local.get $slot) (i32.mul (i32.load8_u offset={FILLED} (local.get $i)) (i32.const {SLOT_PITCH}))))
    (local.set $last (i64.const 0))
    (loop $primes
      (if (i32.lt_u (local.get $slot) (local.get $slotsEnd))
        (then
          (local.set $p (i64.load32_u (local.get $slot)))
          (local.set $quotient (i64.div_u (local.get $rest) (local.get $p)))
          (loop $powers
            ;; A bucket's pairs come in no order.
            (local.set $listed
              (if (result i32) (i64.lt_u (local.get $p) (local.get $last))
                (then (call $insert (local.get $listed) (local.get $p)))
                (else (call $append (local.get $listed) (local.tee $last (local.get $p))))))
            (local.set $quotient (i64.div_u (local.tee $rest (local.get $quotient)) (local.get $p)))
            (br_if $powers (i64.eq (i64.mul (local.get $quotient) (local.get $p)) (local.get $rest))))
          (local.set $slot (i32.add (local.get $slot) (i32.const {SLOT_PITCH})))
          (br $primes))))
    (if (i64.le_u (local.get $rest) (local.get $sure))
      (then
        (i64.store (local.get $listed) (local.get $rest))
        (local.set $listed
          (i32.add (local.get $listed) (i32.shl (i64.ne (local.get $rest) (i64.const 1)) (i32.const 3)))))
      (else (local.set $listed (call $listLarge (local.get $listed) (local.get $rest) (local.get $sure)))))
    (local.set $out (call $putLine (local.get $out) (local.get $n) (local.get $listed) (local.get $format)))
    (br_if $numbers
      (i32.and (i32.lt_u (local.tee $i (i32.add (local.get $i) (i32.const 1))) (local.get $end))
        (i32.and
          (i32.le_u (local.get $out) (local.get $full)) (i32.lt_u (global.get $splits) (i32.const {SPLITS_AT_ONCE}))))))
  (local.get $i)
  (local.get $out))
