;; The Goldbach cover, for a thread that has a table of its own.
(module
  (import "env" "memory" (memory {SEGMENT / 65536 + 1}))
  (@include "sieve/transpose.wat")
  (@repeat TABLE 0 1 (@include "goldbach/cover.wat")))
