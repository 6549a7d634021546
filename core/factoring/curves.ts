/** One curve of the elliptic curve method, or one run of Pollard's p − 1, each with both its stages. */

import { gcd, mod } from "../arithmetic/integers.ts";
import { REGISTER, RING_ONE } from "../arithmetic/layout.ts";
import { inverseModulo } from "../arithmetic/modular.ts";
import type { Address, Steps } from "../wasm/machine.ts";
import type { FactoringRing } from "./kernels.ts";
import { A24, FIRST_X, LADDER, POINT, PRODUCT } from "./layout.ts";
import type { StagePlan } from "./stages.ts";
import { GIANT_BATCH } from "./tuning.ts";

/** The bits of the multiplier, and the giant steps, that one call of a kernel takes. */
const BITS_AT_ONCE = 1024;
const GIANTS_AT_ONCE = 32;

function* firstStage({ bits, length }: StagePlan, kernel: (bits: Address, bit: number, last: number) => void): Steps {
  for (let bit = length; bit > 0; bit -= BITS_AT_ONCE) {
    kernel(bits, bit, Math.max(0, bit - BITS_AT_ONCE));
    yield 0;
  }
}

/**
 * For the point Q at LADDER. If a prime g·step ± j is its order modulo p, then g·step·Q and j·Q have the same x there.
 * Returns the divisor of n that all those differences share with it.
 */
function* secondStage(
  ring: FactoringRing,
  { step, babies, masks, words, giants }: StagePlan,
  lucas: number,
): Steps<bigint> {
  const { machine } = ring;
  const { doublePoint, addPoints, equalise, crossPoints } = machine.factoring;
  const mark = machine.mark();
  const [kept, batch, stride, ...chain] = [babies.length, babies.length + GIANT_BATCH, 1, 1, 1, 1].map((count) =>
    machine.allocate(POINT * count)
  );
  const copy = (to: Address, from: Address, count: number = 1): void =>
    void machine.u8.copyWithin(to, from, from + POINT * count);
  // The chain is the point before, this one, and room for the next.
  const advance = (): void => {
    addPoints(chain[2], chain[1], stride, chain[0], lucas);
    chain.push(chain.shift()!);
  };

  doublePoint(stride, LADDER, lucas);
  copy(chain[0], LADDER);
  copy(chain[1], LADDER);
  for (let j = 1, baby = 0; 2 * j < step; j += 2, advance()) {
    if (j === babies[baby]) copy(kept + POINT * baby++, chain[1]);
  }

  doublePoint(stride, chain[1], lucas);
  copy(chain[0], stride);
  doublePoint(chain[1], stride, lucas);
  ring.set(PRODUCT, 1n);
  for (let done = 0, first = batch + POINT * babies.length; done < giants; done += GIANT_BATCH) {
    const count = Math.min(GIANT_BATCH, giants - done);
    copy(batch, kept, babies.length);
    for (let g = 0; g < count; g++, advance()) copy(first + POINT * g, chain[0]);
    if (!lucas) equalise(batch, first + POINT * count);
    for (let g = 0; g < count; g += GIANTS_AT_ONCE) {
      crossPoints(
        first + POINT * g,
        first + POINT * Math.min(count, g + GIANTS_AT_ONCE),
        batch,
        masks + 4 * words * (done + g),
        words,
      );
      yield 0;
    }
  }
  machine.release(mark);
  return ring.gcdWith(PRODUCT);
}

/** Suyama's curve for σ, whose order is a multiple of 12. Returns a divisor of n, which may be 1 or n. */
export function* runCurve(ring: FactoringRing, plan: StagePlan, sigma: bigint): Steps<bigint> {
  const { n } = ring;
  const u = sigma * sigma - 5n;
  const v = 4n * sigma;
  const below = 16n * u ** 3n * v;
  const inverse = inverseModulo(below * v ** 3n, n);
  const shared = inverse * below * v ** 3n % n;
  if (shared !== 1n) return gcd(n, shared);
  const x = u ** 3n * below * inverse % n;
  ring.set(A24, (v - u) ** 3n * (3n * u + v) * v ** 3n * inverse);
  ring.set(FIRST_X, x);
  // The ladder starts from the point at infinity.
  [1n, 0n, x, 1n].forEach((value, i) => ring.set(LADDER + REGISTER * i, value));
  yield* firstStage(plan, ring.machine.factoring.climbLadder);
  const divisor = ring.gcdWith(LADDER + REGISTER);
  return divisor > 1n ? divisor : yield* secondStage(ring, plan, 0);
}

/** The same for p − 1, with the powers of `base`. */
export function* runPMinus1(ring: FactoringRing, plan: StagePlan, base: bigint): Steps<bigint> {
  const { n } = ring;
  ring.set(FIRST_X, base);
  ring.set(LADDER, 1n);
  yield* firstStage(plan, ring.machine.factoring.raise);
  const power = ring.read(LADDER);
  const unit = ring.read(RING_ONE);
  const divisor = gcd(n, mod((power - unit) * power, n));
  if (divisor > 1n) return divisor;
  ring.write(LADDER, (power + unit * unit * inverseModulo(power, n)) % n);
  ring.set(A24, 2n);
  return yield* secondStage(ring, plan, 1);
}
