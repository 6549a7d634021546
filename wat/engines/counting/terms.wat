;; Combinatorial counting, in the letters of docs/counting.md. Here the primes are numbered from 0, so the level i
;; is that of p_b with b = i + 1, and the primes in (s, t] are those from π(s) up to, and without, π(t).
;;
;; TABLES is the number of the memory that holds the tables up to y. All else is in memory 0.
(@include "foundation/wasm/vectors.wat")
(@include "foundation/wasm/bits.wat")
(@include "foundation/arithmetic/division.wat")
(@include "foundation/sieve/u16_compactions.wat")
(@include "foundation/sieve/transpose.wat")
(@include "engines/counting/tables.wat")
(@include "engines/counting/leaves.wat")
(@include "engines/counting/phi0.wat")
(@include "engines/counting/sigma.wat")
(@include "engines/counting/ac.wat")
(@include "engines/counting/b.wat")
(@include "engines/counting/d_sieve.wat")
(@include "engines/counting/d.wat")
(@include "engines/counting/weights.wat")
