;; The readers of sieved planes.
(module
  (import "env" "memory" (memory 1))
  (@include "wasm/bits.wat")
  (@include "jobs/format.wat")
  (@include "jobs/gaps.wat")
  (@include "jobs/goldbach.wat"))
