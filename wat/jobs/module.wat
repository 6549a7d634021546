;; The kernels that read sieved planes: for lists of primes, the table of odd numbers, gaps, and Goldbach's conjecture.
(module
  (import "env" "memory" (memory 1))
  (@include "wasm/vectors.wat")
  (@include "wasm/bits.wat")
  (@include "wasm/digits.wat")
  (@include "sieve/transpose.wat")
  (@include "sieve/u16_compactions.wat")
  (@include "jobs/format.wat")
  (@include "jobs/dense_list.wat")
  (@include "jobs/weave.wat")
  (@include "jobs/histogram.wat")
  (@include "jobs/gaps.wat")
  (@include "jobs/goldbach.wat"))
