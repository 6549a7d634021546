;; Helpers on vectors of four i32, which Binaryen inlines.

;; Returns $constant, in a form that V8 keeps in a register. V8 builds a literal vector anew at each use, even inside a
;; loop, but not one that has been through memory.
(func $pinned (param $constant v128) (result v128)
  (v128.store (i32.const {SINK}) (local.get $constant))
  (v128.load (i32.const {SINK})))

;; Lanes 0 and 2 of $a, and then of $b. $oddLanes takes lanes 1 and 3.
(func $evenLanes (param $a v128) (param $b v128) (result v128)
  (i8x16.shuffle (@repeat lane 0 16 {lane / 4 * 8 + lane % 4}) (local.get $a) (local.get $b)))

(func $oddLanes (param $a v128) (param $b v128) (result v128)
  (i8x16.shuffle (@repeat lane 0 16 {lane / 4 * 8 + lane % 4 + 4}) (local.get $a) (local.get $b)))

;; Stores eight lanes from $at on: those of $a and $b in turn.
(func $storeZipped (param $at i32) (param $a v128) (param $b v128)
  (@repeat half 0 2
    (v128.store offset={16 * half} (local.get $at)
      (i8x16.shuffle (@repeat lane 0 16 {8 * half + lane / 8 * 4 + lane % 4 + lane / 4 % 2 * 16})
        (local.get $a) (local.get $b)))))

;; The swizzle that moves the lanes whose bits are set in $kept to the front, and the others behind them. Callers use a
;; relaxed swizzle, which saves two instructions, and is exact on every platform while its indexes are below 16.
(func $compaction (param $kept i32) (result v128)
  (v128.load offset={COMPACTIONS} (i32.shl (local.get $kept) (i32.const 4))))

;; Fills the table of swizzles for $compaction.
(func $writeCompactions
  (local $kept i32) (local $left i32) (local $at i32)
  (loop $sets
    (local.set $at (i32.shl (local.get $kept) (i32.const 4)))
    (local.set $left
      (i32.or (local.get $kept) (i32.shl (i32.xor (local.get $kept) (i32.const 15)) (i32.const 4))))
    (loop $lanes
      (if (local.get $left)
        (then
          (i32.store offset={COMPACTIONS} (local.get $at)
            (i32.add (i32.const 0x03020100)
              (i32.mul (i32.and (i32.ctz (local.get $left)) (i32.const 3)) (i32.const 0x04040404))))
          (local.set $at (i32.add (local.get $at) (i32.const 4)))
          (local.set $left (i32.and (local.get $left) (i32.sub (local.get $left) (i32.const 1))))
          (br $lanes))))
    (br_if $sets (i32.lt_u (local.tee $kept (i32.add (local.get $kept) (i32.const 1))) (i32.const 16)))))

(start $writeCompactions)
