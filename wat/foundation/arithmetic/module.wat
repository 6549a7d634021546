;; The primality tests for numbers below 2^128.
(module
  (import "env" "memory" (memory 1))
  (@include "foundation/wasm/bits.wat")
  (@include "foundation/arithmetic/division.wat")
  (@repeat LIMBS {MIN_LIMBS} {MAX_LIMBS + 1}
    (@include "foundation/arithmetic/montgomery128.wat")
    (@include "foundation/arithmetic/probable_prime.wat"))
  (@include "foundation/arithmetic/primality.wat"))
