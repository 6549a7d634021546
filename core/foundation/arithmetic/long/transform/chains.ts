/**
 * Chains by transform, and their guards. A chain goes in segments, and keeps its values between them as bigints.
 *
 * - If a term is in doubt as it is rounded, the segment is done again with a longer transform.
 * - Each segment of a power has Gerbicz's check. If that fails it is done again, and a second failure ends the work.
 * - A Lucas sequence allows no such check. A slip in one can only make a prime look composite, so `confirmed` checks
 *   that verdict by a power.
 */

import { MismatchError } from "../../../../errors.ts";
import { asShare, type Steps } from "../../../wasm/machine.ts";
import type { Bookmark, Chains } from "../chains.ts";
import { STEP_NS } from "../cost.ts";
import type { LongMachine } from "../kernels.ts";
import { type Ring, ringMaker } from "./rings.ts";
import { Segments } from "./segments.ts";
import { nextLength, type Shape } from "./shapes.ts";
import { RoundingAlarm } from "./transform.ts";
import * as tuning from "./tuning.ts";

/**
 * What a chain does with the next `bits` of its exponent. It may take fewer, and gives no values if its check fails.
 */
type Advance = (segments: Segments, values: bigint[], bits: string) => Steps<{ steps: number; values?: bigint[] }>;

/** Does a segment twice, and returns its values if both agree. */
function* twice(segment: () => Steps<bigint[]>): Steps<bigint[] | undefined> {
  const values = yield* segment();
  const again = yield* asShare(0, segment());
  return values.every((value, i) => value === again[i]) ? values : undefined;
}

export class TransformChains implements Chains {
  /** The most steps of the next segment. */
  stride: number;
  readonly #longestStride: number;
  readonly #makeRing: (length: number) => Steps<Ring>;
  readonly #segmentsByLength = new Map<number, Segments>();
  /** The usual length, and how many segments in a row have raised the alarm at it. */
  #length: number;
  #alarms = 0;
  readonly #bookmarks: Bookmark[];
  #chains = 0;
  #doesLucasTwice = false;

  /** Its regions stay until the caller releases them. */
  constructor(
    machine: LongMachine,
    readonly n: bigint,
    private readonly shape: Shape,
    bookmarks?: Bookmark[],
  ) {
    this.#longestStride = Math.max(tuning.LEAST_SEGMENT, Math.ceil(tuning.SEGMENT_NS / shape.squareNs));
    this.stride = bookmarks ? tuning.FIRST_SAVED_SEGMENT : this.#longestStride;
    this.#bookmarks = bookmarks ?? [];
    this.#makeRing = ringMaker(machine, n, shape);
    this.#length = shape.length;
  }

  bookmark(): Bookmark {
    const chain = this.#chains;
    this.#chains++;
    this.#bookmarks[chain] ??= { at: 0, values: [] };
    return this.#bookmarks[chain];
  }

  *power(base: bigint, exponent: bigint, mark?: Bookmark): Steps<bigint> {
    return yield* this.#raise(1n, base, exponent.toString(2), mark);
  }

  *lucasPair(p: bigint, k: bigint, mark?: Bookmark): Steps<[bigint, bigint]> {
    const advance = this.#lucasAdvance((segments, pair, bits) => segments.climb(pair, p, bits));
    const [v, next] = yield* this.#follow([2n, p], k.toString(2), advance, mark);
    return [v, next];
  }

