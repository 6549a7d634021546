;; Points of a twisted Edwards curve −x² + y² = 1 + d·x²y², in the extended coordinates of Hisil, Wong, Carter and
;; Dawson, "Twisted Edwards curves revisited" (2008): x = X / Z, y = Y / Z and xy = T / Z. No formula here needs d. T
;; is read only by an addition, so it is computed only on request. core/engines/factoring/curves/layout.ts has the
;; records.

;; Both formulas end alike: the $point becomes (E·F, G·H, F·G), and $withT gives it E·H too.
(func $finishPoint (param $point i32) (param $e i32) (param $f i32) (param $g i32) (param $h i32) (param $withT i32)
  (call $multiply (local.get $point) (local.get $e) (local.get $f))
  (call $multiply (call $register (local.get $point) (i32.const 1)) (local.get $g) (local.get $h))
  (call $multiply (call $register (local.get $point) (i32.const 2)) (local.get $f) (local.get $g))
  (if (local.get $withT)
    (then (call $multiply (call $register (local.get $point) (i32.const 3)) (local.get $e) (local.get $h)))))

;; Doubles a $point, by four squares and three products: G = Y² − X², H = −X² − Y², E = (X + Y)² + H, F = G − 2Z².
;; E and F have the weights 3 and 4, so their limbs are carried.
(func $double (export "double") (param $point i32) (param $withT i32)
  (local $at i32) (local $xx v128) (local $yy v128) (local $zz v128)
  (local $e v128) (local $f v128) (local $g v128) (local $h v128)
  (local $excessE v128) (local $excessF v128) (local $belowE v128) (local $belowF v128)
  (call $add (i32.const {D}) (local.get $point) (call $register (local.get $point) (i32.const 1)))
  (call $square (i32.const {A}) (local.get $point))
  (call $square (i32.const {B}) (call $register (local.get $point) (i32.const 1)))
  (call $square (i32.const {C}) (call $register (local.get $point) (i32.const 2)))
  (call $square (i32.const {D}) (i32.const {D}))
  (loop $limbs
    (local.set $xx (v128.load offset={A} (local.get $at)))
    (local.set $yy (v128.load offset={B} (local.get $at)))
    (local.set $zz (v128.load offset={C} (local.get $at)))
    (local.set $g (f64x2.sub (local.get $yy) (local.get $xx)))
    (local.set $h (f64x2.neg (f64x2.add (local.get $xx) (local.get $yy))))
    (local.set $e (f64x2.add (v128.load offset={D} (local.get $at)) (local.get $h)))
    (local.set $f (f64x2.sub (local.get $g) (f64x2.add (local.get $zz) (local.get $zz))))
    (v128.store offset={A} (local.get $at) (local.get $h))
    (v128.store offset={B} (local.get $at) (local.get $g))
    (local.set $belowF (local.get $excessF))
    (local.set $belowE (local.get $excessE))
    (v128.store offset={C} (local.get $at)
      (call $carried (local.get $f) (local.tee $excessF (call $excess (local.get $f))) (local.get $belowF)))
    (v128.store offset={D} (local.get $at)
      (call $carried (local.get $e) (local.tee $excessE (call $excess (local.get $e))) (local.get $belowE)))
    (br_if $limbs (call $isUsed (local.tee $at (call $nextLimb (local.get $at))))))
  (call $finishPoint (local.get $point) (i32.const {D}) (i32.const {C}) (i32.const {B}) (i32.const {A})
    (local.get $withT)))

;; Adds an $addend to a $point that has its T, or with $minus subtracts it, by seven products. The two must differ:
;; modulo a prime where they do not, all coordinates become 0, which reveals that prime too.
(func $addPoint (export "addPoint") (param $point i32) (param $addend i32) (param $minus i32) (param $withT i32)
  (call $combine (i32.const {B}) (i32.const {A}) (call $register (local.get $point) (i32.const 1)) (local.get $point))
  (call $multiply (i32.const {C})
    (call $register (local.get $point) (i32.const 2)) (call $register (local.get $addend) (i32.const 3)))
  (call $multiply (i32.const {D})
    (call $register (local.get $point) (i32.const 3)) (call $register (local.get $addend) (i32.const 2)))
  (call $multiply (i32.const {A}) (i32.const {A}) (call $register (local.get $addend) (local.get $minus)))
  (call $multiply (i32.const {B}) (i32.const {B}) (call $register (local.get $addend) (i32.eqz (local.get $minus))))
  (call $combine (i32.const {D}) (i32.const {C}) (i32.const {D}) (i32.const {C}))
  (call $combine (i32.const {B}) (i32.const {A}) (i32.const {B}) (i32.const {A}))
  (call $finishPoint (local.get $point)
    (select (i32.const {C}) (i32.const {D}) (local.get $minus)) (i32.const {A}) (i32.const {B})
    (select (i32.const {D}) (i32.const {C}) (local.get $minus)) (local.get $withT)))

;; Writes a $point that has its T as an $addend.
(func (export "writeAddend") (param $addend i32) (param $point i32)
  (call $combine (local.get $addend) (call $register (local.get $addend) (i32.const 1))
    (call $register (local.get $point) (i32.const 1)) (local.get $point))
  (@repeat i 2 {POINT_REGISTERS}
    (call $add (call $register (local.get $addend) (i32.const {i}))
      (@repeat twice 0 2 (call $register (local.get $point) (i32.const {i}))))))

;; Takes a $point through the windows in [$window, $end), and leaves it with its T. The addends from $odd on are the odd
;; multiples of the point that is being multiplied.
(func (export "applyWindows") (param $point i32) (param $odd i32) (param $window i32) (param $end i32)
  (local $packed i32) (local $doublings i32)
  (loop $windows
    (local.set $packed (i32.load (local.get $window)))
    (local.set $doublings (i32.shr_u (local.get $packed) (i32.const {DOUBLINGS_SHIFT})))
    (loop $doubles
      (call $double (local.get $point) (i32.eqz (local.tee $doublings (i32.sub (local.get $doublings) (i32.const 1)))))
      (br_if $doubles (local.get $doublings)))
    (call $addPoint (local.get $point)
      (call $register (local.get $odd)
        (i32.mul (i32.and (local.get $packed) (i32.const {(1 << DOUBLINGS_SHIFT) - 2}))
          (i32.const {POINT_REGISTERS / 2})))
      (i32.and (local.get $packed) (i32.const 1))
      (i32.eq (local.tee $window (i32.add (local.get $window) (i32.const 4))) (local.get $end)))
    (br_if $windows (i32.lt_u (local.get $window) (local.get $end)))))
