/** The library's calls about primes of a form. */

import { MAX_NUMBER } from "../../foundation/arithmetic/integers.ts";
import { CANDIDATES, FORM_COUNT, FORM_LIST, FORM_NTH } from "../queries/descriptions/forms.ts";
import { answerCall, readCall, settingsFor } from "./calls.ts";
import type { CheckpointOptions, Integer, ProveOptions, ResidueOptions, VerifyOptions } from "./options.ts";
import { takenValues } from "./taken_items.ts";

/**
 * The values of the variable in [start, stop] at which all the forms are prime, ascending and as they are found. A form
 * is an expression in `k` or in `n`, in which `±` stands for two. Any residue class is that of the variable. With a
 * checkpoint, the values come once all are known. Rejects with `RangeError` if a form passes 1,000,000 bits. Without a
 * `stop` it goes on until the reader leaves, and takes no checkpoint.
 *
 * ```ts
 * import { deepEqual } from "node:assert/strict";
 * import { formSolutions } from "@circlesieve/circlesieve";
 *
 * deepEqual(await Array.fromAsync(formSolutions(["k*2^50±1"], 1, 2000)), [927n, 1107n, 1767n]);
 * ```
 */
export function formSolutions(
  forms: readonly string[],
  start: Integer,
  stop?: Integer,
  options: ResidueOptions & ProveOptions & CheckpointOptions = {},
): AsyncGenerator<bigint, void, undefined> {
  const extent = stop === undefined ? { stop: MAX_NUMBER, count: Number.MAX_SAFE_INTEGER } : { stop, count: undefined };
  const query = readCall(FORM_LIST, { callee: "formSolutions", fixed: { forms, start, ...extent }, options });
  return takenValues(FORM_LIST, query, { ...settingsFor(FORM_LIST, options), ramp: true });
}

/**
 * How many values `formSolutions` would give.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { countForms } from "@circlesieve/circlesieve";
 *
 * equal(await countForms(["k", "2k+1"], 0, 1e6), 7746n);
 * ```
 */
export async function countForms(
  forms: readonly string[],
  start: Integer,
  stop: Integer,
  options: ResidueOptions & ProveOptions & CheckpointOptions & VerifyOptions = {},
): Promise<bigint> {
  return await answerCall(FORM_COUNT, "countForms", { forms, start, stop }, options);
}

/**
 * The `n`-th value of the variable at which all the forms are prime, counting from 1 and upwards from 0; or the `n`-th
 * strictly `after` or `before` a value. Rejects with `RangeError` if there is none.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { nthFormSolution } from "@circlesieve/circlesieve";
 *
 * equal(await nthFormSolution(["2^n-1"], 1, { after: 127 }), 521n);
 * ```
 */
export async function nthFormSolution(
  forms: readonly string[],
  n: Integer,
  options: { after?: Integer; before?: Integer } & ResidueOptions & ProveOptions & CheckpointOptions & VerifyOptions =
    {},
): Promise<bigint> {
  return await answerCall(FORM_NTH, "nthFormSolution", { forms, n }, options);
}

/**
 * The values of the variable in [start, stop] at which every form is whole and at least 2, and has no prime factor up
 * to `depth` other than itself. No test runs, so the forms may be of any size. `depth` is at most 2^62.
 *
 * ```ts
 * import { deepEqual } from "node:assert/strict";
 * import { candidates } from "@circlesieve/circlesieve";
 *
 * const left = await Array.fromAsync(candidates(["3*2^n+1"], 1e6, 1e6 + 10, { depth: 1e4 }));
 * deepEqual(left, [1000002n, 1000005n, 1000008n]);
 * ```
 */
export function candidates(
  forms: readonly string[],
  start: Integer,
  stop: Integer,
  options: { depth: Integer; algebraic?: boolean } & ResidueOptions & CheckpointOptions,
): AsyncGenerator<bigint, void, undefined> {
  const query = readCall(CANDIDATES, { callee: "candidates", fixed: { forms, start, stop }, options });
  return takenValues(CANDIDATES, query, settingsFor(CANDIDATES, options));
}
