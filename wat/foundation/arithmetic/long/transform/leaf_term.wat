;; Adds to ($re, $im) the term of a DEGREE in the product of the leaves a and b.
(@repeat i {max(0, DEGREE - TERMS + 1)} {min(TERMS, DEGREE + 1)}
  (@let j {DEGREE - i}
    (@if {(SQUARES == 0) + (i < j)}
      (local.set $re (call $plusProduct (local.get $aRe{i}) (local.get $bRe{j}) (local.get $re)))
      (local.set $im (call $plusProduct (local.get $aRe{i}) (local.get $bIm{j}) (local.get $im)))
      (local.set $re (call $lessProduct (local.get $aIm{i}) (local.get $bIm{j}) (local.get $re)))
      (local.set $im (call $plusProduct (local.get $aIm{i}) (local.get $bRe{j}) (local.get $im))))
    (@if {SQUARES * (i == j)}
      (local.set $re (call $plusProduct (local.get $aRe{i}) (local.get $aRe{i}) (local.get $re)))
      (local.set $re (call $lessProduct (local.get $aIm{i}) (local.get $aIm{i}) (local.get $re)))
      (local.set $im (call $plusProduct (local.get $aRe{i}) (local.get $bIm{i}) (local.get $im))))))
