;; Products by transform, with multiply-adds. Nothing relies on how often those round.
(module
  (import "env" "memory" (memory 1))
  (@let FUSED {1} (@include "foundation/arithmetic/long/transform/kernels.wat")))
