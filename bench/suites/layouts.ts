/**
 * The paper's claim: 2^30 numbers at each decade, with the whole base in circles and without; and each kernel's share.
 */

import type { Overrides } from "../../core/foundation/sieve/plan/request.ts";
import type { Chart, Series } from "../chart.ts";
import { seconds } from "../compare.ts";
import { alternate, type Program, time } from "../process.ts";
import { answerOf, type Count, engineCount, ourCount } from "../programs.ts";
import { figure, startTable } from "../report.ts";
import type { Profile } from "../scripts/one_block.ts";
import { isAsked, type Request, type Suite } from "../suite.ts";
import { around, heightChart, HEIGHTS } from "./heights.ts";

const ODD_ONLY: Overrides = { wheelPrime: 2, whole: true, circles: true };
/**
 * The whole base is resident in all three. Without circles that ends at 2^29, so the last has the decades up to 1e17.
 */
const PROGRAMS: Record<string, (count: Count) => Program | undefined> = {
  "circles, wheel": (count) => ourCount(count, " --method circles"),
  "circles, odd-only": (count) => engineCount(count, ODD_ONLY),
  "no circles, odd-only": (count) =>
    /^1e1[2-7]/.test(count.start) ? engineCount(count, { ...ODD_ONLY, circles: false }) : undefined,
};
const KERNELS = ["base", "offsets", "fill", "masks", "stripes", "g_k", "circles", "runners", "count", "other"];

async function profile(count: Count, overrides: Overrides): Promise<Profile> {
  const result: Profile = JSON.parse((await time(engineCount(count, overrides, true))).output);
  if (result.count !== answerOf(count)) throw new Error(`The count from ${count.start} is wrong: ${result.count}`);
  return result;
}

async function profileCircles(): Promise<[string, Profile][]> {
  const profiles: [string, Profile][] = [];
  for (const height of ["1e15", "1e18"]) {
    profiles.push([`${height}, circles`, await profile(around(height), { whole: true, circles: true })]);
  }
  return profiles;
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

const TITLE = "The paper's claim: seconds on one thread, with circles and without";

/** The quick benchmark takes every third decade. */
function decades(full: boolean): string[] {
  return HEIGHTS.filter((height) => (full ? /^1e/ : /^1e(12|15|18)/).test(height));
}

async function run(request: Request): Promise<Chart> {
  const { full, only } = request;
  const names = ["default plan", ...Object.keys(PROGRAMS)];
  const series = names.map((name): Series => ({ name, points: [] }));
  const profiles: [string, Profile][] = [];
  const print = startTable(TITLE, [
    ["Around", 6],
    ...names.map((name): [string, number] => [name, name.length]),
  ]);
  for (const height of decades(full).filter((height) => isAsked(request, height))) {
    const count = around(height);
    const layouts = Object.values(PROGRAMS).flatMap((layout) => layout(count) ?? []);
    const times = (await alternate([ourCount(count), ...layouts], full ? 3 : 1)).map(seconds);
    times.forEach((time, index) => series[index].points.push([Math.log10(Number(height)), time]));
    print([height, ...names.map((_, index) => figure(times[index]))]);
    if (!only && decades(false).includes(height)) profiles.push([height, await profile(count, {})]);
  }
  if (!only) printShares([...profiles, ...await profileCircles()]);
  return heightChart("Time to count among 2^30 numbers on one thread, by layout (lower is better)", series);
}

export const LAYOUTS: Suite = { title: TITLE, seconds: [20, 90], names: decades, run };
