/** Proofs of primality, beside PARI. */

import { provePrime } from "../../core/surface/api/proofs.ts";
import { primeOfDigits, primesOfDigits } from "../../tests/support/composites.ts";
import { Random } from "../../tests/support/random.ts";
import { executable } from "../executable.ts";
import { median } from "../process.ts";
import { pari } from "../programs.ts";
import { figure, startTable } from "../report.ts";
import type { Row } from "../suite.ts";

/** This many proofs of each length are not timed, since they compile the kernels and build the tables. */
const WARM_UP = 3;

function proofRow(count: number, digits: number, target: number): Row {
  const primes = primesOfDigits(new Random(digits), digits, count);
  return {
    work: `prove ${count} primes of ${digits} digits`,
    ours: { ...executable("isprime --prove -t 1"), input: `${primes.join("\n")}\n` },
    peers: pari(`foreach([${primes}], n, if(primecert(n), print(n, ": prime")))`),
    target,
    agree: true,
    rounds: 3,
  };
}

export function proofRows(full: boolean): Row[] {
  const mersenne = {
    work: "prove 2^44497 - 1",
    ours: executable("isprime --prove 2^44497-1 -t 1"),
    peers: pari('n = 2^44497 - 1; if(ispseudoprime(n), print(n, ": prime"))'),
    target: 0.8,
    agree: true,
    rounds: 3,
  };
  const long = primeOfDigits(new Random(1000), 1000);
  const longRow = {
    work: "prove 1000 digits on two threads",
    ours: executable(`prove ${long} -t 2`),
    peers: [],
    isSlow: true,
    rounds: 1,
  };
  return [proofRow(40, 100, 2), proofRow(5, 300, 2), proofRow(3, 500, 2.5), mersenne, ...full ? [longRow] : []];
}

/** Shows whether any rare prime stalls, by the spread of the times at each length. */
export async function spreadTable(full: boolean): Promise<void> {
  const count = full ? 100 : 20;
  const print = startTable(`Proofs of ${count} random primes of each length, in a warm process`, [
    ["Digits", 6],
    ["Median, ms", 10],
    ["Slowest, ms", 11],
    ["Ratio", 6],
  ]);
  for (const digits of [20, 50, 100, 150, 200]) {
    const times = [];
    for (const prime of primesOfDigits(new Random(digits + 1), digits, count + WARM_UP)) {
      const begun = performance.now();
      await provePrime(prime, { threads: 1 });
      times.push(performance.now() - begun);
    }
    const [middle, slowest] = [median(times.slice(WARM_UP)), Math.max(...times.slice(WARM_UP))];
    print([`${digits}`, figure(middle, 1), figure(slowest, 1), figure(slowest / middle, 1)]);
  }
}
