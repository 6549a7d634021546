import { known } from "../answers.ts";
import type { Row } from "../group.ts";
import { denoScript } from "../process.ts";
import { circlesieve, executable } from "../programs.ts";

/** The groups that time start-up, and small calls to the library. */
export function startUpRows(): Row[] {
  const peers = [{ argv: denoScript("empty.ts", []), answer: "" }];
  const answer = known("0 +1e6");
  const next = known("next 1e38");
  return [
    { work: "count 1e6, executable", ours: executable("count 1e6", answer), peers, target: 2.2, rounds: 41 },
    { work: "count 1e6, from source", ours: circlesieve("count 1e6", answer), peers, target: 2.2, rounds: 41 },
    { work: "next 1e38, from source", ours: circlesieve("next 1e38", next), peers, rounds: 41 },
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
