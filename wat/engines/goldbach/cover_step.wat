;; One step of cover.wat: the evens stay open only where the row of the list's next $entry has no small prime.
(local.set $row (i32.add (local.get $rows) (i32.load {OWN} (local.get $entry))))
(local.set $entry (i32.add (local.get $entry) (i32.const 4)))
(@repeat i 0 {ROW_VECTORS}
  (local.set $open{i} (v128.and (local.get $open{i}) (v128.load offset={16 * i} (local.get $row)))))
