/**
 * The descent of Atkin and Morain's "Elliptic curves and primality proving": a chain of ever smaller probable primes,
 * each the large factor of a curve's order modulo the one before. No curve is built here.
 *
 * The search for a link goes in rounds, as in Morain's "Implementing the asymptotically fast version of the elliptic
 * curve primality proving algorithm". A round takes the next discriminants whose prime discriminants are all squares
 * modulo N, finds their orders, takes out the small primes, and tests what is left, best first. The chain is the same
 * on any number of threads.
 */

import { bitLength, logOf, MAX_U64 } from "../../../foundation/arithmetic/integers.ts";
import { jacobi } from "../../../foundation/arithmetic/modular.ts";
import { inScript, type Script } from "../../../foundation/run/calls.ts";
import type { Steps } from "../../../foundation/wasm/machine.ts";
import {
  DEGREE_COST,
  LEAST_GAIN,
  ORDERS_PER_ROUND,
  PATIENCE,
  PATIENCE_GROWTH,
  SHARED_SEARCH_BITS,
  smoothBoundLog,
} from "../tuning.ts";
import { type Discriminant, discriminantsPast } from "./discriminants.ts";
import { type Link, nextOf } from "./orders.ts";
import { ask } from "./procedures.ts";

/** Says how many calls could run at once now. */
export type Width = () => number;

/** Cuts a list into at most `count` runs, whose lengths are even, but for the last. */
function cut<Item>(items: Item[], count: number): Item[][] {
  const length = 2 * Math.ceil(items.length / count / 2);
  return Array.from(
    { length: Math.ceil(items.length / length) || 0 },
    (_, at) => items.slice(at * length, (at + 1) * length),
  );
}

/** The search for the link from one probable prime. */
class LinkSearch {
  readonly #bits: number;
  /** How many orders give one prime, on average, by Mertens's theorem. */
  readonly #ordersPerPrime: number;
  readonly #width: Width;
  /** Whether each prime discriminant is a square, and the roots that have been found. */
  readonly #isSquare = new Map<number, boolean>();
  readonly #roots = new Map<number, bigint>();
  /** How many discriminants have been looked at, and how many primes they give for the average N. */
  #position = 0;
  #expected = 0;

  constructor(private readonly n: bigint, width: Width) {
    this.#bits = bitLength(n);
    this.#ordersPerPrime = this.#bits / (1.781 * smoothBoundLog(this.#bits));
    this.#width = this.#bits < SHARED_SEARCH_BITS ? () => 1 : width;
  }

  /** A link that leads to none of the `stalled` numbers, or undefined once `patience` primes were to be expected. */
  *run(stalled: Set<bigint>, patience: number): Script<Link | undefined> {
    while (this.#expected < patience) {
      const round = yield* inScript(this.#nextRound());
      const links = this.#ranked(round, yield* this.#ordersOf(round)).filter((link) => !stalled.has(nextOf(link)));
      while (links.length > 0) {
        const width = this.#width();
        const batches = cut(links.splice(0, width > 1 ? 2 * width : 8), width);
        const found = yield* ask("firstPrime", batches.map((batch) => batch.map(nextOf)));
        const first = found.findIndex((index) => index >= 0);
        if (first >= 0) return batches[first][found[first]];
      }
    }
  }

  #hasRoot(factor: number): boolean {
    if (!this.#isSquare.has(factor)) this.#isSquare.set(factor, jacobi(factor, this.n) > 0);
    return this.#isSquare.get(factor)!;
  }

  *#nextRound(): Steps<Discriminant[]> {
    const round: Discriminant[] = [];
    let series: readonly Discriminant[] = [];
    for (let expected = 0; expected < ORDERS_PER_ROUND * this.#ordersPerPrime; this.#position++) {
      // A further tier is built only if the round would be empty without.
      if (this.#position >= series.length && round.length > 0) break;
      if (this.#position >= series.length) series = yield* discriminantsPast(this.#position, this.#bits);
      const discriminant = series[this.#position];
      const { factors, degree, orders } = discriminant;
      this.#expected += orders / degree / 2 ** factors.length / this.#ordersPerPrime;
      if (!factors.every((factor) => this.#hasRoot(factor))) continue;
      round.push(discriminant);
      expected += orders / degree;
    }
    return round;
  }

  *#ordersOf(round: Discriminant[]): Script<Link[]> {
    const { n } = this;
    const missing = [...new Set(round.flatMap(({ factors }) => factors))].filter((factor) => !this.#roots.has(factor));
    const roots = yield* ask("roots", cut(missing, this.#width()).map((factors) => ({ n, factors })));
    roots.flat().forEach((root, at) => this.#roots.set(missing[at], root));
    const rooted = round.map(({ value, factors }) => ({
      value,
      roots: factors.map((factor) => this.#roots.get(factor)!),
    }));
    return (yield* ask("orders", cut(rooted, this.#width()).map((discriminants) => ({ n, discriminants })))).flat();
  }

  /** The links that are worth a step, by the bits that they gain for their cost. */
  #ranked(round: Discriminant[], links: Link[]): Link[] {
    const degrees = new Map(round.map(({ value, degree }) => [value, degree]));
    return links
      .map((link) => ({ link, gain: logOf(link.s) / Math.LN2 }))
      // The theorem needs a q above √N, by a little.
      .filter(({ gain }) => gain >= LEAST_GAIN * smoothBoundLog(this.#bits) && gain < this.#bits / 2 - 2)
      .map(({ link, gain }) => ({ link, worth: gain / (1 + DEGREE_COST * degrees.get(link.discriminant)! ** 2) }))
      .sort((a, b) => b.worth - a.worth)
      .map(({ link }) => link);
  }
}

/** How far a descent has come. It is extended in place, and a checkpoint holds all of it. */
export interface Descent<Stage extends Link = Link> {
  chain: Stage[];
  /** The numbers from which a search has run out of patience. */
  stalled: bigint[];
}

/** What a descent may be told beside its state. */
export interface DescentOptions {
  width?: Width;
  /** Is called when a link has been added or taken back. */
  onChange?(added?: Link): void;
  patience?: number;
}

/**
 * Extends the `chain` from the probable prime n, in place, until it ends below 2^64. Where a search runs out of
 * patience, the link that led there is taken back. The search at the top never gives up, and the others last longer
 * each time, so the descent ends.
 */
export function* descend(n: bigint, { chain, stalled }: Descent, options: DescentOptions = {}): Script<void> {
  while (true) {
    const patience = (options.patience ?? PATIENCE) * PATIENCE_GROWTH ** stalled.length;
    const last = chain.length > 0 ? nextOf(chain.at(-1)!) : n;
    if (last <= MAX_U64) return;
    const search = new LinkSearch(last, options.width ?? (() => 1));
    const link = yield* search.run(new Set(stalled), chain.length > 0 ? patience : Infinity);
    if (link) {
      chain.push(link);
    } else {
      chain.pop();
      stalled.push(last);
    }
    options.onChange?.(link);
  }
}
