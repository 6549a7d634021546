;; One step of g_k in gk_procedures.wat: lists a sure hit for each of four pairs, and moves their offsets on.
(v128.store (local.get $out)
  (call $entries{ACTION} (local.get $q) (local.get $eights) (local.get $weights)))
(local.set $out (i32.add (local.get $out) (i32.const 16)))
(local.set $q (i32x4.add (local.get $q) (local.get $p)))
