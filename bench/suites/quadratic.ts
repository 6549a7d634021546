/** The quadratic sieve beside PARI and yafu: the rows, their chart, and the tables of its stages and of its circles. */

import { productOf, semiprime } from "../../tests/support/composites.ts";
import type { Chart } from "../chart.ts";
import { denoScript, type Program, time } from "../process.ts";
import { peer } from "../programs.ts";
import { figure, mebibytes, startTable } from "../report.ts";
import type { Row } from "../suite.ts";
import { drawCases, ourFactoring, pariFactoring } from "./factoring.ts";

/** The digits of a row's numbers, how many they are, and its rounds. */
const SIZES = [[40, 100, 5], [50, 20, 5], [60, 5, 3], [70, 3, 1], [80, 3, 1]];

function casesOf(digits: number, count: number): bigint[][] {
  return drawCases(count, (random) => semiprime(random, digits));
}

function nameOf([digits, count]: number[]): string {
  return `${count} of ${digits} digits`;
}

/** Its sieve alone, with no curves before it. */
function yafuSieve(cases: bigint[][]): Program | undefined {
  const input = cases.map((primes) => `siqs(${productOf(primes)})\n`).join("");
  return peer("YAFU", ["-threads", "1"], { input, mentions: cases.flat().map(String), litters: true })[0];
}

export function quadraticRows(full: boolean): Row[] {
  return SIZES.slice(0, full ? undefined : 3).map(([digits, count, rounds]) => {
    const cases = casesOf(digits, count);
    const beside = digits >= 60 ? yafuSieve(cases) : undefined;
    return {
      work: nameOf([digits, count]),
      ours: ourFactoring(cases),
      peers: pariFactoring(cases),
      beside,
      target: 0.6,
      rounds,
      isSlow: digits >= 80,
    };
  });
}

export function digitsChart(seconds: Map<string, (number | undefined)[]>): Chart {
  const series = ["circlesieve", "PARI/GP", "yafu"].map((name, program) => ({
    name,
    points: SIZES.flatMap((size): [number, number][] => {
      const all = seconds.get(nameOf(size))?.[program];
      return all ? [[size[0], all / size[1]]] : [];
    }),
  }));
  return {
    title: "Time to split a balanced semiprime, on one thread (lower is better)",
    axis: "digits",
    ticks: series[0].points.map(([digits]) => [digits, String(digits)]),
    series: series.filter(({ points }) => points.length > 0),
  };
}

export function threadRows(full: boolean): Row[] {
  const digits = full ? 70 : 60;
  const [ours, peer] = [2, 1].map((threads) => ourFactoring(casesOf(digits, 1), threads));
  return [{ work: nameOf([digits, 1]), ours, peers: [peer], target: full ? 0.58 : undefined }];
}

export async function stageTables(full: boolean): Promise<void> {
  const names = ["curves", "families", "roots", "dense", "sparse", "candidates", "cofactors", "matrix", "other"];
  const printShares = startTable("One thread: each stage's percent", [
    ["Digits", 6],
    ["Seconds", 7],
    ["MiB", 4],
    ...names.map((name): [string, number] => [name, name.length]),
  ]);
  for (const [digits, count] of [[40, 50], [50, 10], [60, 2], ...full ? [[70, 1], [80, 1]] : []]) {
    const run = await time({ argv: denoScript("siqs_stages.ts", casesOf(digits, count).map(productOf).map(String)) });
    const shares = JSON.parse(run.output);
    const cells = names.map((name) => figure(100 * shares[name], 0));
    printShares([String(digits), figure(run.seconds / count), mebibytes(run.peak), ...cells]);
  }

  const columns = ["Digits", "Pairs", "Direct", "Filling circles", "Turning them", "Ratio", "Whole polynomial"];
  const print = startTable(
    "The primes above 2^15, microseconds for a polynomial",
    columns.map((name) => [name, name.length]),
  );
  for (const digits of [60, 70, 80]) {
    const run = await time({ argv: denoScript("circles_in_siqs.ts", [String(productOf(casesOf(digits, 1)[0]))]) });
    const { pairs, direct, filling, turning, whole } = JSON.parse(run.output);
    const times = [direct, filling, turning, (filling + turning) / direct, whole].map((value) => figure(value, 1));
    print([String(digits), String(pairs), ...times]);
  }
}
