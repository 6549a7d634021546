;; Products by transform, for a host without relaxed SIMD.
(module
  (import "env" "memory" (memory 1))
  (@let FUSED {0} (@include "foundation/arithmetic/long/transform/kernels.wat")))
