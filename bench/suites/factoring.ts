/** Factoring in front of the quadratic sieve, beside GNU factor and PARI; and ranges with and without circles. */

import { ascending, lineFor, primeOfBits, primeOfDigits, productOf } from "../../tests/support/composites.ts";
import { Random } from "../../tests/support/random.ts";
import { known } from "../answers.ts";
import { executable } from "../executable.ts";
import { findPeer } from "../peers.ts";
import { denoScript, type Program } from "../process.ts";
import { exact, pari } from "../programs.ts";
import type { Row } from "../suite.ts";

/** Each case is the primes of a number. */
export function drawCases(count: number, draw: (random: Random) => bigint[]): bigint[][] {
  const random = new Random(count);
  return Array.from({ length: count }, () => ascending(draw(random)));
}

export function ourFactoring(cases: bigint[][], threads: number = 1): Program {
  const input = cases.map((primes) => `${productOf(primes)}\n`).join("");
  return { ...executable(`factor -t ${threads}`, cases.map(lineFor).join("\n")), input };
}

export function pariFactoring(cases: bigint[][]): Program[] {
  const answer = cases.map((primes) => `[${primes.join(", ")}]`).join("\n");
  return pari(`foreach([${cases.map(productOf)}], n, print(factorint(n)[,1]~))`, answer);
}

/** `count` numbers from `start` on. */
function rangeOf(start: string, count: string): { first: bigint; last: bigint; bytes: number } {
  const first = exact(start);
  const bytes = Number(known(`bytes of the factors of ${count} at ${start}`));
  return { first, last: first + exact(count) - 1n, bytes };
}

function fromSeq(argv: string[], start: string, count: string): Program {
  const { first, last, bytes } = rangeOf(start, count);
  return { argv: ["sh", "-c", `seq ${first} ${last} | "$@"`, "sh", ...argv], bytes };
}

export function factoringRows(full: boolean): Row[] {
  const factor = Deno.build.os === "windows" ? undefined : findPeer("FACTOR");
  const gnu = (start: string, count: string): Program[] => factor ? [fromSeq([factor], start, count)] : [];
  const range = (start: string, count: string, rounds: number): Row => {
    const { first, last, bytes } = rangeOf(start, count);
    const ours = { ...executable(`factor --range ${first} ${last} -t 1`), bytes };
    return { work: `--range, ${count} numbers at ${start}`, ours, peers: gnu(start, count), target: 0.06, rounds };
  };
  const listed = (work: string, cases: bigint[][], target: number): Row => (
    { work, ours: ourFactoring(cases), peers: pariFactoring(cases), target, rounds: 3 }
  );
  return [
    {
      work: "seq 2 10000000 into factor",
      ours: factor ? fromSeq(executable("factor -t 1").argv, "2", "9999999") : undefined,
      peers: gnu("2", "9999999"),
      target: 0.8,
    },
    range("1e15", "1e6", 3),
    ...full ? [range("1e12", "1e7", 1), { ...range("1e18", "1e7", 1), isSlow: true }] : [],
    listed(
      "10,000 products of two 32-bit primes",
      drawCases(1e4, (random) => [32, 32].map((bits) => primeOfBits(random, bits))),
      0.4,
    ),
    listed(
      "20 of 100 digits, with a factor of 16 or 17",
      drawCases(20, (random) => random.pick([16, 84], [17, 83]).map((digits: number) => primeOfDigits(random, digits))),
      0.75,
    ),
  ];
}

/** Without circles, every pair is visited in each segment. */
export function rangeRows(full: boolean): Row[] {
  const ranges = [["1e15", "3e6"], ["1e18", "3e6"], ...full ? [["1e15", "3e7"], ["1e18", "1e7"], ["1e18", "5e7"]] : []];
  return ranges.map(([start, count]) => {
    const [ours, peer] = [true, false].map((circles) => ({
      argv: denoScript("factor_range.ts", [exact(start), exact(count), circles].map(String)),
    }));
    return { work: `${count} numbers at ${start}`, ours, peers: [peer], agree: true, rounds: 1 };
  });
}
