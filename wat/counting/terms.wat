;; Combinatorial counting, in the letters of docs/counting.md. Here the primes are numbered from 0, so the level i
;; is that of p_b with b = i + 1, and the primes in (s, t] are those from π(s) up to, and without, π(t).
;;
;; TABLES is the number of the memory that holds the tables up to y. All else is in memory 0.
(@include "wasm/vectors.wat")
(@include "wasm/bits.wat")
(@include "arithmetic/division.wat")
(@include "sieve/u16_compactions.wat")
(@include "sieve/transpose.wat")
(@include "counting/tables.wat")
(@include "counting/leaves.wat")
(@include "counting/phi0.wat")
(@include "counting/sigma.wat")
(@include "counting/ac.wat")
(@include "counting/b.wat")
(@include "counting/d_sieve.wat")
(@include "counting/d.wat")
(@include "counting/weights.wat")
