;; One step of a column: adds the halves of $x·$y, with their biases, to the sums $low and $high.
(local.set $half (call $highHalf (local.get $x) (local.get $y) (local.get $rounder)))
(local.set $low
  (i64x2.add (local.get $low) (call $lowHalf (local.get $x) (local.get $y) (local.get $half) (local.get $rounders))))
(local.set $high (i64x2.add (local.get $high) (local.get $half)))