  *squares(x: bigint, less: 0n | 2n, count: number): Steps<bigint> {
    const zeros = "0".repeat(count);
    if (less === 0n) return yield* this.#raise(x, 1n, zeros);
    const advance = this.#lucasAdvance((segments, [v], bits) => segments.double(v, bits));
    return (yield* this.#follow([x], zeros, advance))[0];
  }

  *confirmed<Verdict>(test: () => Steps<Verdict | false>): Steps<Verdict | false> {
    const verdict = yield* test();
    if (verdict !== false) return verdict;
    // Base 2 would confirm nothing for 2^p − 1, or after a strong test.
    if ((yield* asShare(0, this.power(3n, this.n + 1n, this.bookmark()))) !== 9n) return false;
    this.#doesLucasTwice = true;
    return yield* asShare(0, test());
  }

  *#raise(x: bigint, base: bigint, exponentBits: string, mark?: Bookmark): Steps<bigint> {
    const advance: Advance = function* (segments, [x], bits) {
      if (bits.length < tuning.LEAST_GERBICZ_STEPS) {
        return { steps: bits.length, values: yield* twice(() => segments.raise(x, base, bits)) };
      }
      // Each block costs the check one product, and each bit of a block one square.
      const blocks = Math.round(Math.sqrt(bits.length / tuning.PRODUCT_OVER_SQUARE));
      const block = Math.floor(bits.length / blocks);
      const steps = block * Math.floor(bits.length / block);
      return { steps, values: yield* segments.raiseByBlocks(x, base, bits.slice(0, steps), block) };
    };
    return (yield* this.#follow([x], exponentBits, advance, mark))[0];
  }

  #lucasAdvance(segment: (...args: Parameters<Advance>) => Steps<bigint[]>): Advance {
    const isTwice = this.#doesLucasTwice;
    return function* (segments, values, bits) {
      const once = (): Steps<bigint[]> => segment(segments, values, bits);
      return { steps: bits.length, values: yield* isTwice ? twice(once) : once() };
    };
  }

  /** Takes a chain from its `start`, or from its mark, through all the `bits` of its exponent. */
  *#follow(start: bigint[], bits: string, advance: Advance, mark: Bookmark = { at: 0, values: [] }): Steps<bigint[]> {
    if (mark.at === 0) mark.values = start;
    else yield mark.at / bits.length;
    while (mark.at < bits.length) {
      const segment = this.#guarded(advance, mark.values, bits.slice(mark.at, mark.at + this.stride));
      const { steps, values } = yield* asShare(1 / bits.length, segment);
      Object.assign(mark, { at: mark.at + steps, values });
      this.stride = Math.min(this.#longestStride, this.stride + steps);
    }
    return mark.values;
  }

  /** Tries a segment with ever longer transforms, until it passes its guards. */
  *#guarded(advance: Advance, values: bigint[], bits: string): Steps<{ steps: number; values: bigint[] }> {
    let length = this.#length;
    let failures = 0;
    for (let tries = 0; tries <= tuning.MOST_LENGTHENINGS && failures < 2; tries++) {
      const segments = yield* this.#segmentsAt(length);
      try {
        const done = yield* asShare(tries === 0 ? 1 : 0, advance(segments, values, bits));
        if (done.values) {
          this.#noteSuccessAt(length);
          return { steps: done.steps, values: done.values };
        }
        failures++;
      } catch (error) {
        if (!(error instanceof RoundingAlarm)) throw error;
        bits = bits.slice(0, segments.steps + tuning.CAREFUL_STEPS);
      }
      length = nextLength(length);
    }
    const fault = failures < 2 ? "could not be rounded safely" : "failed its check twice";
    throw new MismatchError(`Verification failed: a chain of products ${fault}, so this machine may be faulty`);
  }

  #noteSuccessAt(length: number): void {
    this.#alarms = length > this.#length ? this.#alarms + 1 : 0;
    if (this.#alarms < tuning.MOST_ALARMS) return;
    this.#length = length;
    this.#alarms = 0;
  }

  *#segmentsAt(length: number): Steps<Segments> {
    if (!this.#segmentsByLength.has(length)) {
      const stepsPerPause = Math.ceil(STEP_NS / this.shape.squareNs);
      this.#segmentsByLength.set(length, new Segments(yield* this.#makeRing(length), this.n, stepsPerPause));
    }
    const segments = this.#segmentsByLength.get(length)!;
    segments.open();
    return segments;
  }
}
