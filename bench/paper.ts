/** The paper's table: 2^30 numbers around each height, beside primesieve and the ablations. */

import type { Overrides } from "../core/sieve/plan/plan.ts";
import type { Series } from "./chart.ts";
import { quickest, ratioOf, seconds } from "./compare.ts";
import type { Profile } from "./engine.ts";
import { alternate, time } from "./process.ts";
import { answerOf, type Count, engineCount, ourCount, theirCount } from "./programs.ts";
import { figure, mebibytes, startTable } from "./report.ts";

export const HEIGHTS: string[] = [12, 13, 14, 15, 16, 17, 18].flatMap((e) => [1, 2, 5].map((m) => `${m}e${e}`)).slice(
  0,
  -1,
);

/** The paper keeps its whole base. Ours keep 400 MiB of it, and stream the rest as the planner would. */
const PAPER: Overrides = { wheelPrime: 2, resident: 2 ** 28, method: "sieve" };
const ABLATIONS: Record<string, Overrides> = {
  "odd-only, circles": { ...PAPER, circles: true },
  "odd-only, no circles": { ...PAPER, circles: false },
};
const KERNELS = ["base", "offsets", "masks", "stripes", "g_k", "circles", "runners", "count", "other"];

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

/** Prints the table, and returns the chart's lines. The quick benchmark compares at every third decade only. */
export async function paperTable(full: boolean): Promise<Series[]> {
  const names = ["circlesieve", "primesieve", ...Object.keys(ABLATIONS)];
  const series = names.map((name): Series => ({ name, points: [] })), profiles: [string, Profile][] = [];
  // deno-fmt-ignore
  const print = startTable("2^30 numbers around each height, one thread, seconds", [
    ["Around", 6], ["Set-up", 6], ["Sieving", 7], ["MiB", 4], ["Process", 7], ["primesieve", 10], ["Ratio", 5],
    ...Object.keys(ABLATIONS).map((name): [string, number] => [name, name.length]),
  ]);
  for (const height of HEIGHTS) {
    const count = around(height), own = await profile(count, {}), sparse = /^1e(12|15|18)/.test(height);
    const ablated = sparse || (full && height[0] === "1") ? Object.values(ABLATIONS) : [];
    const peers = theirCount(count).slice(full || sparse ? 0 : 1), rounds = full ? 3 : 1;
    const [ours, ...others] = await alternate([ourCount(count), ...peers], rounds);
    const peer = quickest(others),
      ablations = await alternate(ablated.map((overrides) => engineCount(count, overrides)), rounds);
    const times = [ours, peer, ablations[0], ablations[1]].map((timings) => timings && seconds(timings));
    times.forEach((value, index) => value && series[index].points.push([Number(height), value]));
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
    "1e15, odd-only, circles",
    await profile(around("1e15"), ABLATIONS["odd-only, circles"]),
  ]]);
  return series.filter(({ points }) => points.length > 0);
}
