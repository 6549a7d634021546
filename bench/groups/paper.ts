/** The paper's table: 2^30 numbers around each height, beside primesieve and the ablations. */

import type { Overrides } from "../../core/sieve/plan/request.ts";
import type { Chart, Series } from "../chart.ts";
import { quickest, ratioOf, seconds } from "../compare.ts";
import { alternate, type Program, time } from "../process.ts";
import { answerOf, type Count, engineCount, ourCount, theirCount } from "../programs.ts";
import { figure, mebibytes, startTable } from "../report.ts";
import type { Profile } from "../scripts/one_block.ts";

export const HEIGHTS: string[] = [12, 13, 14, 15, 16, 17, 18].flatMap((e) => [1, 2, 5].map((m) => `${m}e${e}`)).slice(
  0,
  -1,
);

const ODD_ONLY: Overrides = { wheelPrime: 2, whole: true, circles: true };
/** The whole base is resident in all three. Without circles that ends at 2^29, so the last has the decades up to 1e17. */
const LAYOUTS: Record<string, (count: Count) => Program | undefined> = {
  "circles, wheel": (count) => ourCount(count, " --method circles"),
  "circles, odd-only": (count) => engineCount(count, ODD_ONLY),
  "no circles, odd-only": (count) =>
    /^1e1[2-7]/.test(count.start) ? engineCount(count, { ...ODD_ONLY, circles: false }) : undefined,
};
const KERNELS = ["base", "offsets", "fill", "masks", "stripes", "g_k", "circles", "runners", "count", "other"];

export function around(height: string): Count {
  return { start: `${height}-2^29`, length: "2^30-1" };
}

async function profile(count: Count, overrides: Overrides): Promise<Profile> {
  const result: Profile = JSON.parse((await time(engineCount(count, overrides, true))).output);
  if (result.count !== answerOf(count)) throw new Error(`The count from ${count.start} is wrong: ${result.count}`);
  return result;
}

function printShares(profiles: [string, Profile][]): void {
  const print = startTable("Share of the time by kernel, %", [
    ["Around", 24],
    ...KERNELS.map((name): [string, number] => [name, 7]),
  ]);
  for (const [name, { groups, setUp, sieving }] of profiles) {
    print([name, ...KERNELS.map((kernel) => figure(100 * (groups[kernel] ?? 0) / (setUp + sieving), 0))]);
  }
}

/** Prints the table, and returns its chart. The quick benchmark compares at every third decade only. */
export async function paperTable(full: boolean): Promise<Chart> {
  const names = ["circlesieve", "primesieve", ...Object.keys(LAYOUTS)];
  const series = names.map((name): Series => ({ name, points: [] }));
  const profiles: [string, Profile][] = [];
  // deno-fmt-ignore
  const print = startTable("2^30 numbers around each height, one thread, seconds", [
    ["Around", 6], ["Set-up", 6], ["Sieving", 7], ["MiB", 4], ["Process", 7], ["primesieve", 10], ["Ratio", 5],
    ...Object.keys(LAYOUTS).map((name): [string, number] => [name, name.length]),
  ]);
  for (const height of HEIGHTS) {
    const count = around(height);
    const own = await profile(count, {});
    const sparse = /^1e(12|15|18)/.test(height);
    const layouts = Object.values(LAYOUTS).map((layout) => full || sparse ? layout(count) : undefined).filter((one) =>
      one !== undefined
    );
    const peers = theirCount(count).slice(full || sparse ? 0 : 1);
    const [ours, ...others] = await alternate([ourCount(count), ...layouts, ...peers], full ? 3 : 1);
    const peer = quickest(others.splice(layouts.length));
    const times = [ours, peer, others[0], others[1], others[2]].map((timings) => timings && seconds(timings));
    times.forEach((value, index) => value && series[index].points.push([Math.log10(Number(height)), value]));
    const [process, theirs, ...rest] = times.map((value) => figure(value));
    print([
      height,
      figure(own.setUp),
      figure(own.sieving),
      mebibytes(own.bytes),
      process,
      theirs,
      figure(ratioOf(ours, peer)),
      ...rest,
    ]);
    if (sparse) profiles.push([height, own]);
  }
  printShares([...profiles, [
    "1e18, circles, odd-only",
    await profile(around("1e18"), ODD_ONLY),
  ]]);
  return {
    title: "Time to count the primes among 2^30 numbers, on one thread (lower is better)",
    axis: "midpoint of the interval",
    ticks: [12, 13, 14, 15, 16, 17, 18].map((exponent) => [exponent, `1e${exponent}`]),
    series: series.filter(({ points }) => points.length > 0),
  };
}
