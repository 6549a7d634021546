;; The sieve for the values of a form, in the words of docs/forms.md. WIDE is 1 for primes from 2^49 up.
(@include "wasm/bits.wat")
(@include "arithmetic/tonelli_shanks.wat")
(@include "forms/residues.wat")
(@include "forms/strikes.wat")
(@include "forms/roots.wat")
(@include "forms/logarithms.wat")
