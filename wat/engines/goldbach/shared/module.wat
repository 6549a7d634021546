;; The Goldbach cover, for a table in a memory that threads share.
(module
  (import "shared" "table" (memory {SHARED_BYTES / 65536} {SHARED_BYTES / 65536} shared))
  (import "env" "memory" (memory {SEGMENT / 65536 + 1}))
  (@let OWN {1} (@include "engines/goldbach/cover.wat")))
