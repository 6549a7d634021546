;; Primality below 2^128.
(module
  (import "env" "memory" (memory 1))
  (@include "wasm/bits.wat")
  (@include "arithmetic/division.wat")
  (@repeat LIMBS {MIN_LIMBS} {MAX_LIMBS + 1}
    (@include "arithmetic/montgomery.wat")
    (@include "arithmetic/probable.wat"))
  (@include "arithmetic/primality.wat"))
