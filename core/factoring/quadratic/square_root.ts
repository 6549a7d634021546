/** From a dependency to a congruence of squares. */

import type { Steps } from "../../wasm/machine.ts";
import type { Handle, Relations } from "./relations.ts";

const RELATIONS_AT_ONCE = 2 ** 12;

/** X and Z with X² ≡ Z² (mod N): the product of the relations' Y, and the root of the product of their values. */
export function* congruenceOf(relations: Relations, handles: Handle[]): Steps<[bigint, bigint]> {
  const { n, primes } = relations.base, isOdd = new Uint8Array(primes.length + 2), unpaired = new Set<number>();
  // Primes are gathered in a double for as long as it is exact.
  let x = 1n, z = 1n, gathered = 1;
  function take(prime: number): void {
    if (Math.abs(gathered * prime) >= 2 ** 53) [z, gathered] = [z * BigInt(gathered) % n, 1];
    gathered *= prime;
  }
  for (let index = 0; index < handles.length; index++) {
    const handle = handles[index], rows = relations.rowsOf(handle);
    x = x * relations.yOf(handle) % n;
    for (let i = 0; i < rows.length; i++) if ((isOdd[rows[i]] ^= 1) === 0) take(relations.factorOf(rows[i]));
    for (let end = 0; end < 2; end++) {
      const large = relations.largeOf(handle, end);
      if (unpaired.delete(large)) take(large);
      else unpaired.add(large);
    }
    if (index % RELATIONS_AT_ONCE === 0) yield 0;
  }
  z = z * BigInt(gathered) % n;
  if ((x * x - z * z) % n !== 0n) throw new Error(`Internal fault: a dependency gives no congruence modulo ${n}`);
  return [x, z];
}
