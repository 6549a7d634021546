/** The heights of the paper's table, and the chart that has them as its axis. */

import type { Chart, Series } from "../chart.ts";
import type { Count } from "../programs.ts";

export function heightChart(title: string, series: Series[]): Chart {
  return {
    title,
    axis: "midpoint of the interval",
    ticks: [12, 13, 14, 15, 16, 17, 18].map((exponent) => [exponent, `1e${exponent}`]),
    series: series.filter(({ points }) => points.length > 0),
  };
}

export const HEIGHTS: string[] = [12, 13, 14, 15, 16, 17, 18].flatMap((e) => [1, 2, 5].map((m) => `${m}e${e}`)).slice(
  0,
  -1,
);

export function around(height: string): Count {
  return { start: `${height}-2^29`, length: "2^30-1" };
}
