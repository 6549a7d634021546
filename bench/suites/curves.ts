/**
 * The expected time for a factor by ECM, beside GMP-ECM: a curve's time, times the curves needed, each side at its best
 * bound. Our curves come from the model, which is checked here too. GMP-ECM's are its published ones, which the model
 * only scales to other bounds.
 */

import { runStages } from "../../core/engines/factoring/curves/attempts.ts";
import { PlanCache } from "../../core/engines/factoring/curves/plan_cache.ts";
import { CURVE_STAGE_RATIO, LEVELS, MOST_PLAN_BYTES } from "../../core/engines/factoring/curves/tuning.ts";
import { LongMachine } from "../../core/foundation/arithmetic/long/kernels.ts";
import { PairedRing } from "../../core/foundation/arithmetic/long/paired_ring.ts";
import { finishSteps } from "../../core/foundation/wasm/machine.ts";
import { hardNumber, primeFrom } from "../../tests/support/composites.ts";
import { Random } from "../../tests/support/random.ts";
import { expectedCurves } from "../curve_model.ts";
import { findPeer } from "../peers.ts";
import { median, time } from "../process.ts";
import { figure, startTable } from "../report.ts";
import { hasFurtherTables, isAsked, type Request, type Suite } from "../suite.ts";

const TITLE = "The expected time for a factor by curves, over GMP-ECM";

/** By the digits of the factor: GMP-ECM's published choices, and the most that our time may be over its time. */
const FACTORS = [
  { digits: 20, lengths: [100, 150, 300], b1: 11e3, b2: 1.9e6, curves: 74, target: 1.5 },
  { digits: 25, lengths: [100, 150, 300], b1: 5e4, b2: 1.3e7, curves: 214, target: 1.5 },
  { digits: 35, lengths: [150], b1: 1e6, b2: 1e9, curves: 904, target: 1.8 },
];

/** Each side tries these multiples of that B1. */
const SCALES = [0.6, 1, 1.6];

/** Returns a function that makes attempts with the bound `b1`, each with two curves. */
function attemptsWith(b1: number): (n: bigint, place: number) => bigint {
  const machine = new LongMachine();
  const plans = Object.assign(new PlanCache(), { room: MOST_PLAN_BYTES });
  return (n, place) => {
    const mark = machine.mark();
    const divisor = finishSteps(
      runStages(new PairedRing(machine, n), place, { b1, b2: CURVE_STAGE_RATIO * b1 }, plans),
    );
    machine.release(mark);
    return divisor;
  };
}

function ourSeconds(n: bigint, digits: number, b1: number, curves: number): number {
  const attempt = attemptsWith(b1);
  const times = Array.from({ length: 1 + Math.ceil(curves / 2) }, (_, i) => {
    const begun = performance.now();
    attempt(n, 2 * i);
    return (performance.now() - begun) / 2000;
  });
  return median(times.slice(1)) * expectedCurves(digits, b1, CURVE_STAGE_RATIO * b1);
}

async function theirSeconds(n: bigint, factor: typeof FACTORS[number], b1: number, curves: number): Promise<number> {
  const { output } = await time({ argv: [findPeer("ECM")!, "-c", `${curves}`, `${b1}`], input: `${n}\n` });
  const steps = Array.from(output.matchAll(/Step 1 took (\d+)ms\s+Step 2 took (\d+)ms/g), ([, a, b]) => +a + +b);
  const b2 = Number(/B2=(\d+)/.exec(output)![1]);
  const scale = expectedCurves(factor.digits, b1, b2) / expectedCurves(factor.digits, factor.b1, factor.b2);
  return median(steps) / 1000 * factor.curves * scale;
}

function rowsOf(full: boolean): { name: string; factor: typeof FACTORS[number]; length: number }[] {
  return FACTORS.filter(({ digits }) => full || digits < 25).flatMap((factor) =>
    factor.lengths.map((length) => ({ name: `${factor.digits} digits in ${length}`, factor, length }))
  );
}

async function printTimes(request: Request): Promise<void> {
  // deno-fmt-ignore
  const print = startTable(TITLE, [
    ["Factor", 24], ["Ours, s", 7], ["Other, s", 8], ["Ratio", 6], ["At most", 11],
  ]);
  const hasPeer = findPeer("ECM") !== undefined;
  for (const { name, factor, length } of rowsOf(request.full).filter(({ name }) => isAsked(request, name))) {
    const n = hardNumber(length / 2);
    const best = [Infinity, hasPeer ? Infinity : NaN];
    for (const b1 of SCALES.map((scale) => Math.round(scale * factor.b1))) {
      const curves = Math.max(2, Math.round(4e7 / b1 / length));
      best[0] = Math.min(best[0], ourSeconds(n, factor.digits, b1, curves));
      if (hasPeer) best[1] = Math.min(best[1], await theirSeconds(n, factor, b1, curves));
    }
    const ratio = best[0] / best[1];
    const verdict = figure(factor.target) + (ratio > factor.target ? " missed" : "");
    print([name, figure(best[0]), figure(best[1]), figure(ratio), verdict]);
  }
}

/** Runs curves on each planted factor until one finds it. The cofactor is short, since it does not change the odds. */
function printHitRates(full: boolean): void {
  // deno-fmt-ignore
  const print = startTable("Curves for a planted factor, over the model", [
    ["Digits", 6], ["Factors", 7], ["Curves", 7], ["Model", 7], ["Ratio", 6], ["Error", 6],
  ]);
  const random = new Random(1);
  const other = primeFrom(10n ** 35n);
  for (const [digits, count] of full ? [[14, 1000], [18, 500], [20, 400], [22, 200]] : [[14, 300], [16, 200]]) {
    const { b1 } = LEVELS.find((level) => level.digits === digits)!;
    const attempt = attemptsWith(b1);

    let curves = 0;
    for (let i = 0; i < count; i++) {
      const p = primeFrom(10n ** BigInt(digits - 2) * 31n + random.bits(3 * digits - 2));
      for (let place = 0; attempt(p * other, place) !== p; place += 2) curves += 2;
      // Either lane of the last attempt may have been the one.
      curves += 1.5;
    }
    const model = expectedCurves(digits, b1, CURVE_STAGE_RATIO * b1);
    const cells = [figure(curves / count, 1), figure(model, 1), figure(curves / count / model), figure(count ** -0.5)];
    print([`${digits}`, `${count}`, ...cells]);
  }
}

export const CURVES: Suite = {
  title: TITLE,
  seconds: [40, 420],
  names(full) {
    findPeer("ECM");
    return rowsOf(full).map(({ name }) => name);
  },
  async run(request): Promise<undefined> {
    await printTimes(request);
    if (hasFurtherTables(request)) printHitRates(request.full);
  },
};
