/** The library's calls that factor. */

import { readRecords } from "../../engines/factoring/lines.ts";
import type { FactorProgress } from "../../engines/factoring/progress.ts";
import { MAX_U64 } from "../../foundation/arithmetic/integers.ts";
import { FACTORS } from "../queries/descriptions/numbers.ts";
import { openRange } from "../queries/methods/range_streams.ts";
import type { QueryOptions } from "../queries/query.ts";
import { checkInterval, checkSettings } from "../queries/validate.ts";
import { presented, readCall, settingsFor } from "./calls.ts";
import { checkOptions } from "./known_options.ts";
import type { CheckpointOptions, Integer, ProveOptions, RunOptions } from "./options.ts";
import type { Sequence } from "./sequences.ts";
import { sequence } from "./stream_sequence.ts";

/**
 * A prime, and how often it divides a number. From `PROVEN_BELOW` up it is a probable prime.
 *
 * ```ts
 * import { deepEqual } from "node:assert/strict";
 * import { type Factor, factorize } from "@circlesieve/circlesieve";
 *
 * const factors: Factor[] = await factorize(12);
 * deepEqual(factors, [{ prime: 2n, exponent: 2 }, { prime: 3n, exponent: 1 }]);
 * ```
 */
export interface Factor {
  /** The prime. */
  prime: bigint;
  /** At least 1. */
  exponent: number;
}

/**
 * The factors of `n`, which is below 2^65536, in ascending order. 0 and 1 have none. It never gives up, so give a
 * `signal` where `n` may be hard. `onFactor` is called with each factor as it is found, so an aborted call still gives
 * those. The event loop keeps running.
 *
 * ```ts
 * import { deepEqual } from "node:assert/strict";
 * import { factorize } from "@circlesieve/circlesieve";
 *
 * const factors = await factorize(2n ** 128n + 1n, { signal: AbortSignal.timeout(60_000) });
 * deepEqual(factors.map(({ prime }) => prime), [59649589127497217n, 5704689200685129054721n]);
 * ```
 */
export async function factorize(
  n: Integer,
  options: CheckpointOptions & ProveOptions & { onFactor?: (factor: Factor) => void } = {},
): Promise<Factor[]> {
  const query = readCall(FACTORS, { callee: "factorize", fixed: { n }, options });
  const settings = settingsFor(FACTORS, options);
  const { onFactor } = options;
  if (onFactor !== undefined && typeof onFactor !== "function") throw new TypeError("onFactor must be a function");
  const report = onFactor ? factorReporter(onFactor, settings.report) : settings.report;
  return await presented(FACTORS, query, { ...settings, report });
}

/** Passes reports on, and calls `onFactor` with each new prime. Its exponent is final, since no cofactor has it. */
function factorReporter(onFactor: (factor: Factor) => void, report: QueryOptions["report"]): QueryOptions["report"] {
  const known = new Set<bigint>();
  return (progress: Partial<FactorProgress>) => {
    for (const power of progress.factors?.powers.filter(({ prime }) => !known.has(prime)) ?? []) {
      known.add(power.prime);
      onFactor({ ...power });
    }
    report?.(progress);
  };
}

/**
 * Every number in [start, stop] with its factors, by a sieve. `stop` is at most 2^64 − 1.
 *
 * ```ts
 * import { deepEqual } from "node:assert/strict";
 * import { factorizations } from "@circlesieve/circlesieve";
 *
 * const all = [...factorizations(1, 10)];
 * const squarefree = all.filter(({ factors }) => factors.every(({ exponent }) => exponent === 1));
 * deepEqual(squarefree.map(({ n }) => n), [1n, 2n, 3n, 5n, 6n, 7n, 10n]);
 * ```
 */
export function factorizations(
  start: Integer,
  stop: Integer,
  options: RunOptions = {},
): Sequence<{ n: bigint; factors: Factor[] }> {
  const interval = checkInterval(start, stop, MAX_U64);
  const settings = checkSettings(checkOptions(options, "factorizations"));
  return sequence(openRange, settings, [{
    query: { command: "range", format: "words", ...interval },
    items: readRecords,
    after: (lines) => lines[lines.length - 1].n + 1n,
  }]);
}
