/** The library's calls that find one prime. */

import { assignNthPrime } from "../../engines/search/long_tuples.ts";
import { MAX_NUMBER } from "../../foundation/arithmetic/integers.ts";
import { runWorkSync } from "../../foundation/run/run_work.ts";
import { NTH } from "../queries/descriptions/nth.ts";
import { findGapAround } from "../queries/gap_around.ts";
import { foundOrThrown, isLongSearch, walk } from "../queries/methods/walk.ts";
import { CLASS_PARAMETERS } from "../queries/parameters.ts";
import type { Direction } from "../queries/query.ts";
import { checkClass, checkInteger, checkSettings } from "../queries/validate.ts";
import { answerCall, inItsTurn } from "./calls.ts";
import { checkOptions, optionsAmong } from "./known_options.ts";
import type { Integer, ProveOptions, ResidueOptions, RunOptions, VerifyOptions } from "./options.ts";
import type { Gap } from "./results.ts";

/** The first prime beyond `x`, found at once on the calling thread. */
function adjacentPrime(x: Integer, direction: Direction, options: ResidueOptions | number | undefined): bigint {
  const callee = direction > 0n ? "nextPrime" : "prevPrime";
  const residueClass = checkClass(checkOptions(optionsAmong(options), callee, Object.keys(CLASS_PARAMETERS)));
  const from = checkInteger("x", x, 0n, MAX_NUMBER);
  const search = { command: "nth" as const, n: 1n, from, direction, ...residueClass };
  if (!isLongSearch(search)) return foundOrThrown(search, walk(search));
  const [prime] = runWorkSync(assignNthPrime(search, { threads: 1 }), {});
  return foundOrThrown(search, prime, MAX_NUMBER);
}

/**
 * The least prime above `x`. Throws `RangeError` if there is none below 2^65536. A number in place of the options is
 * ignored, so it can be given to `map`.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { nextPrime } from "@circlesieve/circlesieve";
 *
 * equal(nextPrime(2n ** 64n), 2n ** 64n + 13n);
 * equal(nextPrime(100, { modulus: 10, residue: 9 }), 109n);
 * ```
 */
export function nextPrime(x: Integer, options?: ResidueOptions | number): bigint {
  return adjacentPrime(x, 1n, options);
}

/**
 * The greatest prime below `x`, with the options of `nextPrime`. Throws `RangeError` if there is none.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { prevPrime } from "@circlesieve/circlesieve";
 *
 * equal(prevPrime(2n ** 64n), 2n ** 64n - 59n);
 * ```
 */
export function prevPrime(x: Integer, options?: ResidueOptions | number): bigint {
  return adjacentPrime(x, -1n, options);
}

/**
 * The `n`-th prime, from 1; or the `n`-th strictly `after` or `before` a number. Rejects with `RangeError` if
 * there is none.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { nthPrime } from "@circlesieve/circlesieve";
 *
 * equal(await nthPrime(1e6), 15485863n);
 * equal(await nthPrime(2, { before: 97 }), 83n);
 * ```
 */
export async function nthPrime(
  n: Integer,
  options: { after?: Integer; before?: Integer } & ProveOptions & ResidueOptions & RunOptions & VerifyOptions = {},
): Promise<bigint> {
  return await answerCall(NTH, "nthPrime", { n }, options);
}

/**
 * The gap in which `x` lies: prime ≤ x < prime + gap. Rejects with `RangeError` for an `x` below 2.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { gapAround } from "@circlesieve/circlesieve";
 *
 * equal((await gapAround(120)).prime, 113n);
 * ```
 */
export async function gapAround(x: Integer, options: RunOptions = {}): Promise<Gap> {
  const settings = checkSettings(checkOptions(options, "gapAround"));
  const around = checkInteger("x", x, 0n, MAX_NUMBER);
  const { prime, gap, merit } = await inItsTurn(settings, (options) => findGapAround(around, options));
  return { prime, gap, merit };
}
