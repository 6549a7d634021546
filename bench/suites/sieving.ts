/** The suites that time the segmented sieve. The quick benchmark shortens the long rows, and sets those no target. */

import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { GAP_RECORDS, GOLDBACH_RECORDS, recordsUpTo } from "../../tests/support/published.ts";
import { known } from "../answers.ts";
import { executable } from "../executable.ts";
import { denoScript, type Program } from "../process.ts";
import {
  BASELINE,
  baselineCount,
  type Count,
  engineCount,
  ourCount,
  pariCount,
  primesieve,
  theirCount,
} from "../programs.ts";
import type { Row } from "../suite.ts";

function describe({ start, length, threads = 1, tuplet }: Count): string {
  const what = start === "0" ? `to ${length}` : `${length} at ${start}`;
  return `${tuplet ? `${tuplet}-tuplets` : "count"} ${what}${threads > 1 ? `, ${threads} threads` : ""}`;
}

function versus(count: Count, target: number | undefined, rounds?: number): Row {
  return { work: describe(count), ours: ourCount(count), peers: theirCount(count), target, rounds };
}
export function speedRows(full: boolean): Row[] {
  const row = (start: string, length: string, short: string, threads: number, target: number): Row =>
    versus({ start, length: full ? length : short, threads }, full || short === length ? target : undefined);
  const listed = full ? "1e10" : "3e8";
  const bytes = Number(known(`bytes of the list to ${listed}`));
  return [
    row("0", "1e11", "5e9", 1, 0.9),
    row("0", "1e11", "5e9", 2, 0.9),
    row("1e12", "1e10", "3e9", 1, 1),
    row("1e15", "1e10", "3e9", 1, 0.9),
    row("1e18", "2^30", "2^30", 1, 0.75),
    row("1e18", "2^30", "2^30", 2, 0.6),
    ...full ? [row("1e18", "1e10", "", 1, 0.75)] : [],
    row("1e19", "1e10", "3e8", 2, 0.6),
    {
      work: `list to ${listed} as text`,
      ours: { ...executable(`list ${listed} -t 1`), bytes },
      peers: primesieve([listed, "-t1", "-p"], { bytes }),
      target: full ? 0.5 : undefined,
    },
    ...(full ? ["1e10", "1e11"] : [listed]).map((stop): Row => {
      const [ours, peer] = [2, 1].map((t) => ({
        ...executable(`list ${stop} -t ${t}`),
        bytes: Number(known(`bytes of the list to ${stop}`)),
      }));
      return {
        work: `list to ${stop}, 2 threads over 1`,
        ours,
        peers: [peer],
        target: full ? 0.6 : undefined,
        rounds: stop === "1e11" ? 1 : 5,
        isSlow: stop === "1e11",
      };
    }),
    ...full ? [versus({ start: "0", length: "1e10" }, 1.5)] : [],
  ];
}
export function memoryRows(full: boolean): Row[] {
  const small = { start: "1e18", length: full ? "1e10" : "2^30", threads: 2 };
  const grid = (start: string): Row => {
    const count = { start, length: "1e10" };
    const peers = [16, 48, 128].map((size) => ourCount(count, ` --method sieve -m ${size}M`));
    return {
      work: `${describe(count)}, over the best of 16M, 48M, 128M`,
      ours: ourCount(count),
      peers: peers.slice(start > "1e16" ? 1 : 0),
      rounds: 3,
    };
  };
  const tenfold = (start: string): Row => ({
    work: `1e11 over 1e10 at ${start}`,
    ours: ourCount({ start, length: "1e11" }),
    peers: [ourCount({ start, length: "1e10" })],
    target: 11,
    rounds: start === "1e12" ? 3 : 1,
  });
  return [
    {
      work: `${describe(small)}, -m 64M`,
      ours: ourCount(small, " --method sieve -m 64M"),
      peers: [ourCount(small)],
      rounds: 1,
    },
    ...full ? ["1e13", "1e14", "1e15", "1e16", "1e17", "1e18"].map(grid) : [],
    ...full ? [tenfold("1e12"), tenfold("1e18")] : [],
  ];
}
export function circlesRows(full: boolean): Row[] {
  const row = (start: string, length: string, target?: number): Row => {
    const count = { start, length };
    return { ...versus(count, target, 3), ours: ourCount(count, " --method circles") };
  };
  const paper = row("1e18", "2^30", 1.5);
  return full
    ? [row("1e16", "3e10", 0.9), row("1e17", "3e10", 0.9), paper, { ...row("1e18", "1e10"), rounds: 1 }]
    : [paper];
}
export function wideRows(full: boolean): Row[] {
  const pari = (start: string): Row => {
    const count = { start, length: full ? "1e8" : "1e6" };
    return {
      work: `${describe(count)}, over PARI/GP`,
      ours: ourCount(count),
      peers: pariCount(count),
      target: full ? 1 / 3 : undefined,
      isSlow: true,
      rounds: 1,
    };
  };
  const alone = (start: string): Row => ({ ...versus({ start, length: "1e10", threads: 2 }, undefined, 1), peers: [] });
  const stretch = (start: string): Row => {
    const count = { start, length: "1e6" };
    const [ours, peer] = (["stream", "test"] as const).map((rest) => engineCount(count, { rest }));
    return { work: `${describe(count)}, sieved over tested`, isSlow: true, ours, peers: [peer], rounds: 1 };
  };
  const crossover = (length: string): Row => {
    const count = { start: "1e18", length };
    const peers = (["stream", "test"] as const).map((rest) => engineCount(count, { rest }));
    return { work: `${describe(count)}, over the better method`, ours: engineCount(count, {}), peers, target: 1.3 };
  };
  const narrow = versus({ start: "1e19", length: "1e6" }, 0.4);
  const rows = [{ ...narrow, work: `${narrow.work}, over primesieve` }, pari("1e20"), pari("1e30")];
  if (!full) return rows;
  const [below, above] = ["2^64-1-4e9", "2^64"].map((start) => ourCount({ start, length: "4e9" }));
  return [
    ...rows,
    ...["3e6", "6e6", "1e7", "2e7"].map(crossover),
    { work: "4e9 above 2^64 over 4e9 below", ours: above, peers: [below], target: 1.5, rounds: 3 },
    ...["1e20", "1e21"].flatMap((start) => [alone(start), stretch(start)]),
  ];
}
export function patternsRows(full: boolean): Row[] {
  const modular = `count ${full ? "1e15" : "1e13"} --mod 1000003 --residue 1`;
  const tuplet = (k: number, target: number): Row =>
    versus({ start: "0", length: full ? "1e11" : "5e9", tuplet: k }, full ? target : undefined, 1);
  const long = (start: string, length: string, k: number, target: number): Row => {
    const count = { start, length, tuplet: k };
    const work = `${describe(count)}, over the baseline`;
    return { work, ours: ourCount(count), peers: baselineCount(count), target: full ? target : undefined, rounds: 1 };
  };
  return [
    tuplet(2, 0.6),
    tuplet(4, 0.25),
    tuplet(6, 0.1),
    long("0", full ? "1e13" : "3e11", 8, 0.3),
    long("1e17", full ? "1e14" : "1e13", 12, 0.2),
    {
      work: modular,
      ours: executable(`${modular} -t 1`, known(modular)),
      peers: [],
      rounds: 3,
    },
  ];
}
export function jobsRows(full: boolean): Row[] {
  const length = full ? "1e10" : "3e9";
  const count = ourCount({ start: "0", length });
  const high = { start: "1e18", length: full ? "1e10" : "2^30" };
  const target = (limit: number) => full ? limit : undefined;
  const index = known(`0 +${length}`);
  const [listed, last] = full ? [1e8, known("prime 1e8")] : [1e7, known("prime 1e7")];
  const iterate = (how: string): Program => ({ argv: denoScript("iterate.ts", [how, String(listed)]), answer: last });
  const records = (command: string, published: string, stop: string): Program =>
    executable(`${command} ${stop} -t 1`, recordsUpTo(published, Number(stop)));
  return [
    {
      work: `nth ${index} over count`,
      ours: executable(`nth ${index} -t 1 --method sieve`, known(`prev ${length}`)),
      peers: [count],
      target: target(1.1),
    },
    {
      work: `gaps to ${length} over count`,
      ours: records("gaps", GAP_RECORDS, length),
      peers: [count],
      target: target(1.3),
    },
    {
      work: `goldbach ${high.length} at 1e18 over primesieve's count`,
      ours: executable(`goldbach 1e18 -d ${high.length} -t 1`),
      peers: theirCount(high),
      target: target(1.5),
      rounds: 3,
    },
    {
      work: `goldbach --no-records, 30 times as many numbers at 4e18, over the records`,
      ours: executable(`goldbach 4e18 -d 30*${high.length} -t 1 --no-records`),
      peers: [executable(`goldbach 4e18 -d ${high.length} -t 1`)],
      target: target(30 * 0.07),
      rounds: 3,
    },
    {
      work: `${listed} primes by primes() over primeChunks`,
      ours: iterate("primes"),
      peers: [iterate("chunks")],
      rounds: 3,
    },
    ...["primes", "await"].map((how): Row => {
      const ours = iterate(how);
      const earlier = BASELINE && pathToFileURL(join(BASELINE, "core/mod.ts")).href;
      const work = `${listed} primes by ${how === "await" ? "for await" : "for of"}, over the baseline`;
      return {
        work,
        ours,
        peers: earlier ? [{ ...ours, argv: [...ours.argv, earlier] }] : [],
        target: target(0.5),
        rounds: 1,
      };
    }),
    ...full
      ? [
        { work: "gap records to 1e11", ours: records("gaps", GAP_RECORDS, "1e11"), peers: [], rounds: 1 },
        { work: "Goldbach records to 1e11", ours: records("goldbach", GOLDBACH_RECORDS, "1e11"), peers: [], rounds: 1 },
      ]
      : [],
  ];
}
