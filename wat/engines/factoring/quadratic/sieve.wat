;; The sieving itself: adds each prime's logarithm to the bytes of the interval whose values it divides. The bytes start
;; low enough that none wraps. Stores are the bottleneck.

(func $addLog (param $x i32) (param $log i32)
  (i32.store8 offset={INTERVAL}
    (local.get $x) (i32.add (i32.load8_u offset={INTERVAL} (local.get $x)) (local.get $log))))

;; Dense primes, from $at up to $end, take STEPS whole periods at a time until they have passed $limit. Those hits that
;; lie beyond it are true ones too. So the number of steps does not depend on the roots, and the branch is foreseen.
;; With $resumes at −1 and not 0, they go on from where the last call left them.
(@repeat STEPS 1 3
  (func (export "sieveDense{STEPS}") (param $at i32) (param $end i32) (param $limit i32) (param $resumes i32)
    (local $p i32) (local $log i32) (local $reached i32) (local $first i32) (local $second i32)
    (if (i32.ge_u (local.get $at) (local.get $end)) (then (return)))
    (loop $primes
      (local.set $p (i32.load offset={PRIMES} (local.get $at)))
      (local.set $log (i32.load offset={LOGS} (local.get $at)))
      (local.set $first (i32.load offset={ROOTS} (local.get $at)))
      (local.set $second (i32.load offset={ROOTS + PITCH} (local.get $at)))
      (local.set $reached (i32.const 0))
      (@if {STEPS > 1}
        (local.set $reached (i32.and (i32.load offset={REACHED} (local.get $at)) (local.get $resumes))))
      (loop $periods
        (@repeat step 0 {STEPS}
          (call $addLog (i32.add (local.get $reached) (local.get $first)) (local.get $log))
          (call $addLog (i32.add (local.get $reached) (local.get $second)) (local.get $log))
          (local.set $reached (i32.add (local.get $reached) (local.get $p))))
        (br_if $periods (i32.lt_u (local.get $reached) (local.get $limit))))
      (@if {STEPS > 1} (i32.store offset={REACHED} (local.get $at) (local.get $reached)))
      (br_if $primes (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 4))) (local.get $end))))))

;; Sieves with the primes from $at up to $end, whose roots hit the interval once or not at all, and whose logarithm is
;; $log. The roots that hit are listed without a branch, and then added.
(func (export "sieveSparse") (param $at i32) (param $end i32) (param $log i32)
  (local $hit i32) (local $kept i32) (local $roots v128) (local $lengths v128)
  (local.set $lengths (i32x4.splat (i32.load (i32.const {INTERVAL_BYTES}))))
  (loop $primes
    (@repeat i 0 4
      (local.set $roots (v128.load offset={ROOTS + PITCH * (i % 2) + 16 * (i / 2)} (local.get $at)))
      (local.set $kept (i32x4.bitmask (i32x4.sub (local.get $roots) (local.get $lengths))))
      (v128.store offset={LIST}
        (local.get $hit) (i8x16.relaxed_swizzle (local.get $roots) (call $compaction (local.get $kept))))
      (local.set $hit (i32.add (local.get $hit) (i32.shl (i32.popcnt (local.get $kept)) (i32.const 2)))))
    (br_if $primes (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 32))) (local.get $end))))
  ;; The list is padded with hits just past the interval. Its entries pass through a constant address, which V8 does not
  ;; check.
  (@repeat i 0 2 (v128.store offset={LIST + 16 * i} (local.get $hit) (local.get $lengths)))
  (local.set $at (i32.const 0))
  (loop $eights
    (@repeat i 0 2 (v128.store (i32.const {VALUE + 16 * i}) (v128.load offset={LIST + 16 * i} (local.get $at))))
    (@repeat i 0 8 (call $addLog (i32.load (i32.const {VALUE + 4 * i})) (local.get $log)))
    (br_if $eights (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 32))) (local.get $hit)))))
