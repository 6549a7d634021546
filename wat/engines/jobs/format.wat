;; Prints numbers as text or as 64-bit words. Neighbouring numbers share all but their last four digits. So a number
;; costs a lookup of those, and a copy of the text that runs from there to the same place in the next number. That holds
;; at any height.

;; The integer in the f64 at $at, which is below 2^52.
(func $loadWhole (param $at i32) (result i64)
  (i64.and (i64.const {(1 << 52) - 1})
    (i64.reinterpret_f64 (f64.add (f64.load (local.get $at)) (f64.const 0x1p52)))))

;; Copies the $length bytes of text in a $slot to $out, and returns their end. May write up to a whole TEXT_SLOT.
(func $copySlot (param $out i32) (param $slot i32) (param $length i32) (result i32)
  (v128.store (local.get $out) (v128.load (local.get $slot)))
  (if (i32.gt_u (local.get $length) (i32.const 16))
    (then (call $copyRest (local.get $out) (local.get $slot))))
  (i32.add (local.get $out) (local.get $length)))

(func $copyRest (param $out i32) (param $slot i32)
  (@repeat i 1 {TEXT_SLOT / 16}
    (v128.store offset={16 * i} (local.get $out) (v128.load offset={16 * i} (local.get $slot)))))

;; Prints the f64 values from $value on, from $out on, while they are before $end and n = value + $bias lies in
;; [0, $count). Each gets the $width bytes at $digits + 4·n, and then the separator's slot, or the line break's if
;; it is the last of its line. $left values remain on the first line. A $count of 10^4 means that the slots end
;; with a prefix, which it may step on. Returns the next value's address and the text's end. May write TEXT_SLOT
;; bytes past that.
(func (export "formatText")
  (param $value i32) (param $end i32) (param $bias f64) (param $count i32) (param $digits i32) (param $width i32)
  (param $out i32) (param $left i32) (param $perLine i32) (param $separatorLength i32) (param $breakLength i32)
  (result i32 i32)
  (local $n i64) (local $digit i32)
  ;; Beside 1.5·2^52, whole f64 of either sign differ as their bits do.
  (local.set $bias (f64.add (local.get $bias) (f64.const 0x1.8p52)))
  (block $done
    (loop $values
      (br_if $done (i32.ge_u (local.get $value) (local.get $end)))
      (local.set $n
        (i64.sub
          (i64.reinterpret_f64 (f64.add (f64.load (local.get $value)) (local.get $bias)))
          (i64.reinterpret_f64 (f64.const 0x1.8p52))))
      (if (i64.ge_u (local.get $n) (i64.extend_i32_u (local.get $count)))
        (then
          ;; Nine times in ten, the next prefix differs in its last digit alone. It ends both slots and the text.
          (br_if $done (i32.or (i32.ne (local.get $count) (i32.const 10000)) (i64.lt_s (local.get $n) (i64.const 0))))
          (local.set $digit (i32.add (i32.load8_u (i32.sub (local.get $out) (i32.const 1))) (i32.const 1)))
          (br_if $done (i32.gt_u (local.get $digit) (i32.const 57)))
          (i32.store8 (i32.sub (local.get $out) (i32.const 1)) (local.get $digit))
          (i32.store8 offset={TEXT_SEPARATOR - 1} (local.get $separatorLength) (local.get $digit))
          (i32.store8 offset={TEXT_LINE_BREAK - 1} (local.get $breakLength) (local.get $digit))
          (local.set $bias (f64.sub (local.get $bias) (f64.const 10000)))
          (br $values)))
      (i32.store (local.get $out)
        (i32.load (i32.add (local.get $digits) (i32.shl (i32.wrap_i64 (local.get $n)) (i32.const 2)))))
      (local.set $out (i32.add (local.get $out) (local.get $width)))
      (if (local.tee $left (i32.sub (local.get $left) (i32.const 1)))
        (then
          (local.set $out (call $copySlot (local.get $out) (i32.const {TEXT_SEPARATOR}) (local.get $separatorLength))))
        (else
          (local.set $out (call $copySlot (local.get $out) (i32.const {TEXT_LINE_BREAK}) (local.get $breakLength)))
          (local.set $left (local.get $perLine))))
      (local.set $value (i32.add (local.get $value) (i32.const 8)))
      (br $values)))
  (local.get $value)
  (local.get $out))

;; Writes $origin + value as an i64 from $out on, for each f64 value in [$value, $end).
(func (export "formatWords") (param $value i32) (param $end i32) (param $origin i64) (param $out i32)
  (loop $values
    (if (i32.ge_u (local.get $value) (local.get $end)) (then (return)))
    (i64.store (local.get $out)
      (i64.add (local.get $origin) (call $loadWhole (local.get $value))))
    (local.set $out (i32.add (local.get $out) (i32.const 8)))
    (local.set $value (i32.add (local.get $value) (i32.const 8)))
    (br $values)))
