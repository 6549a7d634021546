;; Splits a complex polynomial down to its leaves, and joins them again. The first split puts one remainder in each
;; lane, so the lanes never meet after that. A term is then a vector of real parts, and one of imaginary parts.
;;
;; The moduli make a tree, in which node k has the children 2k and 2k + 1. Entry k of the tree is a term: the r of the
;; node's modulus x^n − r. So the root that splits a node is the entry of its first child.

(func $entryOf (param $tree i32) (param $node i32) (result i32)
  (i32.add (local.get $tree) (i32.mul (local.get $node) (i32.const {TERM}))))

(@repeat JOINS 0 2
  ;; Takes the polynomial whose parts are the arrays $re and $im to node 1, which has the $bytes from $at on. Or back.
  (func $firstPass{JOINS} (param $at i32) (param $bytes i32) (param $re i32) (param $im i32) (param $tree i32)
    (local $end i32) (local $half i32) (local $c0 v128) (local $d0 v128) (local $x v128) (local $y v128)
    (@repeat i 0 2 (local $re{i} v128) (local $im{i} v128))
    (local.set $end (i32.add (local.get $at) (local.get $bytes)))
    (local.set $half (i32.shr_u (local.get $bytes) (i32.const 2)))
    (local.set $c0 (v128.load64_splat offset={TERM} (local.get $tree)))
    (local.set $d0 (v128.load64_splat offset={TERM + 16} (local.get $tree)))
    (loop $pairs
      (@repeat i 0 2
        (@if {JOINS == 0}
          (local.set $re{i} (call $vectorAt (local.get $re) (i32.mul (local.get $half) (i32.const {i}))))
          (local.set $im{i} (call $vectorAt (local.get $im) (i32.mul (local.get $half) (i32.const {i})))))
        (@if {JOINS}
          (local.set $re{i} (call $lanes{i} (v128.load (local.get $at)) (v128.load offset={TERM} (local.get $at))))
          (local.set $im{i}
            (call $lanes{i} (v128.load offset=16 (local.get $at)) (v128.load offset={TERM + 16} (local.get $at))))))
      (@let LOW {0} (@let HIGH {1} (@let ROOT {0} (@let TURNS {0}
        (@include "foundation/arithmetic/long/transform/butterfly.wat")))))
      (@repeat i 0 2
        (@if {JOINS == 0}
          (v128.store offset={TERM * i} (local.get $at) (call $lanes{i} (local.get $re0) (local.get $re1)))
          (v128.store offset={TERM * i + 16} (local.get $at) (call $lanes{i} (local.get $im0) (local.get $im1))))
        (@if {JOINS}
          (v128.store (i32.add (local.get $re) (i32.mul (local.get $half) (i32.const {i}))) (local.get $re{i}))
          (v128.store (i32.add (local.get $im) (i32.mul (local.get $half) (i32.const {i}))) (local.get $im{i}))))
      (local.set $re (i32.add (local.get $re) (i32.const 16)))
      (local.set $im (i32.add (local.get $im) (i32.const 16)))
      (local.set $at (i32.add (local.get $at) (i32.const {2 * TERM})))
      (br_if $pairs (i32.lt_u (local.get $at) (local.get $end)))))

  (@repeat LEVELS 1 3
    ;; Splits each node from $at to $end into its descendants LEVELS below, which have $part bytes each. Or joins those.
    (func $pass{JOINS}_{LEVELS} (param $at i32) (param $end i32) (param $part i32) (param $node i32) (param $tree i32)
      (local $stop i32) (local $entry i32) (local $x v128) (local $y v128)
      (@repeat i 0 {LEVELS} (local $c{i} v128) (local $d{i} v128))
      (@repeat i 0 {1 << LEVELS} (local $at{i} i32) (local $re{i} v128) (local $im{i} v128))
      (loop $nodes
        (@repeat i 0 {LEVELS}
          (local.set $entry (call $entryOf (local.get $tree) (i32.shl (local.get $node) (i32.const {i + 1}))))
          (local.set $c{i} (v128.load (local.get $entry)))
          (local.set $d{i} (v128.load offset=16 (local.get $entry))))
        (local.set $stop (i32.add (local.get $at) (local.get $part)))
        (loop $terms
          (local.set $at0 (local.get $at))
          (@repeat i 1 {1 << LEVELS} (local.set $at{i} (i32.add (local.get $at{i - 1}) (local.get $part))))
          (@repeat i 0 {1 << LEVELS}
            (local.set $re{i} (v128.load (local.get $at{i})))
            (local.set $im{i} (v128.load offset=16 (local.get $at{i}))))
          ;; A join takes the levels from the lowest up. The root of a second child is i times that of the first.
          (@repeat step 0 {LEVELS}
            (@let ROOT {step + JOINS * (LEVELS - 1 - 2 * step)}
              (@repeat i 0 {LEVELS}
                (@let LOW {i << ROOT} (@let HIGH {LOW + LEVELS - ROOT} (@let TURNS {i * ROOT}
                  (@include "foundation/arithmetic/long/transform/butterfly.wat")))))))
          (@repeat i 0 {1 << LEVELS}
            (v128.store (local.get $at{i}) (local.get $re{i}))
            (v128.store offset=16 (local.get $at{i}) (local.get $im{i})))
          (local.set $at (i32.add (local.get $at) (i32.const {TERM})))
          (br_if $terms (i32.lt_u (local.get $at) (local.get $stop))))
        (local.set $at (i32.add (local.get $at{(1 << LEVELS) - 1}) (i32.const {TERM})))
        (local.set $node (i32.add (local.get $node) (i32.const 1)))
        (br_if $nodes (i32.lt_u (local.get $at) (local.get $end))))))

  ;; Takes the nodes from $at to $end, which have $bytes each and lie $levels above the leaves, down to those. Or back.
  ;; A node that is too large for the cache has each of its descendants finished by itself.
  (func $passes{JOINS} (param $at i32) (param $end i32) (param $bytes i32) (param $levels i32) (param $node i32)
    (param $tree i32)
    (local $taken i32) (local $part i32) (local $run i32) (local $from i32) (local $below i32)
    (local.set $taken (i32.sub (i32.const 2) (i32.and (local.get $levels) (i32.const 1))))
    (local.set $part (i32.shr_u (local.get $bytes) (local.get $taken)))
    (local.set $levels (i32.sub (local.get $levels) (local.get $taken)))
    (local.set $run
      (select (local.get $part) (i32.sub (local.get $end) (local.get $at))
        (i32.gt_u (local.get $bytes) (i32.const {CACHED_BYTES}))))
    (@repeat step 0 2
      (@if {step == JOINS}
        (@repeat LEVELS 1 3
          (if (i32.eq (local.get $taken) (i32.const {LEVELS}))
            (then
              (call $pass{JOINS}_{LEVELS} (local.get $at) (local.get $end) (local.get $part) (local.get $node)
                (local.get $tree))))))
      (@if {step != JOINS}
        (local.set $from (local.get $at))
        (local.set $below (i32.shl (local.get $node) (local.get $taken)))
        (if (local.get $levels)
          (then
            (loop $runs
              (call $passes{JOINS} (local.get $from) (i32.add (local.get $from) (local.get $run)) (local.get $part)
                (local.get $levels) (local.get $below) (local.get $tree))
              (local.set $below (i32.add (local.get $below) (i32.const 1)))
              (local.set $from (i32.add (local.get $from) (local.get $run)))
              (br_if $runs (i32.lt_u (local.get $from) (local.get $end))))))))))
