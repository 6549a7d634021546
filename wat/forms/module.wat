;; Sieves the values of a form with primes below 2^49.
(module
  (import "env" "memory" (memory 1))
  (@repeat WIDE 0 1 (@include "forms/kernels.wat")))
