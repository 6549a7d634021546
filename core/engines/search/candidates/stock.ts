/**
 * The candidates that are left so far, and how deep each stretch of them has been sieved. Only a window of them is in
 * memory. Those before it are finished, and those after it wait in the list that a checkpoint has given.
 */

import { lastOf, type Stretch, within } from "../../../foundation/arithmetic/stretch.ts";
import { lazyList, type List } from "../../../foundation/store/document.ts";
import { type SpilledText, textOf } from "../../../foundation/store/spill_buffer.ts";
import { entriesOf, ListCursor, numbersIn } from "../../jobs/number_list.ts";
import { sizeOf, type Values } from "../../jobs/value_text.ts";
import { PIECE_INDEXES } from "../work.ts";

/** Ascending values of the variable, each with the depth that is reached from the one before up to it. */
export type Depths = [upTo: bigint, depth: bigint][];

/** A stretch, and the indexes in it that have survived the primes up to `depth`. They come in ascending runs. */
export interface Window extends Stretch {
  depth: bigint;
  runs: Float64Array[];
}

export function survivorsIn({ runs }: Pick<Window, "runs">): number {
  return runs.reduce((sum, { length }) => sum + length, 0);
}

/** The window's survivors as values of the variable, in batches. */
export function* valuesIn({ first, step, runs }: Window): Generator<Values, void, void> {
  for (const run of runs) {
    for (let at = 0; at < run.length; at += PIECE_INDEXES) {
      yield { first, step, indexes: run.subarray(at, at + PIECE_INDEXES) };
    }
  }
}

export class Stock {
  readonly #cursor: ListCursor;

  /** The `finished` list is empty at first, and the caller fills it. The rest is what a checkpoint has `saved`. */
  constructor(readonly finished: SpilledText, private readonly saved: { depths: Depths; list?: SpilledText }) {
    this.#cursor = new ListCursor(saved.list);
  }

  /**
   * The start of the `rest` as a window that holds about as many saved survivors as it may, or undefined if it was not
   * sieved.
   */
  reopen(rest: Stretch, capacityOf: (window: Window) => number): Window | undefined {
    const [upTo, depth] = this.saved.depths.find(([upTo]) => upTo >= rest.first) ?? [];
    if (upTo === undefined) return undefined;
    const last = upTo < lastOf(rest) ? upTo : lastOf(rest);
    const window = {
      ...within(rest, 0n, (last - rest.first) / rest.step + 1n),
      depth: depth!,
      runs: [] as Float64Array[],
    };
    const most = capacityOf(window);
    let held = 0;
    for (const values of this.#cursor.upTo(last)) {
      window.runs.push(Float64Array.from(values, (x) => Number((x - rest.first) / rest.step)));
      held += values.length;
      if (held >= most) return { ...window, count: BigInt(window.runs.at(-1)!.at(-1)!) + 1n };
    }
    return window;
  }

  /** Whether nothing beyond a window has been sieved. */
  endsWith(window: Window): boolean {
    return this.saved.depths.every(([upTo]) => upTo <= lastOf(window));
  }

  /** What a checkpoint holds, when all before the window has been sieved to `depth`. The list is written lazily. */
  state(window: Window, depth: bigint): { depths: Depths; list(): List } {
    const finished = { ...this.finished };
    const { depths: saved, list: waiting } = this.saved;
    const last = lastOf(window);
    const all: Depths = [[window.first - 1n, depth], [last, window.depth], ...saved.filter(([upTo]) => upTo > last)];
    const depths = all.filter(([upTo, reached], i) => upTo >= 0n && all[i + 1]?.[1] !== reached);
    function* unfinished(): Generator<Values, void, void> {
      yield* valuesIn(window);
      if (saved.at(-1)?.[0]! > last) { for (const values of numbersIn(waiting)) yield values.filter((x) => x > last); }
    }
    function* text(): Generator<Uint8Array, void, void> {
      let isEmpty = finished.end === finished.begin;
      yield* textOf(finished);
      for (const values of unfinished()) {
        yield entriesOf(values, isEmpty);
        isEmpty &&= sizeOf(values) === 0;
      }
    }
    return { depths, list: () => lazyList(text) };
  }
}
