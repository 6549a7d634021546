;; The sieve of Eratosthenes. In every bit table, 1 means sieved out.
(module
  ;; V8 omits the bounds check for a constant address that the least size of the memory covers.
  (import "env" "memory" (memory {SEGMENT / 65536 + 1}))
  (@include "foundation/wasm/vectors.wat")
  (@include "foundation/wasm/bits.wat")
  (@include "foundation/arithmetic/division.wat")
  (@include "foundation/arithmetic/vector_residues.wat")
  (export "inverse" (func $inverse))
  (@include "foundation/sieve/bits.wat")
  (@include "foundation/sieve/offsets.wat")
  (@include "foundation/sieve/long_origins.wat")
  (@include "foundation/sieve/masks.wat")
  (@include "foundation/sieve/stripes.wat")
  (@let TABLE {0} (@include "foundation/sieve/marks.wat"))
  (@include "foundation/sieve/actions.wat")
  (@include "foundation/sieve/buckets.wat")
  (@include "foundation/sieve/large_primes.wat")
  ;; Action 0 sets a bit. Action 1 adds a weight to a byte.
  (@repeat ACTION 0 2
    (@include "foundation/sieve/gk_procedures.wat")
    (@include "foundation/sieve/circles.wat"))
  (@include "foundation/sieve/streamed_primes.wat")
  (@include "foundation/sieve/runners.wat")
  (@include "foundation/sieve/bins.wat")
  (@include "foundation/sieve/transpose.wat")
  (@include "foundation/sieve/gather.wat"))
