;; Strikes candidates from a field. Candidate j stands for the variable's value origin + step·j, and a set mark means
;; that it is struck. A dense field has a mark for every j below its width. A sparse one has a mark for each j of an
;; ascending list of f64, which ends with infinity. Two tables turn away nearly all other j. The screen has a byte for
;; each listed j modulo SCREEN, and the filter a bit for its low bits: the filter's cache misses are the bottleneck. A
;; directory says where each run of 2^shift numbers starts in the list.

(global $width (mut i64) (i64.const 0))
(global $marks (mut i32) (i32.const 0))
(global $markBytes (mut i32) (i32.const 0))
;; 0 for a dense field.
(global $list (mut i32) (i32.const 0))
(global $filter (mut i32) (i32.const 0))
(global $filterMask (mut i32) (i32.const 0))
(global $directory (mut i32) (i32.const 0))
(global $shift (mut i64) (i64.const 0))
;; The j that have passed the screen wait in a queue of i64, so that their cache misses overlap. The screen follows it.
(global $queue (mut i32) (i32.const 0))
(global $queueEnd (mut i32) (i32.const 0))
;; Unless this is 0, a sparse field notes there the place in its list of each candidate that falls, as an i32. A field
;; without a filter has only its screen, and notes each j that passes it, as an i64.
(global $falls (mut i32) (i32.const 0))

(func (export "useField") (param $width i64) (param $marks i32) (param $markBytes i32) (param $list i32)
  (param $filter i32) (param $filterMask i32) (param $directory i32) (param $shift i64) (param $queue i32)
  (param $falls i32)
  (global.set $falls (local.get $falls))
  (global.set $queue (local.get $queue))
  (global.set $queueEnd (local.get $queue))
  (global.set $width (local.get $width))
  (global.set $marks (local.get $marks))
  (global.set $markBytes (local.get $markBytes))
  (global.set $list (local.get $list))
  (global.set $filter (local.get $filter))
  (global.set $filterMask (local.get $filterMask))
  (global.set $directory (local.get $directory))
  (global.set $shift (local.get $shift)))

(func $directoryAt (param $j i64) (result i32)
  (i32.add (global.get $directory)
    (i32.shl (i32.wrap_i64 (i64.shr_u (local.get $j) (global.get $shift))) (i32.const 2))))

(func $screened (param $j i64) (result i32)
  (i32.wrap_i64 (i64.rem_u (local.get $j) (i64.const {SCREEN}))))

(func $isInFilter (param $at i32) (result i32)
  (call $getBit (global.get $filter) (i32.and (i32.load (local.get $at)) (global.get $filterMask))))

;; Fills the zeroed screen, filter and directory from the list up to $end.
(func (export "indexList") (param $end i32)
  (local $j i64)
  (loop $candidates
    (if (i32.gt_u (local.get $end) (global.get $list))
      (then
        (local.set $j (i64.trunc_sat_f64_s (f64.load (local.tee $end (i32.sub (local.get $end) (i32.const 8))))))
        (call $setBit (global.get $filter) (i32.and (i32.wrap_i64 (local.get $j)) (global.get $filterMask)))
        (i32.store8 offset={QUEUE_BYTES} (i32.add (global.get $queue) (call $screened (local.get $j))) (i32.const 8))
        (i32.store (call $directoryAt (local.get $j)) (local.get $end))
        (br $candidates)))))

(func (export "fallsEnd") (result i32) (global.get $falls))

(func $markListed (param $place i32)
  (if (global.get $falls)
    (then
      (if (call $getBit (global.get $marks) (local.get $place)) (then (return)))
      (i32.store (global.get $falls) (local.get $place))
      (global.set $falls (i32.add (global.get $falls) (i32.const 4)))))
  (call $setBit (global.get $marks) (local.get $place)))

