;; Combinatorial counting for a thread that has its own tables.
(module
  (import "env" "memory" (memory {HARD_BITS / 65536 + 2}))
  (@let TABLES {0} (@include "engines/counting/terms.wat"))
  (@include "engines/counting/small_count.wat"))
