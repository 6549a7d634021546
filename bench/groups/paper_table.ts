/**
 * The paper's table: 2^30 numbers around each height, by the executable and by primesieve, on one thread and on two.
 */

import type { Chart, Series } from "../chart.ts";
import { quickest, ratioOf, seconds } from "../compare.ts";
import { executable, sievingLine } from "../executable.ts";
import { alternate } from "../process.ts";
import { answerOf, theirCount } from "../programs.ts";
import { figure, startTable } from "../report.ts";
import { around, heightChart, HEIGHTS } from "./heights.ts";

/** Prints the table, and returns its chart. The quick benchmark has one round, and gives primesieve one setting. */
export async function paperTable(full: boolean): Promise<Chart> {
  const names = ["circlesieve", "primesieve", "circlesieve, 2 threads", "primesieve, 2 threads"];
  const series = names.map((name): Series => ({ name, points: [] }));
  // deno-fmt-ignore
  const print = startTable("2^30 numbers around each height, in seconds", [
    ["Around", 6], ["One thread", 10], ["primesieve", 10], ["Ratio", 5], ["Two threads", 11], ["primesieve", 10], ["Ratio", 5],
  ]);
  for (const height of HEIGHTS) {
    const cells = [height];
    for (const threads of [1, 2]) {
      const count = { ...around(height), threads };
      const peers = theirCount(count).slice(full ? 0 : 1);
      const [ours, ...others] = await alternate(
        [executable(sievingLine(count), answerOf(count)), ...peers],
        full ? 7 : 1,
      );
      const peer = quickest(others);
      const times = [seconds(ours), peer && seconds(peer)];
      times.forEach((time, i) => time && series[2 * (threads - 1) + i].points.push([Math.log10(Number(height)), time]));
      cells.push(...times.map((time) => figure(time)), figure(ratioOf(ours, peer)));
    }
    print(cells);
  }
  return heightChart("Time to count the primes among 2^30 numbers (lower is better)", series);
}
