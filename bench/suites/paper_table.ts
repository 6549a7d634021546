/** The paper's table: 2^30 numbers around each height, by the paper's algorithm, the default plan and primesieve. */

import type { Chart, Series } from "../chart.ts";
import { quickest, ratioOf, seconds } from "../compare.ts";
import { executable } from "../executable.ts";
import { findPeer } from "../peers.ts";
import { alternate } from "../process.ts";
import { answerOf, sievingLine, theirCount } from "../programs.ts";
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
  `"Circles" is the paper's algorithm, --method circles. "Default" is the sieve's quickest plan, which streams most large
primes. Each ratio is over primesieve. The columns of 2011 were not measured here. They are the times that Antal Járai and
Emil Vatai published in "Cache optimized linear sieve", for one core of that year's machines: a Core 2 Duo at 2 GHz, and an
Athlon 64 at 1.6 GHz. They may be for twice as many numbers, since the paper speaks both of 10^9 numbers and of 2^30 bits.`;

const SERIES = ["circles: the paper's algorithm", "the default plan", "primesieve"];

/** Times a table on some threads, and returns a series for each program. */
async function timeTable(request: Request, threads: number): Promise<Series[]> {
  const { full } = request;
  const series = SERIES.map((name): Series => ({ name, points: [] }));
  const published = threads === 1 ? ["Core 2, 2011", "Athlon, 2011"] : [];
  const headings = ["Around", "Circles", "Default", "primesieve", "Circles, ratio", "Default, ratio", ...published];
  const title = threads === 1 ? TITLE : `The same on ${threads} threads`;
  const print = startTable(title, headings.map((name) => [name, name.length]));
  for (const [row, height] of HEIGHTS.entries()) {
    if (!isAsked(request, height) || (threads > 1 && !height.startsWith("1"))) continue;
    const count = { ...around(height), threads };
    const ours = (["circles", "sieve"] as const).map((method) =>
      executable(sievingLine(count, method), answerOf(count))
    );
    const [circles, plain, ...peers] = await alternate(
      [...ours, ...theirCount(count).slice(full ? 0 : 1)],
      full ? 7 : 1,
    );
    const peer = quickest(peers);
    const times = [seconds(circles), seconds(plain), peer && seconds(peer)];
    times.forEach((time, index) => time && series[index].points.push([Math.log10(Number(height)), time]));
    const figures = [
      ...times,
      ratioOf(circles, peer),
      ratioOf(plain, peer),
      ...published.map((_, i) => PUBLISHED[i][row]),
    ];
    print([height, ...figures.map((value) => figure(value))]);
  }
  return series;
}

/** The quick benchmark has one round on one thread, and gives primesieve one setting. */
async function run(request: Request): Promise<Chart> {
  const series = await timeTable(request, 1);
  printLegend(LEGEND);
  if (request.full) await timeTable(request, 2);
  const published = ["the paper's Core 2, 2011", "the paper's Athlon, 2011"].map((name, machine): Series => ({
    name,
    points: PUBLISHED[machine].map((time, row) => [Math.log10(Number(HEIGHTS[row])), time]),
  }));
  return heightChart("Time to count the primes among 2^30 numbers, on one thread", [...series, ...published]);
}

export const PAPER: Suite = {
  title: TITLE,
  seconds: [45, 500],
  names() {
    findPeer("PRIMESIEVE");
    return HEIGHTS;
  },
  run,
};
