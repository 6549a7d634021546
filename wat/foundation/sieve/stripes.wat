;; The smaller medium primes. Eight successive hits of an odd prime p, a stripe, touch each bit position
;; once, and the next stripe lies p bytes on. Within a class of p mod 8 the eight masks are constants, so
;; a hit is a load, an OR and a store, and stores are the bottleneck. Stripes are never cut short: they
;; run into the underhang before a plane and the overhang after a segment.

;; Replaces the offset of each pair in [$pair, $end) by the address of the stripe that holds that hit.
(func (export "alignStripes") (param $pair i32) (param $end i32) (param $apart i32)
  (local $p i32) (local $q i32)
  (loop $next
    (if (i32.ge_u (local.get $pair) (local.get $end)) (then (return)))
    (local.set $p (i32.load (local.get $pair)))
    (local.set $q (i32.load (i32.add (local.get $pair) (local.get $apart))))
    ;; p is its own inverse modulo 8, so the hit at bit 0 lies (q·p mod 8) strides back.
    (i32.store (i32.add (local.get $pair) (local.get $apart))
      (i32.add (i32.const {SEGMENT})
        (i32.shr_s
          (i32.sub (local.get $q)
            (i32.mul (local.get $p) (i32.and (i32.mul (local.get $q) (local.get $p)) (i32.const 7))))
          (i32.const 3))))
    (local.set $pair (i32.add (local.get $pair) (i32.const 4)))
    (br $next)))

(@repeat CLASS 0 4
  ;; Marks every stripe that starts below the address $limit, for the pairs in [$pair, $end), whose primes
  ;; are 2·CLASS + 1 modulo 8. Stores each next address less $rebase.
  (func (export "stripes{CLASS}")
    (param $pair i32) (param $end i32) (param $apart i32) (param $limit i32) (param $rebase i32)
    (local $step0 i32) (local $step1 i32) (local $stripe i32)
    (loop $pairs
      (if (i32.ge_u (local.get $pair) (local.get $end)) (then (return)))
      ;; The bytes from one hit to the next, without and with a carry out of the bit position.
      (local.set $step0 (i32.shr_u (i32.load (local.get $pair)) (i32.const 3)))
      (local.set $step1 (i32.add (local.get $step0) (i32.const 1)))
      (local.set $stripe (i32.load (i32.add (local.get $pair) (local.get $apart))))
      (if (i32.lt_u (local.get $stripe) (local.get $limit))
        (then
          (loop $stripes
            (@repeat hit 0 8
              (i32.store8 (local.get $stripe)
                (i32.or (i32.load8_u (local.get $stripe)) (i32.const {1 << hit * (2 * CLASS + 1) % 8})))
              (local.set $stripe
                (i32.add (local.get $stripe) (local.get $step{(hit * (2 * CLASS + 1) % 8 + 2 * CLASS + 1) / 8}))))
            (br_if $stripes (i32.lt_u (local.get $stripe) (local.get $limit))))))
      (i32.store (i32.add (local.get $pair) (local.get $apart)) (i32.sub (local.get $stripe) (local.get $rebase)))
      (local.set $pair (i32.add (local.get $pair) (i32.const 4)))
      (br $pairs))))
