;; Montgomery products modulo odd numbers from 2^64 to 2^65536, two at a time: $to = $a·$b / R modulo n, in each lane.
;; core/foundation/arithmetic/long/layout.ts describes a register. A result may overwrite an operand. The including
;; module says how limbs are multiplied, by two functions for each number of ROWS up to BLOCK_ROWS:
;;
;; - $addRows{ROWS} adds the product of the ROWS limbs at $a and the limbs in [$b, $end) to the columns from $column on.
;;   It takes nearly all the time.
;; - $addDiagonal{ROWS} doubles the 2·ROWS columns from $column on, and adds the square of the ROWS limbs at $a.
;;
;; Bounds. A register of weight w is a sum or difference of w results. A result's limbs are at most 2^50 in size, and
;; its value is below 4n in size. The weights of a product's operands must multiply to at most 4.
;;
;; - Limbs. A limb product is then at most 2^102. It is split into a high half of at most 2^51 units of 2^51, and a low
;;   half, which each module keeps below 2^51 on average.
;; - Columns. For each limb of n, a column gets both halves of an operands' product, and both of a reduction's, whose
;;   limb products are a quarter as large. That is below 3·2^51, so 1286 limbs keep the column below 2^63.
;; - Values. R is at least 256n, so $a·$b / R is below n / 4. The reduction adds n / 2 for its last limb, and at most
;;   n / 4 for each of its other steps that reaches the top limb. There are at most 11 of those, which makes 3.5n.
;;   The half that is left to 4n lets the weights multiply to 12, if the operands' limbs have been carried.
;;
;; The reduction takes a low limb m away, and adds m·2^(−51·d) modulo n further up by d limbs. Unlike Montgomery's own
;; steps, which only the last limb gets, these folds need not wait for each other.

(@include "foundation/arithmetic/long/columns.wat")
(@include "foundation/arithmetic/long/looped_product.wat")
(@include "foundation/arithmetic/long/moduli.wat")
