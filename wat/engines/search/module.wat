;; Sieves the values of a form with primes below 2^49.
(module
  (import "env" "memory" (memory 1))
  (@let WIDE {0} (@include "engines/search/kernels.wat")))
