;; The self-initialising quadratic sieve, in the letters of docs/factoring.md. The factor base is held in parallel
;; arrays of i32, and a prime of it is named by its byte offset into them.
(module
  (import "env" "memory" (memory {QUADRATIC_END / 65536 + 1}))
  (@include "foundation/wasm/vectors.wat")
  (@include "foundation/arithmetic/tonelli_shanks.wat")
  (@include "foundation/arithmetic/vector_residues.wat")
  (@include "foundation/arithmetic/running_product.wat")
  (@include "engines/factoring/quadratic/factor_base.wat")
  (@include "engines/factoring/quadratic/long_integers.wat")
  (@include "engines/factoring/quadratic/roots.wat")
  (@include "engines/factoring/quadratic/sieve.wat")
  (@include "engines/factoring/quadratic/candidates.wat")
  (@include "engines/factoring/quadratic/filter.wat")
  (@include "engines/factoring/quadratic/matrix.wat")
  (@include "engines/factoring/quadratic/elimination.wat")
  (@include "engines/factoring/quadratic/lanczos.wat")
  (@include "engines/factoring/quadratic/square_root.wat"))
