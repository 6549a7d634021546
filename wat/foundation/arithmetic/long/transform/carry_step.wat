;; Carries through two digits in each quarter i, which are at $at{i} and whose values before that are $term{i}. Each
;; vector of carries serves two quarters. If it FOLDS, each digit also has a spill, which goes to the next digit.
(@repeat lane 0 2
  (@repeat pair 0 2
    (@let i {2 * pair}
      (local.set $base
        (call $lanes{lane} (call $vectorAt (local.get $bases) (local.get $at{i}))
          (call $vectorAt (local.get $bases) (local.get $at{i + 1}))))
      (local.set $inverse (i64x2.sub (local.get $inverter) (local.get $base)))
      (local.set $sum (call $lanes{lane} (local.get $term{i}) (local.get $term{i + 1})))
      (@if {FOLDS == 0}
        (local.set $sum (call $plusProduct (local.get $sum) (local.get $factors) (local.get $carry{pair}))))
      (@if {FOLDS}
        (local.set $sum (f64x2.add (f64x2.add (local.get $sum) (local.get $spill{pair})) (local.get $carry{pair})))
        (local.set $spill{pair}
          (f64x2.mul (f64x2.mul (local.get $kHighs) (local.get $inverse))
            (call $lanes{lane} (call $vectorAt (local.get $from) (local.get $at{i}))
              (call $vectorAt (local.get $from) (local.get $at{i + 1}))))))
      (local.set $carry{pair}
        (f64x2.sub (call $plusProduct (local.get $sum) (local.get $inverse) (local.get $rounder)) (local.get $rounder)))
      (local.set $digits{i + lane} (call $lessProduct (local.get $carry{pair}) (local.get $base) (local.get $sum))))))
(@repeat i 0 4
  (v128.store (i32.add (local.get $to) (local.get $at{i}))
    (call $lanes{i % 2} (local.get $digits{i / 2 * 2}) (local.get $digits{i / 2 * 2 + 1}))))