;; Marks $j if it is in the list.
(func $strikeListed (param $j i64)
  (local $at i32) (local $real f64)
  (if (i32.eqz (local.tee $at (i32.load (call $directoryAt (local.get $j))))) (then (return)))
  (local.set $real (f64.convert_i64_s (local.get $j)))
  (loop $candidates
    (if (f64.lt (f64.load (local.get $at)) (local.get $real))
      (then
        (local.set $at (i32.add (local.get $at) (i32.const 8)))
        (br $candidates))))
  (if (f64.eq (f64.load (local.get $at)) (local.get $real))
    (then (call $markListed (i32.shr_u (i32.sub (local.get $at) (global.get $list)) (i32.const 3))))))

;; Strikes the j that wait in the queue. This must follow the strikes of each batch. Before each pass that acts on what
;; it loads, another only fetches that.
(func $emptyQueue (export "emptyQueue")
  (local $at i32) (local $end i32) (local $sum i32)
  (if (i32.eq (local.tee $at (global.get $queue)) (global.get $queueEnd)) (then (return)))
  (if (i32.eqz (global.get $filter))
    (then
      (memory.copy (global.get $falls) (local.get $at) (i32.sub (global.get $queueEnd) (local.get $at)))
      (global.set $falls (i32.add (global.get $falls) (i32.sub (global.get $queueEnd) (local.get $at))))
      (global.set $queueEnd (local.get $at))
      (return)))
  (loop $fetches
    (local.set $sum (i32.add (local.get $sum) (call $isInFilter (local.get $at))))
    (br_if $fetches (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 8))) (global.get $queueEnd))))
  (local.set $at (local.tee $end (global.get $queue)))
  (loop $filters
    (i64.store (local.get $end) (i64.load (local.get $at)))
    (local.set $end (i32.add (local.get $end) (i32.shl (call $isInFilter (local.get $at)) (i32.const 3))))
    (br_if $filters (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 8))) (global.get $queueEnd))))
  (global.set $queueEnd (local.tee $at (global.get $queue)))
  (if (i32.eq (local.get $at) (local.get $end)) (then (return)))
  (loop $fetches
    (local.set $sum (i32.add (local.get $sum) (i32.load (i32.load (call $directoryAt (i64.load (local.get $at)))))))
    (br_if $fetches (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 8))) (local.get $end))))
  (i32.store (i32.const {SINK}) (local.get $sum))
  (loop $hits
    (call $strikeListed (i64.load (local.tee $at (i32.sub (local.get $at) (i32.const 8)))))
    (br_if $hits (i32.gt_u (local.get $at) (global.get $queue)))))

;; Strikes $j, $j + $stride, and so on.
(func $strikeEvery (param $j i64) (param $stride i64)
  (local $width i64) (local $table i32) (local $end i32) (local $place i32) (local $advance i32)
  (if (i64.ge_u (local.get $j) (local.tee $width (global.get $width))) (then (return)))
  (if (i32.eqz (global.get $list))
    (then
      (local.set $table (global.get $marks))
      (loop $hits
        (call $setBit (local.get $table) (i32.wrap_i64 (local.get $j)))
        (br_if $hits (i64.lt_u (local.tee $j (i64.add (local.get $j) (local.get $stride))) (local.get $width))))
      (return)))
  (local.set $table (i32.add (global.get $queue) (i32.const {QUEUE_BYTES})))
  (local.set $place (call $screened (local.get $j)))
  (local.set $advance (call $screened (local.get $stride)))
  (loop $queues
    (local.set $end (global.get $queueEnd))
    (loop $hits
      (i64.store (local.get $end) (local.get $j))
      (local.set $end (i32.add (local.get $end) (i32.load8_u (i32.add (local.get $table) (local.get $place)))))
      (local.set $place (i32.add (local.get $place) (local.get $advance)))
      (local.set $place
        (select (local.get $place) (i32.sub (local.get $place) (i32.const {SCREEN}))
          (i32.lt_u (local.get $place) (i32.const {SCREEN}))))
      (local.set $j (i64.add (local.get $j) (local.get $stride)))
      (if (i32.lt_u (local.get $end) (local.get $table))
        (then (br_if $hits (i64.lt_u (local.get $j) (local.get $width))))))
    (global.set $queueEnd (local.get $end))
    (if (i32.ge_u (local.get $end) (local.get $table))
      (then
        (call $emptyQueue)
        (br_if $queues (i64.lt_u (local.get $j) (local.get $width)))))))

