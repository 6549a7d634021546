/** The long chains of products modulo one number: powers and Lucas sequences. quickest_chains.ts says how they run. */

import { asShare, type Steps } from "../../wasm/machine.ts";
import { bitLength, splitTwos } from "../integers.ts";

/** How many steps of a chain are done, and its values after them. A chain updates this in place as it goes. */
export interface Bookmark {
  at: number;
  values: bigint[];
}

/** The same steps, with a call of `onGain` at each pause before which one of the `bookmarks` has moved. */
export function* watching<Result>(steps: Steps<Result>, bookmarks: Bookmark[], onGain: () => void): Steps<Result> {
  const stepsDone = (): number => bookmarks.reduce((sum, { at }) => sum + at, 0);
  for (let done = stepsDone();;) {
    const step = steps.next();
    if (step.done) return step.value;
    if (stepsDone() > done) onGain();
    done = stepsDone();
    yield step.value;
  }
}

/** All values are from 0 to below the modulus. A chain that is given a `mark` goes on from there. */
export interface Chains {
  readonly n: bigint;
  /** The most squares that `squares` should be asked for, so that little is lost by a stop. */
  readonly stride: number;
  /** The bookmark of the next chain that is to have one. An earlier run may have left it. */
  bookmark(): Bookmark;
  /** No power of the base may be 0. */
  power(base: bigint, exponent: bigint, mark?: Bookmark): Steps<bigint>;
  /** V_k and V_(k+1) of the Lucas sequence with the parameters P = `p` and Q = 1. k is above 0, and at most n + 1. */
  lucasPair(p: bigint, k: bigint, mark?: Bookmark): Steps<[bigint, bigint]>;
  /** Takes x through `count` steps of x → x² − `less`. That doubles the exponent of a power, or the index of a V. */
  squares(x: bigint, less: 0n | 2n, count: number): Steps<bigint>;
  /** The verdict of a `test` that runs Lucas sequences, made sure of if those may have slipped. */
  confirmed<Verdict>(test: () => Steps<Verdict | false>): Steps<Verdict | false>;
}

/** For a prime, the target of a strong test lies among this many last squares, but for a chance of 2^−15. */
const LAST_SQUARES = 16;

/**
 * Takes `start` through `count` steps of x → x² − `less`, and returns the last value. If a step gives the `target`, it
 * returns that. The target is −1 or 0, after which the values are 1 or ±2 for ever. So the steps go by strides, and a
 * stride that ends among those values is taken again by halves.
 */
export function* squareUntil(
  chains: Chains,
  start: bigint,
  { less, count, target }: { less: 0n | 2n; count: number; target?: bigint },
  mark: Bookmark = chains.bookmark(),
): Steps<bigint> {
  const atRest = target === undefined ? [] : less === 0n ? [1n] : [2n, chains.n - 2n];
  if (mark.at === 0) mark.values = [start];
  else yield mark.at / count;
  for (let longest = Infinity; mark.at < count;) {
    const [x] = mark.values;
    if (x === target || atRest.includes(x)) break;
    const left = count - mark.at;
    const wanted = target !== undefined && left > LAST_SQUARES ? left - LAST_SQUARES : left;
    const stride = Math.min(wanted, longest, chains.stride);
    const share = longest < Infinity ? 0 : stride / count;
    const next = yield* asShare(share, chains.squares(x, less, stride));
    if (stride > 1 && atRest.includes(next)) longest = stride >> 1;
    else Object.assign(mark, { at: mark.at + stride, values: [next] });
  }
  return mark.values[0];
}

/** V_k alone, for which each factor 2 of k takes only one square. Unless it `isSaved`, it has no bookmarks. */
export function* lucasTerm(chains: Chains, p: bigint, k: bigint, isSaved: boolean): Steps<bigint> {
  const markOf = (): Bookmark => isSaved ? chains.bookmark() : { at: 0, values: [] };
  const { d, s } = splitTwos(k);
  const tail = s / bitLength(k);
  const [v] = d > 1n ? yield* asShare(1 - tail, chains.lucasPair(p, d, markOf())) : [p];
  return yield* asShare(tail, squareUntil(chains, v, { less: 2n, count: s }, markOf()));
}
