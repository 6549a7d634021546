/** The suites that time short jobs, and small calls to the library. */

import { known } from "../answers.ts";
import { executable } from "../executable.ts";
import { denoScript, type Program } from "../process.ts";
import { answerOf, baselineExecutable, sievingLine, theirCount } from "../programs.ts";
import type { Row } from "../suite.ts";
import { newestCount } from "./counting.ts";
import { around } from "./heights.ts";

/** The executable beside its native peers, or beside an empty Deno script where it does next to no work. */
export function startUpRows(full: boolean): Row[] {
  const row = (line: string, answer: string, peers: Program[], target: number): Row => (
    {
      work: line,
      ours: executable(line, answer),
      peers,
      beside: baselineExecutable(line, answer)[0],
      target,
      rounds: 41,
    }
  );
  const sieved = (height: string, threads: number, target: number): Row => {
    const count = { ...around(height), threads };
    const work = `2^30 around ${height}${threads > 1 ? `, ${threads} threads` : ""}`;
    return { ...row(sievingLine(count), answerOf(count), theirCount(count), target), work, rounds: 21 };
  };
  const empty = [{ argv: denoScript("empty.ts", []), answer: "" }];
  return [
    row("count 1e6", known("0 +1e6"), empty, 1.25),
    row("factor 600851475143", "600851475143: 71 839 1471 6857", empty, 1.25),
    row("isprime 97", "97: prime", empty, 1.25),
    row("count 1e13", known("0 +1e13"), newestCount("1e13"), 1.3),
    ...full ? [sieved("1e12", 1, 0.95), sieved("1e12", 2, 1.15), sieved("1e15", 1, 0.9), sieved("1e15", 2, 1)] : [],
  ];
}
export function smallCallsRows(full: boolean): Row[] {
  const row = (call: string, limit: string, target: number): Row => {
    const calls = Math.ceil((full ? 3e7 : 1e7) / Number(limit));
    const answer = known(`0 +${limit}`);
    const [ours, peer] = [call, "plain"].map((how) => ({
      argv: denoScript("small_calls.ts", [how, limit, `${calls}`]),
      answer,
      timesItself: true,
    }));
    return { work: `${call} to ${limit}, ${calls} times`, ours, peers: [peer], target, rounds: 3 };
  };
  return [
    ...["countPrimes", "nthPrime", "primes"].map((call) => row(call, "3000", 5)),
    ...["1e4", "1e5", "1e6", "3e6", "1e7", "1e8"].map((limit) => row("primeArray", limit, 1)),
  ];
}
export function generalRows(full: boolean): Row[] {
  return [["bits", full ? 30 : 28] as const, ["weights", full ? 28 : 26] as const].map(([action, log]) => {
    const answer = known(`checksum of 2^${log} ${action}`);
    const [ours, peer] = ["library", "plain"].map((how) => ({
      argv: denoScript("general_sieve.ts", [action, how, String(2 ** log)]),
      answer,
    }));
    return { work: `2^${log} ${action}`, ours, peers: [peer], rounds: 3 };
  });
}
