;; Combinatorial counting for a thread that has its own tables.
(module
  (import "env" "memory" (memory {HARD_BITS / 65536 + 2}))
  (@repeat TABLES 0 1 (@include "counting/terms.wat"))
  (@include "counting/small_count.wat"))
