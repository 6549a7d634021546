;; The sieve for the values of a form, in the words of docs/forms.md. WIDE is 1 for primes from 2^49 up.
(@include "foundation/wasm/bits.wat")
(@include "foundation/arithmetic/tonelli_shanks.wat")
(@include "engines/search/residues.wat")
(@include "engines/search/strikes.wat")
(@include "engines/search/roots.wat")
(@include "engines/search/logarithms.wat")
(@include "engines/search/families.wat")
