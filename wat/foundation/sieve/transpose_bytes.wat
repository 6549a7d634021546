;; Four perfect shuffles transpose 16 × 16 bytes, from the sixteen locals of stage 0 to those of stage 4.
(@repeat stage 0 4
  (@repeat i 0 16
    (local.set $stage{stage + 1}_{i}
      (i8x16.shuffle (@repeat lane 0 16 {i % 2 * 8 + lane / 2 + lane % 2 * 16})
        (local.get $stage{stage}_{i / 2}) (local.get $stage{stage}_{i / 2 + 8})))))
