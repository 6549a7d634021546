;; The locals of a loop that includes carry_step.wat, and their first values. A place is a digit's offset in bytes.
(local $at i32) (local $quarter i32) (local $bases i32) (local $rounder v128) (local $inverter v128) (local $base v128)
(local $inverse v128) (local $sum v128) (local $carry0 v128) (local $carry1 v128)
(@repeat i 0 4 (local $at{i} i32) (local $term{i} v128) (local $digits{i} v128))
(local.set $bases (global.get $bases))
(local.set $rounder (v128.load64_splat offset={ROUNDER} (global.get $tables)))
(local.set $inverter (v128.load64_splat offset={INVERTER} (global.get $tables)))
