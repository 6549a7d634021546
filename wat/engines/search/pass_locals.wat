;; The start of a pass over the lanes. V8 would load a global anew after every store.
(local $lane i32) (local $end i32) (local $primes i32) (local $reciprocals i32) (local $p i64)
(local.set $end (global.get $lanes))
(local.set $primes (global.get $primes))
(local.set $reciprocals (global.get $reciprocals))
