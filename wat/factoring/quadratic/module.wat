;; The self-initialising quadratic sieve, in the letters of docs/factoring.md. The factor base is held in parallel
;; arrays of i32, and a prime of it is named by its byte offset into them.
(module
  (import "env" "memory" (memory {QUADRATIC_END / 65536 + 1}))
  (@include "wasm/vectors.wat")
  (@include "arithmetic/tonelli_shanks.wat")
  (@include "arithmetic/vector_residues.wat")
  (@include "arithmetic/running_product.wat")
  (@include "factoring/quadratic/factor_base.wat")
  (@include "factoring/quadratic/long_integers.wat")
  (@include "factoring/quadratic/roots.wat")
  (@include "factoring/quadratic/sieve.wat")
  (@include "factoring/quadratic/candidates.wat")
  (@include "factoring/quadratic/filter.wat")
  (@include "factoring/quadratic/matrix.wat")
  (@include "factoring/quadratic/elimination.wat")
  (@include "factoring/quadratic/lanczos.wat")
  (@include "factoring/quadratic/square_root.wat"))
