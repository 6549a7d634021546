;; The sieve of Eratosthenes. In every bit table, 1 means sieved out.
(module
  ;; V8 omits the bounds check for a constant address that the least size of the memory covers.
  (import "env" "memory" (memory {SEGMENT / 65536 + 1}))
  (@include "foundation/wasm/vectors.wat")
  (@include "foundation/wasm/bits.wat")
  (@include "foundation/arithmetic/division.wat")
  (@include "foundation/arithmetic/vector_residues.wat")
  (export "inverse" (func $inverse))
  (@include "sieve/bits.wat")
  (@include "sieve/offsets.wat")
  (@include "sieve/long_origins.wat")
  (@include "sieve/masks.wat")
  (@include "sieve/stripes.wat")
  (@let TABLE {0} (@include "sieve/marks.wat"))
  (@include "sieve/actions.wat")
  (@include "sieve/buckets.wat")
  (@include "sieve/large_primes.wat")
  ;; Action 0 sets a bit. Action 1 adds a weight to a byte.
  (@repeat ACTION 0 2
    (@include "sieve/gk_procedures.wat")
    (@include "sieve/circles.wat"))
  (@include "sieve/streamed_primes.wat")
  (@include "sieve/runners.wat")
  (@include "sieve/bins.wat")
  (@include "sieve/transpose.wat")
  (@include "sieve/gather.wat"))
