/**
 * Keeps account of what a run was asked, and of what it has done. A source of units may be wrong about being finished,
 * so no run ends well until a ledger has seen its units tile the question, with no hole and no overlap.
 */

import { abridged, min } from "../arithmetic/integers.ts";

/** The things of one kind from `start` to `stop`, both included. It is empty when `start` > `stop`. */
export interface Cover {
  /** The kind of thing, in the plural and as a message names it: "numbers", "candidates", "shards". */
  of: string;
  start: bigint;
  stop: bigint;
  /** If several units share all these things: the two fractions between which this unit's part of the work lies. */
  portion?: { from: number; to: number };
}

/** The count of things in a question that has no end, so that only its reader can end it well. */
export const ENDLESS: bigint = 2n ** 256n;

/** Each thing takes 2 to this power of places, so that a portion of the things is a run of places too. */
const PLACE_BITS = 53n;

/** The places from `begin` up to, and without, `end`. */
interface Places {
  begin: bigint;
  end: bigint;
}

function placesOf({ start, stop, portion }: Cover): Places {
  const first = start << PLACE_BITS;
  const count = stop - start + 1n;
  if (!portion) return { begin: first, end: first + (count << PLACE_BITS) };
  const placeAt = (fraction: number): bigint => first + count * BigInt(Math.round(fraction * 2 ** Number(PLACE_BITS)));
  return { begin: placeAt(portion.from), end: placeAt(portion.to) };
}

/** The things that have any of the places. */
function coverAt(of: string, { begin, end }: Places): Cover {
  return { of, start: begin >> PLACE_BITS, stop: (end - 1n) >> PLACE_BITS };
}

function fault({ of, start, stop }: Cover, what: string): Error {
  const end = stop === ENDLESS - 1n ? "on" : `to ${abridged(stop)}`;
  return new Error(`Internal fault: the ${of} from ${abridged(start)} ${end} ${what}, so the answer is not whole`);
}

/** The cover of `count` things that are numbered from `first` on. */
export function numbered(of: string, first: number | bigint, count: number | bigint = 1): Cover {
  return { of, start: BigInt(first), stop: BigInt(first) + BigInt(count) - 1n };
}

export class Ledger {
  /** For each kind of thing, the places that were asked for and are not yet done, in ascending order. */
  readonly #open = new Map<string, Places[]>();

  constructor(...asked: Cover[]) {
    for (const cover of asked) this.ask(cover);
  }

  /** Adds to the question. The things must follow all those of their kind that were asked for before. */
  ask(cover: Cover): void {
    if (cover.start > cover.stop) return;
    const places = placesOf(cover);
    const open = this.#open.get(cover.of) ?? [];
    if (open.at(-1)?.end === places.begin) open.at(-1)!.end = places.end;
    else open.push(places);
    this.#open.set(cover.of, open);
  }

  /**
   * Throws if any of the things is done already, or was never asked for. If they must come `inTurn`, it also throws if
   * earlier ones are not done.
   */
  check(cover: Cover, inTurn: boolean = true): void {
    const { begin, end } = placesOf(cover);
    if (begin >= end) return;
    const open = this.#open.get(cover.of) ?? [];
    if (inTurn && open.length > 0 && open[0].begin < begin) {
      throw fault(coverAt(cover.of, { begin: open[0].begin, end: min(open[0].end, begin) }), "were skipped");
    }
    if (!open.some((places) => places.begin <= begin && end <= places.end)) {
      throw fault(cover, "overlap finished work or pass the end of the question");
    }
  }

  /** Checks the things, and notes that they are done. */
  enter(cover: Cover, inTurn: boolean = true): void {
    this.check(cover, inTurn);
    const { begin, end } = placesOf(cover);
    if (begin >= end) return;
    const open = this.#open.get(cover.of)!;
    const index = open.findIndex((places) => end <= places.end);
    const sides = [{ begin: open[index].begin, end: begin }, { begin: end, end: open[index].end }];
    open.splice(index, 1, ...sides.filter((side) => side.begin < side.end));
  }

  /** What is not yet done. */
  get missing(): Cover[] {
    return [...this.#open].flatMap(([of, open]) => open.map((places) => coverAt(of, places)));
  }

  /** Throws unless all that was asked is done, or all of some `kinds` of thing. */
  close(kinds?: string[]): void {
    const first = this.missing.find(({ of }) => kinds?.includes(of) ?? true);
    if (first) throw fault(first, "were not finished");
  }
}