(func $strikeAll
  (local $place i32)
  (if (global.get $falls)
    (then
      (loop $candidates
        (if (f64.lt (call $realAt (global.get $list) (i32.shl (local.get $place) (i32.const 3))) (f64.const inf))
          (then
            (call $markListed (local.get $place))
            (local.set $place (i32.add (local.get $place) (i32.const 1)))
            (br $candidates))))))
  (memory.fill (global.get $marks) (i32.const 255) (global.get $markBytes)))

;; Strikes the j at which the variable is −$negated modulo $p, given the residues of the $origin and of 1 / step. That
;; $scale is 0 if p divides the step.
(func $strikeRoot (param $negated i64) (param $origin i64) (param $scale i64) (param $p i64) (param $reciprocal f64)
  (local.set $negated
    (call $reduced (i64.add (local.get $negated) (local.get $origin)) (local.get $p) (local.get $reciprocal)))
  (if (i64.ne (local.get $scale) (i64.const 1))
    (then
      (if (i64.eqz (local.get $scale))
        (then
          (if (i64.eqz (local.get $negated)) (then (call $strikeAll)))
          (return)))
      (local.set $negated
        (call $times (local.get $negated) (local.get $scale) (local.get $p) (local.get $reciprocal)))))
  (local.set $negated (call $positive (i64.sub (i64.const 0) (local.get $negated)) (local.get $p)))
  (if (i64.lt_u (local.get $negated) (global.get $width))
    (then (call $strikeEvery (local.get $negated) (local.get $p)))))

;; Strikes the roots of a·x + c for the lanes in [$lane, $end), given the registers of 1 / a, c, the origin and 1 /
;; step.
(func (export "strikeLinear") (param $lane i32) (param $end i32) (param $inverses i32) (param $constants i32)
  (param $origins i32) (param $scales i32)
  (local $primes i32) (local $reciprocals i32) (local $width i64)
  (local $p i64) (local $reciprocal f64) (local $inverse i64) (local $c i64) (local $scale i64)
  (local.set $primes (global.get $primes))
  (local.set $reciprocals (global.get $reciprocals))
  (local.set $width (global.get $width))
  (loop $lanes
    (local.set $p (call $at (local.get $primes) (local.get $lane)))
    (local.set $reciprocal (call $realAt (local.get $reciprocals) (local.get $lane)))
    (local.set $c (call $at (local.get $constants) (local.get $lane)))
    (block $struck
      (if (i64.eqz (local.tee $inverse (call $at (local.get $inverses) (local.get $lane))))
        (then
          (if (i64.eqz (local.get $c)) (then (call $strikeAll)))
          (br $struck)))
      ;; For c = ±1 and a step of 1, most primes are seen to miss the field with no reduction and no call.
      (local.set $c
        (if (result i64) (i64.le_u (i64.add (local.get $c) (i64.const 1)) (i64.const 2))
          (then (i64.mul (local.get $inverse) (local.get $c)))
          (else (call $times (local.get $inverse) (local.get $c) (local.get $p) (local.get $reciprocal)))))
      (if (i64.eq (local.tee $scale (call $at (local.get $scales) (local.get $lane))) (i64.const 1))
        (then
          (local.set $inverse
            (call $positive
              (i64.sub (i64.const 0) (i64.add (local.get $c) (call $at (local.get $origins) (local.get $lane))))
              (local.get $p)))
          (br_if $struck
            (i32.and (i64.ge_s (local.get $inverse) (local.get $width))
              (i64.lt_s (local.get $inverse) (local.get $p))))))
      (call $strikeRoot (local.get $c) (call $at (local.get $origins) (local.get $lane)) (local.get $scale)
        (local.get $p)
        (local.get $reciprocal)))
    (br_if $lanes (i32.lt_u (local.tee $lane (i32.add (local.get $lane) (i32.const 8))) (local.get $end)))))
