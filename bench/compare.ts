/** Measures our programs beside their peers, and prints a row for each. */

import type { Chart } from "./chart.ts";
import { alternate, checkBytes, median, type Timing } from "./process.ts";
import { figure, mebibytes, startTable } from "./report.ts";
import { type Comparison, hasFurtherTables, isAsked, type Request, secondsFor, type Suite } from "./suite.ts";

export function seconds(timings: Timing[]): number {
  return median(timings.map((timing) => timing.seconds));
}

export function quickest(peers: Timing[][]): Timing[] | undefined {
  return peers.toSorted((a, b) => seconds(a) - seconds(b))[0];
}

/** The median of the ratios within each round. */
export function ratioOf(ours: Timing[], peer: Timing[] | undefined): number | undefined {
  return peer && median(ours.map((timing, round) => timing.seconds / peer[round].seconds));
}

function peak(timings: Timing[] | undefined): number | undefined {
  return Math.max(0, ...(timings ?? []).map((timing) => timing.peak ?? 0)) || undefined;
}

async function compare(comparison: Comparison, request: Request): Promise<Chart | undefined> {
  const { title, rows, beside: besideName, after, chart } = comparison;
  const { full } = request;
  const measured = new Map<string, (number | undefined)[]>();
  // deno-fmt-ignore
  const print = startTable(title, [
    ["Work", 50], ["Ours, s", 7], ["Other, s", 8], ["Ratio", 6], ["At most", 11], ["Ours, MiB", 9], ["Other, MiB", 10],
    ...besideName ? [[besideName, besideName.length] as [string, number]] : [],
  ]);
  for (const { work, ours, peers, beside, target, agree, isSlow, rounds: fullRounds = 5 } of rows(full)) {
    if (!ours || !isAsked(request, work) || (isSlow && request.manual)) continue;
    if (ours.bytes) await checkBytes(ours);
    const [own, ...others] = await alternate(
      [ours, ...peers, ...beside ? [beside] : []],
      full ? fullRounds : Math.ceil(fullRounds / 5),
      secondsFor(request),
    );
    if (agree && others.some(([{ output }]) => output !== own[0].output)) {
      throw new Error(`The answers to ${work} differ`);
    }
    const [besides] = others.splice(peers.length);
    const extra = besideName ? [figure(ratioOf(own, besides))] : [];
    const peer = quickest(others);
    const ratio = ratioOf(own, peer);
    measured.set(work, [own, peer, besides].map((timings) => timings && seconds(timings)));
    const verdict = figure(target) + (target && ratio && ratio > target ? " missed" : "");
    const times = [figure(seconds(own), 3), figure(peer && seconds(peer), 3), figure(ratio)];
    print([work, ...times, verdict, mebibytes(peak(own)), mebibytes(peak(peer)), ...extra]);
  }
  if (hasFurtherTables(request)) await after?.(full);
  return chart?.(measured);
}

export function comparing(comparison: Comparison): Suite {
  return {
    ...comparison,
    names: (full) => comparison.rows(full).flatMap(({ work, ours }) => ours ? work : []),
    run: (request) => compare(comparison, request),
  };
}
