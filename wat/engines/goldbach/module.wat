;; The Goldbach cover: the kernels that make rows for its table, and those for a table in a thread's own memory.
(module
  (import "env" "memory" (memory {SEGMENT / 65536 + 1}))
  (@include "foundation/sieve/transpose.wat")
  (@include "engines/goldbach/rows.wat")
  (@let OWN {0} (@include "engines/goldbach/cover.wat")))
