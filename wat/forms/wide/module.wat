;; Sieves the values of a form with primes below 2^62.
(module
  (import "env" "memory" (memory 1))
  (@repeat WIDE 1 2 (@include "forms/kernels.wat")))
