;; The Goldbach cover, for threads that share one table in a second memory.
(module
  (import "env" "memory" (memory {SEGMENT / 65536 + 1}))
  (import "shared" "table" (memory 1 32768 shared))
  (@include "sieve/transpose.wat")
  (@repeat TABLE 1 2 (@include "goldbach/cover.wat")))
