/** `--prove`, for the commands that find primes: each probable prime is proven before it is printed. */

import { max } from "../../../core/arithmetic/integers.ts";
import { PROVEN_BELOW } from "../../../core/arithmetic/primality.ts";
import { InputError } from "../../../core/errors.ts";
import type { Factorization } from "../../../core/factoring/factorization.ts";
import { notPrimeAfterAll } from "../../../core/proving/ecpp/square_roots.ts";
import { beyondCurves, isBeyondCurves } from "../../../core/proving/routes.ts";
import { answer } from "../../../core/queries/answer.ts";
import { openStream } from "../../../core/queries/choose_stream.ts";
import type { Stream } from "../../../core/queries/method.ts";
import type { Queries, QueryOptions } from "../../../core/queries/query.ts";
import type { CommandContext } from "./context.ts";
import { TimeLimit } from "./time_limit.ts";

/** Throws at once if all the primes from `least` up are too long to prove. */
export function checkProvable(least: bigint): void {
  if (isBeyondCurves(least)) throw beyondCurves(least, "only isprime --prove looks for a quick proof beyond");
}

/** Proves the probable ones among some primes. `onProven` hears how many primes from the first on are then certain. */
export async function proveAll(
  primes: bigint[],
  settings: QueryOptions,
  onProven?: (count: number) => Promise<void>,
): Promise<void> {
  let count = 0;

  async function take(verdicts: boolean[]): Promise<void> {
    if (verdicts.includes(false)) throw notPrimeAfterAll(primes[count + verdicts.indexOf(false)]);
    count += verdicts.length;
    await onProven?.(count);
  }

  if (primes.every((prime) => prime < PROVEN_BELOW)) return await onProven?.(primes.length);
  await answer({ command: "isprime", numbers: primes, prove: true, take }, settings);
}

/**
 * Proves the primes in the pieces of a listing, in text or JSON. `print` gets each line once its primes are certain.
 */
export async function proveListing(
  stream: Stream,
  settings: QueryOptions,
  print: (lines: string) => Promise<void>,
): Promise<void> {
  for await (const piece of stream.pieces()) {
    const lines = new TextDecoder().decode(piece).replaceAll('"probable primes"', '"proven"').split(/(?<=\n)/);
    const primes = lines.flatMap((line) => line.match(/\d+/g) ?? []).map(BigInt);
    let printed = 0;
    await proveAll(primes, { ...settings, onProgress: undefined }, async (count) => {
      // Every line has as many primes as any other.
      const certain = Math.floor(count * lines.length / primes.length);
      await print(lines.slice(printed, certain).join(""));
      printed = certain;
    });
  }
}

/** Proves the `prime` that a search has found, and those that it counted on its way. */
export async function proveSearch(search: Queries["nth"], prime: bigint, settings: QueryOptions): Promise<void> {
  const { n, from, direction, modulus, residue } = search;
  if (n === 1n) return await proveAll([prime], settings);
  const [least, stop] = direction > 0n ? [from + 1n, prime] : [prime, from - 1n];
  if (stop < PROVEN_BELOW) return;
  const listing = { start: max(least, PROVEN_BELOW), stop, patterns: [[0]], modulus, residue, format: "text" as const };
  await proveListing(openStream({ command: "list", ...listing }, settings), settings, () => Promise.resolve());
}

/**
 * Proves the primes of a factorization, within the time limit, of which so many seconds are `spent`. Returns whether
 * all are proven. If not, the user has been told why, and the factorization is still worth printing.
 */
export async function proveFactors(
  context: CommandContext,
  { n, powers }: Factorization,
  settings: QueryOptions,
  spent: number,
): Promise<boolean> {
  const seconds = context.inputs.seconds("time-limit");
  const limit = new TimeLimit(seconds && Math.max(0, seconds - spent), false);
  try {
    await proveAll(powers.map(({ prime }) => prime), { ...settings, signal: limit.signal });
    return true;
  } catch (error) {
    if (limit.hasExpired) context.note(`the time limit of ${seconds} s ran out before the factors were proven`);
    else if (error instanceof InputError && powers[0].prime < n) context.note(error.message);
    else throw error;
    return false;
  } finally {
    limit.close();
  }
}
