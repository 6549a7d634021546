;; Prime gaps, straight from the planes. A column is cut into cells of neighbouring planes, so narrow that a
;; gap of the wanted size covers one whole. Few cells are empty, so only their columns are read bit by bit.

;; For $bytes bytes of columns from $at on, rounded up to 64, writes a bit from $out on that is set where
;; some cell has no prime. [$cells, $cellsEnd) holds the number of planes in each cell, as i32.
(func (export "findEmptyCells")
  (param $at i32) (param $bytes i32) (param $pitch i32) (param $cells i32) (param $cellsEnd i32) (param $out i32)
  (local $cell i32) (local $plane i32) (local $left i32)
  (@repeat i 0 4 (local $empty{i} v128) (local $any{i} v128))
  (loop $lines
    (@repeat i 0 4 (local.set $any{i} (v128.const i64x2 0 0)))
    (local.set $plane (local.get $at))
    (local.set $cell (local.get $cells))
    (loop $eachCell
      (@repeat i 0 4 (local.set $empty{i} (v128.const i64x2 -1 -1)))
      (local.set $left (i32.load (local.get $cell)))
      (loop $planes
        (if (local.get $left)
          (then
            (@repeat i 0 4
              (local.set $empty{i} (v128.and (local.get $empty{i}) (v128.load offset={16 * i} (local.get $plane)))))
            (local.set $plane (i32.add (local.get $plane) (local.get $pitch)))
            (local.set $left (i32.sub (local.get $left) (i32.const 1)))
            (br $planes))))
      (@repeat i 0 4 (local.set $any{i} (v128.or (local.get $any{i}) (local.get $empty{i}))))
      (local.set $cell (i32.add (local.get $cell) (i32.const 4)))
      (br_if $eachCell (i32.lt_u (local.get $cell) (local.get $cellsEnd))))
    (@repeat i 0 4 (v128.store offset={16 * i} (local.get $out) (local.get $any{i})))
    (local.set $out (i32.add (local.get $out) (i32.const 64)))
    (local.set $at (i32.add (local.get $at) (i32.const 64)))
    (br_if $lines (i32.gt_s (local.tee $bytes (i32.sub (local.get $bytes) (i32.const 64))) (i32.const 0)))))

;; Writes (prime, gap) as two f64 from $out on, for each gap ≥ $least that reaches into $column and whose
;; prime is above $after. Primes are distances from the origin: $period·column + $residues[plane].
(func $gapsAround
  (param $table i32) (param $pitch i32) (param $count i32) (param $columns i32) (param $residues i32)
  (param $period f64) (param $least f64) (param $column i32) (param $after f64) (param $out i32) (result i32)
  (local $c i32) (local $plane i32) (local $previous f64) (local $prime f64)
  ;; Back to the last prime before the column, or to the table's start.
  (local.set $c (local.get $column))
  (block $found
    (loop $back
      (if (i32.eqz (local.get $plane))
        (then
          (br_if $found (i32.eqz (local.get $c)))
          (local.set $c (i32.sub (local.get $c) (i32.const 1)))
          (local.set $plane (local.get $count))))
      (local.set $plane (i32.sub (local.get $plane) (i32.const 1)))
      (br_if $back
        (call $getBit (i32.add (local.get $table) (i32.mul (local.get $plane) (local.get $pitch))) (local.get $c)))))
  ;; On to the first prime after the column, or to the table's end.
  (local.set $previous (f64.const -inf))
  (block $done
    (loop $forward
      (if (i32.eqz
            (call $getBit (i32.add (local.get $table) (i32.mul (local.get $plane) (local.get $pitch))) (local.get $c)))
        (then
          (local.set $prime
            (f64.add
              (f64.mul (f64.convert_i32_s (local.get $c)) (local.get $period))
              (f64.load (i32.add (local.get $residues) (i32.shl (local.get $plane) (i32.const 3))))))
          (if (i32.and
                (f64.ge (f64.sub (local.get $prime) (local.get $previous)) (local.get $least))
                (f64.gt (local.get $previous) (local.get $after)))
            (then
              (f64.store (local.get $out) (local.get $previous))
              (f64.store offset=8 (local.get $out) (f64.sub (local.get $prime) (local.get $previous)))
              (local.set $out (i32.add (local.get $out) (i32.const 16)))))
          (local.set $previous (local.get $prime))
          (br_if $done (i32.gt_u (local.get $c) (local.get $column)))))
      (local.set $plane (i32.add (local.get $plane) (i32.const 1)))
      (br_if $forward (i32.lt_u (local.get $plane) (local.get $count)))
      (local.set $plane (i32.const 0))
      (local.set $c (i32.add (local.get $c) (i32.const 1)))
      (br_if $forward (i32.lt_u (local.get $c) (local.get $columns)))))
  (local.get $out))

;; $gapsAround for each column in [$column, $end) whose bit is set in $flags, where bit 0 is the first column.
;; Each gap is written once. Stops after a word of flags that takes it to $full. Returns the column where it
;; stopped, and the end of what it wrote.
(func (export "collectGaps")
  (param $table i32) (param $pitch i32) (param $count i32) (param $columns i32) (param $residues i32)
  (param $period f64) (param $least f64) (param $flags i32) (param $column i32) (param $end i32)
  (param $after f64) (param $out i32) (param $full i32) (result i32 i32)
  (local $word i64) (local $next i32)
  (loop $words
    (local.set $word
      (i64.and (i64.load (local.get $flags)) (call $lowBits (i32.sub (local.get $end) (local.get $column)))))
    (loop $bits
      (if (i64.ne (local.get $word) (i64.const 0))
        (then
          (local.set $next
            (call $gapsAround
              (local.get $table) (local.get $pitch) (local.get $count) (local.get $columns) (local.get $residues)
              (local.get $period) (local.get $least)
              (i32.add (local.get $column) (i32.wrap_i64 (i64.ctz (local.get $word))))
              (local.get $after) (local.get $out)))
          (if (i32.ne (local.get $next) (local.get $out))
            (then (local.set $after (f64.load (i32.sub (local.get $next) (i32.const 16))))))
          (local.set $out (local.get $next))
          (local.set $word (i64.and (local.get $word) (i64.sub (local.get $word) (i64.const 1))))
          (br $bits))))
    (local.set $flags (i32.add (local.get $flags) (i32.const 8)))
    (local.set $column (i32.add (local.get $column) (i32.const 64)))
    (br_if $words
      (i32.and (i32.lt_u (local.get $column) (local.get $end)) (i32.lt_u (local.get $out) (local.get $full)))))
  (local.get $column)
  (local.get $out))
