;; One butterfly on the complex locals LOW and HIGH, whose root r is ($c{ROOT}, $d{ROOT}), times i if it TURNS. A split
;; makes them low + r·high and low − r·high. If it JOINS, it undoes that but for a factor of 2.
(@if {JOINS == 0}
  (local.set $x
    (call $lessProduct (local.get $im{HIGH}) (local.get $d{ROOT})
      (f64x2.mul (local.get $re{HIGH}) (local.get $c{ROOT}))))
  (local.set $y
    (call $plusProduct (local.get $im{HIGH}) (local.get $c{ROOT})
      (f64x2.mul (local.get $re{HIGH}) (local.get $d{ROOT}))))
  (@if {TURNS == 0}
    (local.set $re{HIGH} (f64x2.sub (local.get $re{LOW}) (local.get $x)))
    (local.set $re{LOW} (f64x2.add (local.get $re{LOW}) (local.get $x)))
    (local.set $im{HIGH} (f64x2.sub (local.get $im{LOW}) (local.get $y)))
    (local.set $im{LOW} (f64x2.add (local.get $im{LOW}) (local.get $y))))
  (@if {TURNS}
    (local.set $re{HIGH} (f64x2.add (local.get $re{LOW}) (local.get $y)))
    (local.set $re{LOW} (f64x2.sub (local.get $re{LOW}) (local.get $y)))
    (local.set $im{HIGH} (f64x2.sub (local.get $im{LOW}) (local.get $x)))
    (local.set $im{LOW} (f64x2.add (local.get $im{LOW}) (local.get $x)))))
(@if {JOINS}
  (@if {TURNS == 0}
    (local.set $x (f64x2.sub (local.get $re{LOW}) (local.get $re{HIGH})))
    (local.set $y (f64x2.sub (local.get $im{LOW}) (local.get $im{HIGH}))))
  (@if {TURNS}
    (local.set $x (f64x2.sub (local.get $im{LOW}) (local.get $im{HIGH})))
    (local.set $y (f64x2.sub (local.get $re{HIGH}) (local.get $re{LOW}))))
  (local.set $re{LOW} (f64x2.add (local.get $re{LOW}) (local.get $re{HIGH})))
  (local.set $im{LOW} (f64x2.add (local.get $im{LOW}) (local.get $im{HIGH})))
  (local.set $re{HIGH}
    (call $plusProduct (local.get $y) (local.get $d{ROOT}) (f64x2.mul (local.get $x) (local.get $c{ROOT}))))
  (local.set $im{HIGH}
    (call $lessProduct (local.get $x) (local.get $d{ROOT}) (f64x2.mul (local.get $y) (local.get $c{ROOT})))))
