;; The quadratic sieve. A prime of the base is named by its byte offset into the arrays.
(module
  (import "env" "memory" (memory {QUADRATIC_END / 65536 + 1}))
  (@include "wasm/vectors.wat")
  (@include "factoring/quadratic/base.wat")
  (@include "factoring/quadratic/longs.wat")
  (@include "factoring/quadratic/roots.wat")
  (@include "factoring/quadratic/sieve.wat")
  (@include "factoring/quadratic/candidates.wat")
  (@include "factoring/quadratic/filter.wat")
  (@include "factoring/quadratic/matrix.wat")
  (@include "factoring/quadratic/elimination.wat")
  (@include "factoring/quadratic/lanczos.wat")
  (@include "factoring/quadratic/square_root.wat"))
