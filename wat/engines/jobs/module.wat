;; The kernels that read sieved planes: for lists of primes, the table of odd numbers, gaps, and Goldbach's conjecture.
(module
  (import "env" "memory" (memory 1))
  (@include "foundation/wasm/vectors.wat")
  (@include "foundation/wasm/bits.wat")
  (@include "foundation/wasm/digits.wat")
  (@include "foundation/sieve/transpose.wat")
  (@include "foundation/sieve/u16_compactions.wat")
  (@include "engines/jobs/format.wat")
  (@include "engines/jobs/dense_list.wat")
  (@include "engines/jobs/weave.wat")
  (@include "engines/jobs/histogram.wat")
  (@include "engines/jobs/gaps.wat")
  (@include "engines/jobs/goldbach.wat"))
