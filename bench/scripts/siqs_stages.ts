/**
 * `siqs_stages.ts N...`: factors each on one thread, and prints the share of the time that each stage took, as JSON.
 */

import type { FactoringStatus } from "../../core/engines/factoring/context.ts";
import { Factorer } from "../../core/engines/factoring/factorer.ts";
import { Factorization } from "../../core/engines/factoring/factorization.ts";

/** Filtering and the square root count as the matrix. */
const STAGES = {
  families: /multiplyAll|raiseAll|placeRoots/,
  roots: /moveRoots/,
  dense: /sieveDense/,
  sparse: /sieveSparse/,
  candidates: /findRelations/,
  cofactors: /splitCofactor/,
};
const spent: Record<string, number> = { curves: 0, matrix: 0 };

function timed<Kernels extends object>(kernels: Kernels): Kernels {
  const entries = Object.entries(kernels).map(([name, kernel]) => {
    const [stage] = Object.entries(STAGES).find(([, pattern]) => pattern.test(name)) ?? [];
    if (!stage) return [name, kernel];
    spent[stage] = 0;
    return [name, (a: unknown, b: unknown, c: unknown, d: unknown) => {
      const begun = performance.now();
      const result = kernel(a, b, c, d);
      spent[stage] += performance.now() - begun;
      return result;
    }];
  });
  return Object.fromEntries(entries);
}

const factorer = new Factorer();
const machine = await factorer.quadraticMachine();
const begun = performance.now();
machine.quadratic = timed(machine.quadratic);
machine.factoring = timed(machine.factoring);
for (const n of Deno.args.map(BigInt)) {
  let phase = "curves";
  let since = performance.now();
  const enter = (next: string): void => {
    if (phase in spent) spent[phase] += performance.now() - since;
    [phase, since] = [next, performance.now()];
  };
  const report = ({ activity = "", fraction }: FactoringStatus): void =>
    enter(fraction !== undefined ? "sieve" : activity.includes("sieve") ? "matrix" : "curves");
  await factorer.complete(new Factorization(n), { threads: 1, report });
  enter("done");
}
const whole = performance.now() - begun;
spent.other = Object.values(spent).reduce((rest, ms) => rest - ms, whole);
console.log(JSON.stringify(spent, (_key, value) => typeof value === "number" ? value / whole : value));
