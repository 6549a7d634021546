/** The paper's table: 2^30 numbers around each height, by the executable and by primesieve, on one thread and on two. */

import type { Chart, Series } from "../chart.ts";
import { quickest, ratioOf, seconds } from "../compare.ts";
import { executable, sievingLine } from "../executable.ts";
import { findPeer } from "../peers.ts";
import { alternate } from "../process.ts";
import { answerOf, theirCount } from "../programs.ts";
import { figure, printLegend, startTable } from "../report.ts";
import { isAsked, type Request, type Suite } from "../suite.ts";
import { around, heightChart, HEIGHTS } from "./heights.ts";

const TITLE = "The paper's table: seconds for 2^30 numbers around each height";

/** The seconds at each height in the table of "Cache optimized linear sieve". The second machine has none for 2e18. */
// deno-fmt-ignore
const PUBLISHED = [
  [1.45, 1.45, 1.45, 1.45, 1.46, 1.45, 1.46, 1.45, 1.68, 1.63, 1.71, 1.83, 1.89, 1.95, 2.03, 2.08, 2.15, 2.22, 2.29, 2.33],
  [2.09, 2.10, 2.27, 2.28, 2.38, 2.46, 2.50, 2.58, 2.70, 2.80, 2.86, 2.95, 3.04, 3.13, 3.25, 3.34, 3.45, 3.60, 3.75],
];

const LEGEND =
  `The columns of 2011 were not measured here. They are the times that Antal Járai and Emil Vatai published in
"Cache optimized linear sieve", for one core of that year's machines: a Core 2 Duo at 2 GHz, and an Athlon 64 at 1.6 GHz.`;

/** The quick benchmark has one round, and gives primesieve one setting. */
async function run(request: Request): Promise<Chart> {
  const { full } = request;
  const names = ["circlesieve", "primesieve", "circlesieve, 2 threads", "primesieve, 2 threads"];
  const series = names.map((name): Series => ({ name, points: [] }));
  const headings = ["Around", "One thread", "primesieve", "Ratio", "Two threads", "primesieve", "Ratio"];
  const print = startTable(TITLE, [...headings, "Core 2, 2011", "Athlon, 2011"].map((name) => [name, name.length]));
  for (const [row, height] of HEIGHTS.entries()) {
    if (!isAsked(request, height)) continue;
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
    print([...cells, ...PUBLISHED.map((times) => figure(times[row]))]);
  }
  printLegend(LEGEND);
  return heightChart("Time to count the primes among 2^30 numbers (lower is better)", series);
}

export const PAPER: Suite = {
  title: TITLE,
  seconds: [45, 420],
  names() {
    findPeer("PRIMESIEVE");
    return HEIGHTS;
  },
  run,
};
