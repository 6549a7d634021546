;; What a hit does: action 0 sets a bit, and action 1 adds a weight to a byte, which stops at 255.
;; Binaryen inlines the small functions, and drops the weights that action 0 ignores.

;; One hit on element $q of the segment.
(func $act0 (param $q i32) (param $weight i32)
  (local $at i32)
  (local.set $at (i32.add (i32.shr_u (local.get $q) (i32.const 3)) (i32.const {SEGMENT})))
  (i32.store8 (local.get $at) (i32.or (i32.load8_u (local.get $at)) (i32.rotl (i32.const 0x01010101) (local.get $q)))))

(func $act1 (param $q i32) (param $weight i32)
  (local $sum i32)
  (local.set $q (i32.add (local.get $q) (i32.const {SEGMENT})))
  (local.set $sum (i32.add (i32.load8_u (local.get $q)) (local.get $weight)))
  (i32.store8 (local.get $q) (select (i32.const 255) (local.get $sum) (i32.gt_u (local.get $sum) (i32.const 255)))))

;; The weight of a pair. Pairs with weights keep them in their third array.
(func $weight0 (param $pair i32) (param $apart i32) (result i32)
  (i32.const 0))

(func $weight1 (param $pair i32) (param $apart i32) (result i32)
  (i32.load (i32.add (local.get $pair) (i32.mul (local.get $apart) (i32.const 2)))))

;; The weights of four pairs.
(func $weights0 (param $pair i32) (param $apart i32) (result v128)
  (v128.const i64x2 0 0))

(func $weights1 (param $pair i32) (param $apart i32) (result v128)
  (v128.load (i32.add (local.get $pair) (i32.mul (local.get $apart) (i32.const 2)))))

;; The entries that a list of hits has for the four elements $q. For action 0 an entry is a bit's index, counted from
;; the byte before the segment. For action 1 it is the element, with its weight in the lowest byte.
(func $entries0 (param $q v128) (param $eights v128) (param $weights v128) (result v128)
  (i32x4.add (local.get $q) (local.get $eights)))

(func $entries1 (param $q v128) (param $eights v128) (param $weights v128) (result v128)
  (v128.or (i32x4.shl (local.get $q) (i32.const 8)) (local.get $weights)))

;; Acting on one hit, and listing four, for the pairs of a circle, whose $stride holds their weight too. Listing returns
;; the list's new end.
(@repeat ACTION 0 2
  (func $actForPair{ACTION} (param $q i32) (param $stride i32)
    (call $act{ACTION} (local.get $q) (i32.shr_u (local.get $stride) (i32.const {PAIR_WEIGHT_SHIFT}))))

  (func $listPairs{ACTION} (param $hit i32) (param $q v128) (param $stride v128) (param $eights v128) (result i32)
    (v128.store (local.get $hit)
      (call $entries{ACTION}
        (local.get $q) (local.get $eights) (i32x4.shr_u (local.get $stride) (i32.const {PAIR_WEIGHT_SHIFT}))))
    (i32.add (local.get $hit) (i32.const 16))))

;; Acts on the segment for the entries from HITS up to $end.
(func $actOnHits0 (param $end i32)
  (call $setBits (i32.const {SEGMENT - 1}) (i32.const {HITS}) (local.get $end)))

(func $actOnHits1 (param $end i32)
  (local $hit i32) (local $entry i32)
  (local.set $hit (i32.const {HITS}))
  (loop $hits
    (if (i32.lt_u (local.get $hit) (local.get $end))
      (then
        (local.set $entry (i32.load (local.get $hit)))
        (call $act1 (i32.shr_u (local.get $entry) (i32.const 8)) (i32.and (local.get $entry) (i32.const 255)))
        (local.set $hit (i32.add (local.get $hit) (i32.const 4)))
        (br $hits)))))
