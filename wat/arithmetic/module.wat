;; The primality tests for numbers below 2^128.
(module
  (import "env" "memory" (memory 1))
  (@include "wasm/bits.wat")
  (@include "arithmetic/division.wat")
  (@repeat LIMBS {MIN_LIMBS} {MAX_LIMBS + 1}
    (@include "arithmetic/montgomery128.wat")
    (@include "arithmetic/probable_prime.wat"))
  (@include "arithmetic/primality.wat"))
