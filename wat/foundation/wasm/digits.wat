;; Fills a table of 10^4 i32 from $out on. Entry n holds the four decimal digits of n, as text.
(func (export "writeDigits") (param $out i32)
  (local $n i32) (local $rest i32)
  (loop $numbers
    (local.set $rest (local.get $n))
    (@repeat i 0 4
      (i32.store8 offset={3 - i} (local.get $out) (i32.add (i32.const 48) (i32.rem_u (local.get $rest) (i32.const 10))))
      (local.set $rest (i32.div_u (local.get $rest) (i32.const 10))))
    (local.set $out (i32.add (local.get $out) (i32.const 4)))
    (br_if $numbers (i32.lt_u (local.tee $n (i32.add (local.get $n) (i32.const 1))) (i32.const 10000)))))
