/** The algebraic factors of single values of a·r^n + c, which no sieve finds: 2^n − 1 has one for each composite n. */

import { gcdWith } from "../arithmetic/euclid.ts";
import { bitLength, integerRoot } from "../arithmetic/integers.ts";
import { smallPrimes } from "../arithmetic/small_primes.ts";
import type { Form } from "./form.ts";
import { unlessTooLarge, wholeAt } from "./values.ts";

/** A test of a shorter value takes less time than looking for its algebraic factors. */
const LEAST_BITS = 512;

/** The q-th root of an `n` of either sign, if it is whole. */
function exactRoot(n: bigint, q: number): bigint | undefined {
  const root = n < 0n ? -integerRoot(-n, q) : integerRoot(n, q);
  return root ** BigInt(q) === n ? root : undefined;
}

/** Tells of each `value` of a form, at its `x`, whether algebra shows it to be composite. */
export function algebraicTest({ shape, numerator }: Form): (x: bigint, value: bigint) => boolean {
  if (shape.kind !== "exponential") return () => false;
  const trees = [numerator, shape.ratio, shape.constant];
  const [start, ratio, c] = trees.map((tree) => unlessTooLarge(() => wholeAt(tree, shape.from)));
  if (typeof start !== "bigint" || !ratio || !c) return () => false;
  const roots = new Map<string, bigint | undefined>();

  /** The q-th root of `scale` times the part that varies, `steps` after its start. */
  function rootAt(steps: bigint, q: number, scale: bigint = 1n): bigint | undefined {
    const rest = steps % BigInt(q);
    const key = `${q} ${rest} ${scale}`;
    if (!roots.has(key)) roots.set(key, exactRoot(scale * (start! - c!) * ratio! ** rest, q));
    const root = roots.get(key);
    return root && root * ratio! ** (steps / BigInt(q));
  }

  const binomials = smallPrimes(256).map((q) => ({ q, v: exactRoot(-c, q) })).filter(({ v }) => v);
  return (x, value) => {
    const bits = bitLength(value);
    if (x < shape.from || bits < LEAST_BITS) return false;
    const splits = (factor: bigint): boolean => ![1n, value].includes(gcdWith(value, factor));
    // u − v divides u^q − v^q.
    const hasBinomial = binomials.some(({ q, v }) => {
      const u = q * q <= bits && rootAt(x - shape.from, q);
      return u && splits(u - v!);
    });
    // By Sophie Germain's identity, u² + 2uv + 2v² divides u⁴ + 4v⁴. Either term may be the one with the 4.
    return hasBinomial || [1n, 4n].some((scale) => {
      const [u, twice] = [rootAt(x - shape.from, 4, scale), exactRoot(4n * scale * c, 4)];
      return u && twice && splits(2n * u * (u + twice) + twice * twice);
    });
  };
}
