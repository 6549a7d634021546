/** The library's calls that factor. */

import { checkOptions } from "./known_options.ts";
import { MAX_NUMBER, MAX_U64 } from "../arithmetic/integers.ts";
import { Factorization } from "../factoring/factorization.ts";
import { FactoringMachine } from "../factoring/kernels.ts";
import { readRecords } from "../factoring/lines.ts";
import { answer } from "../queries/answer.ts";
import type { QueryOptions } from "../queries/query.ts";
import { withFactorer } from "./factorer_loan.ts";
import type { CheckpointOptions, Integer, RunOptions } from "./options.ts";
import type { Sequence } from "./sequences.ts";
import { sequence } from "./stream_sequence.ts";
import { checkResumable } from "./to_query.ts";
import { checkInteger, checkInterval, checkSettings } from "./validate.ts";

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

/** Numbers below 2^64 share one machine. Each is factored with no pause, so no call can disturb another. */
let wordMachine: FactoringMachine | undefined;

/**
 * The factors of `n`, which is below 2^65536, in ascending order. 0 and 1 have none. It never gives up, so give a
 * `signal` where `n` may be hard. `onFactor` hears each factor as it is found, so an aborted call still gives those.
 * The event loop keeps running.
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
  options: CheckpointOptions & { onFactor?: (factor: Factor) => void } = {},
): Promise<Factor[]> {
  const number = checkInteger("n", n, 0n, MAX_NUMBER);
  const settings = checkResumable(checkOptions(options, "factorize", [], { command: "factor", n }));
  const { onFactor } = options;
  if (onFactor !== undefined && typeof onFactor !== "function") throw new TypeError("onFactor must be a function");
  return (await factorizationOf(number, settings, onFactor)).powers;
}

/** A number's factorization, which is complete unless the settings find less to be enough. */
export async function factorizationOf(
  n: bigint,
  settings: QueryOptions,
  onFactor?: (factor: Factor) => void,
): Promise<Factorization> {
  settings.signal?.throwIfAborted();
  if (n <= MAX_U64 && !settings.checkpoint) {
    const factorization = new Factorization(wordMachine ??= new FactoringMachine(), n, onFactor);
    settings.onProgress?.(1);
    return factorization;
  }
  return await withFactorer(n, settings, async (factorer, watched) => {
    const factorization = new Factorization(factorer.machine, n, onFactor);
    await answer({ command: "factor", factorer, factorization }, watched);
    return factorization;
  });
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
  return sequence(settings, [{
    query: { command: "range", format: "words", ...interval },
    items: readRecords,
    after: (lines) => lines[lines.length - 1].n + 1n,
  }]);
}
