/**
 * Classes, sums and tables on one thread: by a formula beside the specialists, and by the sieve beside a plain count.
 */

import { known } from "../answers.ts";
import { executable } from "../executable.ts";
import type { Program } from "../process.ts";
import { exact, peer } from "../programs.ts";
import type { Row } from "../suite.ts";

/** The sum of one field of every line. */
function columnSum(field: number): Program["digest"] {
  return (output) => `${output.split("\n").reduce((sum, line) => sum + BigInt(line.split(" ")[field]), 0n)}`;
}

/** The classes must add up to the plain count. */
function classRow(x: string, modulus: number, target: number): Row {
  const line = `count ${x} --mod ${modulus}`;
  const answer = known(`0 +${x}`);
  const ours = { ...executable(`${line} -t 1`, answer), digest: columnSum(1) };
  return { work: `${line}, over count ${x}`, ours, peers: [executable(`count ${x} -t 1`, answer)], target };
}

export function sumRows(full: boolean): Row[] {
  const row = (line: string, name: string, peers: Program[], target: number, rounds?: number): Row => (
    { work: `${line}, over ${name}`, ours: executable(`${line} -t 1`), peers, target, agree: true, rounds }
  );
  const short = full ? "1e13" : "1e12";
  const perl = peer("MPU", ["-MMath::Prime::Util=sum_primes", "-le", `print sum_primes(${exact(short)})`]);
  const digest = (output: string): string => /= (-?\d+)/.exec(output)?.[1] ?? output;
  const hurst = peer("MERTENS", [`${exact("1e13")}`], { env: { OMP_NUM_THREADS: "1" }, digest });
  return [
    classRow("1e15", 4, 4),
    classRow("1e14", 30, 16),
    row("sum 1e15", "primesum", peer("PRIMESUM", ["1e15", "-t1"]), 1),
    row(`sum ${short}`, "Math::Prime::Util", perl, 0.1, 1),
    row("mertens 1e13", "Hurst's mertens", hurst, 1.5),
  ];
}

export function onePassRows(): Row[] {
  const count = known("0 +1e10");
  const sieved = (line: string, answer: string): Program => executable(`${line} --method sieve -t 1`, answer);
  const row = (work: string, target: number, answer: string, digest?: Program["digest"]): Row => (
    { work, ours: { ...sieved(work, answer), digest }, peers: [sieved("count 1e10", count)], target }
  );
  return [
    row("count 1e10 --step 1e6", 1.15, count, (output) => output.slice(output.lastIndexOf(" ") + 1)),
    row("count 1e10 --mod 4", 2.5, count, columnSum(1)),
    row("count 1e10 --mod 1000", 2.5, count, columnSum(1)),
    row("sum 1e10", 2, known("sum 1e10")),
    row("sum 1e10 --of reciprocal", 3, known("reciprocals 1e10")),
    row("sum 1e10 --of log", 3, known("logarithms 1e10")),
    row("gaps 1e10 --histogram", 3, `${BigInt(count) - 1n}`, columnSum(1)),
  ];
}
