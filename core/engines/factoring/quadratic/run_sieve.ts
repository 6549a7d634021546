/** Runs a quadratic sieve, and reports its progress to the caller and to any checkpoint. */

import { unreported } from "../../../foundation/run/context.ts";
import { finishInSlices } from "../../../foundation/run/time_slices.ts";
import type { FactorContext } from "../context.ts";
import type { QuadraticSieve } from "./quadratic_sieve.ts";

/** Sieves and solves, more than once if need be, until there is a proper divisor. */
export async function splitBySieve(siqs: QuadraticSieve, context: FactorContext): Promise<bigint> {
  const { relations } = siqs;
  for (;;) {
    const fraction = (): number => relations.cycles < siqs.wanted ? Math.min(0.999, siqs.fraction) : 1;
    await sieveUntil(siqs, 1, fraction, context);
    const steps = siqs.solve((step) =>
      context.report?.({ cofactor: siqs.n, stage: "matrix", activity: `quadratic sieve, ${step}` })
    );
    const divisor = await finishInSlices(steps, unreported(context));
    if (divisor) return divisor;
  }
}

/** Sieves every `stride`-th family until `fraction`, the share that is done, reaches 1. */
export function sieveUntil(
  siqs: QuadraticSieve,
  stride: number,
  fraction: () => number,
  context: FactorContext,
): Promise<void> {
  function enough(): boolean {
    const activity = `quadratic sieve, ${siqs.relations.cycles} of ${siqs.wanted} relations`;
    const done = fraction();
    context.journal?.noteSieve(siqs);
    context.report?.({ cofactor: siqs.n, stage: "sieve", activity, fraction: Math.min(1, done) });
    return done >= 1;
  }
  return siqs.sieve(stride, enough, context);
}
