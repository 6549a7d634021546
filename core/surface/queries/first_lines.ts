/** The first K lines of a listing, which may have no end. */

import { sievedSelections } from "../../engines/jobs/tuples.ts";
import { densityOf } from "../../engines/search/census.ts";
import { NoSuchPrimeError } from "../../errors.ts";
import { bitLength, max, MAX_NUMBER, MAX_U128, MAX_U64, min } from "../../foundation/arithmetic/integers.ts";
import { type Primality, primalityOf, PROVEN_BELOW } from "../../foundation/arithmetic/primality.ts";
import { openListing } from "./listing.ts";
import type { AsyncStream, Stream } from "./method.ts";
import type { QueryOptions, StreamQueries } from "./query.ts";
import { describeLimit } from "./validate.ts";

type Listing = StreamQueries["list"];

/** The first leg is expected to hold the lines, and this many standard deviations more. */
const AMPLE_DEVIATIONS = 4;
const LINE_FEED = 10;

/** About how many lines of a listing each number near `x` starts. */
export function linesPerNumber(spec: Omit<Listing, "command" | "start" | "format">, x: bigint): number {
  const bits = bitLength(x + 16n);
  const densities = sievedSelections(spec).map(({ pattern, modulus }) => densityOf(pattern, modulus, bits));
  return densities.reduce((sum, density) => sum + density, 0) / Number(spec.modulus);
}

/** Where a listing is expected to have had some `lines`. */
function expectedStop(query: Listing, lines: number): bigint {
  const reachAt = (x: bigint): bigint => BigInt(Math.ceil(Math.min(2 ** 512, lines / linesPerNumber(query, x))));
  return query.start + reachAt(query.start + reachAt(query.start)) + BigInt(query.patterns[0].at(-1)!);
}

/** The listing in legs. The primes of each are all proven or all probable, and only the last may be long numbers. */
function legsOf(query: Listing, count: number): Listing[] {
  const { start, format, patterns: [pattern] } = query;
  const last = format === "u64" ? min(query.stop, MAX_U64) : query.stop;
  const ample = expectedStop(query, count + AMPLE_DEVIATIONS * Math.sqrt(count));
  const stops = [...new Set([ample, PROVEN_BELOW - 1n, MAX_U128, last])].filter((stop) =>
    stop >= start && stop <= last
  );
  stops.sort((a, b) => a < b ? -1 : 1);
  // A tuple belongs to the first leg that holds its last member.
  const startAfter = (stop: bigint): bigint => max(start, stop + 1n - BigInt(pattern.at(-1)!));
  return stops.map((stop, i) => ({ ...query, start: i > 0 ? startAfter(stops[i - 1]) : start, stop }));
}

/** The start of a piece that has at most `most` lines, and their number. */
function cut(piece: Uint8Array, most: number, { format, patterns }: Listing): [Uint8Array, number] {
  if (format === "u64") {
    const lineBytes = 8 * patterns[0].length;
    const lines = Math.min(most, piece.length / lineBytes);
    return [piece.subarray(0, lineBytes * lines), lines];
  }
  let lines = 0;
  let end = 0;
  for (; end < piece.length && lines < most; end++) if (piece[end] === LINE_FEED) lines++;
  return [piece.subarray(0, end), lines];
}

/** `onLines` is told what each piece rests on, before the piece is handed on. */
export function openFirstLines(
  query: Listing,
  count: number,
  options: QueryOptions,
  onLines: (primality: Primality) => void,
): AsyncStream {
  const legs = legsOf(query, count);
  let left = count;
  const report = options.report && (() => options.report!({ fraction: 1 - left / count }));
  const streamOf = (leg: Listing): Stream => openListing(leg, { ...options, report, ramp: true });
  const first = streamOf(legs[0]);

  async function* pieces(): AsyncGenerator<Uint8Array, void, void> {
    for (const leg of legs) {
      for await (const whole of (leg === legs[0] ? first : streamOf(leg)).pieces()) {
        const [piece, lines] = cut(whole, left, query);
        if (lines === 0) continue;
        onLines(primalityOf(leg.stop, query.prove));
        left -= lines;
        yield piece;
        if (left === 0) return;
      }
    }
    const { stop } = legs.at(-1)!;
    const isCutShort = (stop < query.stop || stop === MAX_NUMBER) && sievedSelections(query).length > 0;
    if (isCutShort) throw new NoSuchPrimeError(`There are only ${count - left} up to ${describeLimit(stop)}`);
  }
  return { plan: first.plan, pieces };
}
