/** Tests and proofs by transform on one thread, over one modular power in PARI/GP. */

import { primeArray } from "../../core/mod.ts";
import { executable } from "../executable.ts";
import { exact, pari } from "../programs.ts";
import type { Row } from "../suite.ts";
import { unfused } from "./long_numbers.ts";

function row(work: string, number: string, flags: string, verdict: string, target: number, rounds: number): Row {
  const line = `isprime ${flags}${number} -t 1`;
  // A composite exits with 1.
  const check = { digest: (output: string) => output.replace(/.*: /, ""), answer: verdict, mayFail: true };
  const beside = unfused(line);
  return {
    work,
    ours: { ...executable(line), ...check },
    peers: pari(`n = ${number}; Mod(3, n)^(n - 1);`),
    beside: beside && { ...beside, ...check },
    target,
    rounds,
  };
}

function proofRow(number: string, target: number, rounds: number = 3): Row {
  return row(`prove ${number}`, number, "--prove ", "prime", target, rounds);
}

/** The first power of 7 with so many digits, plus the least even number that leaves it no factor below a million. */
function compositeRow(digits: number, rounds: number): Row {
  const power = `7^${Math.ceil((digits - 1) / Math.log10(7))}`;
  const value = 7n ** exact(power.slice(2));
  const residues = Array.from(primeArray(0, 1e6), (p) => [Number(p), Number(value % BigInt(p))]);
  let added = 2;
  while (residues.some(([p, rest]) => (rest + added) % p === 0)) added += 2;
  return row(`a composite of ${digits} digits`, `${power}+${added}`, "", "not prime", 0.7, rounds);
}

export function longTestRows(full: boolean): Row[] {
  return [
    proofRow("242206083*2^38880+1", 0.25),
    proofRow("242206083*2^38880-1", 0.35),
    ...full
      ? [{ ...proofRow("16869987339975*2^171960+1", 0.15, 1), isSlow: true }, proofRow("3*2^80190+1", 0.1, 1)]
      : [],
    compositeRow(5000, 5),
    ...full ? [compositeRow(20000, 1)] : [],
  ];
}
