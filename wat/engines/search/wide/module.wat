;; Sieves the values of a form with primes below 2^62.
(module
  (import "env" "memory" (memory 1))
  (@let WIDE {1} (@include "engines/search/kernels.wat")))
