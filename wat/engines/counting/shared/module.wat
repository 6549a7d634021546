;; Combinatorial counting for threads that share their tables, in a second memory.
(module
  (import "env" "memory" (memory {HARD_BITS / 65536 + 2}))
  (import "shared" "tables" (memory 1 {MAX_TABLE_PAGES} shared))
  (@let TABLES {1} (@include "engines/counting/terms.wat")))
