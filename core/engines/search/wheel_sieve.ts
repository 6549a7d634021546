/**
 * Sieves linear forms with the small primes, in the paper's segments and circles. The sieve runs over the candidates'
 * indexes j. A prime p strikes a form a·j + c where j + c/a is 0 modulo p, so c/a takes the place of a tuple's offset.
 */

import { primeCountBound } from "../../foundation/arithmetic/small_primes.ts";
import type { Stretch } from "../../foundation/arithmetic/stretch.ts";
import { type Block, blockUnder } from "../../foundation/sieve/block.ts";
import type { SieveMachine } from "../../foundation/sieve/kernels.ts";
import { planBlock } from "../../foundation/sieve/plan/plan.ts";
import { activePrimes, classesTaken, offsetsModulo, type Selection } from "../../foundation/sieve/selection.ts";
import type { Address, Steps } from "../../foundation/wasm/machine.ts";
import { type Batch, batchesOf } from "./batches.ts";
import type { Allowance } from "./cost.ts";
import type { Form } from "./form.ts";
import { REGISTER } from "./layout.ts";
import { Registers } from "./registers.ts";
import { treesOf } from "./strikers.ts";
import { BLOCK_BYTES } from "./tuning.ts";

/** The registers of one form for a batch: c/a, 1/a and c. */
interface Offsets {
  denominator: number;
  offsets: Address;
  inverses: Address;
  constants: Address;
}

/** Lists the offsets of a batch from `count` on, and returns the new count, or −1 if a prime divides every value. */
function listBatch(
  { u32, f64 }: SieveMachine,
  { begin, end, first }: Batch,
  forms: Offsets[],
  { primes, offsets }: NonNullable<Selection["listed"]>,
  count: number,
): number {
  const origin = Number(first);
  for (let lane = 0; lane < end - begin; lane += 8) {
    const p = origin + f64[begin + lane >> 3];
    for (const form of forms) {
      if (form.denominator >= p && form.denominator % p === 0) continue;
      if (u32[form.inverses + lane >> 2] !== 0) {
        const offset = u32[form.offsets + lane >> 2] | 0;
        primes[count] = p;
        offsets[count++] = offset < 0 ? offset + p : offset;
      } else if (u32[form.constants + lane >> 2] === 0) {
        return -1;
      }
    }
  }
  return count;
}

/**
 * The block that sieves the indexes of a stretch with the primes up to `depth`, which is below 2^30. Undefined if those
 * primes strike every candidate.
 */
export function* wheelBlock(
  machine: SieveMachine,
  forms: Form[],
  stretch: Stretch,
  depth: number,
  { memory, overrides }: Allowance,
): Steps<Block | undefined> {
  const mark = machine.mark();
  const most = forms.length * primeCountBound(depth);
  const listed = { primes: new Uint32Array(most), offsets: new Uint32Array(most) };
  const registers = new Registers(machine, forms.flatMap((form) => treesOf(form, stretch)));
  const own = forms.map(({ denominator }): Offsets => {
    const [offsets, inverses, constants] = [0, 1, 2].map(() => machine.allocate(REGISTER));
    return { denominator: Number(denominator), offsets, inverses, constants };
  });
  let count = 0;
  for (const batch of batchesOf(machine, 0n, BigInt(depth), memory)) {
    if (typeof batch === "number") {
      yield 0;
      continue;
    }
    yield* registers.useBatch(batch, batch.first);
    const { multiply, scale } = registers.kernels;
    forms.forEach(({ shape, numerator }, index) => {
      const { offsets, inverses, constants } = own[index];
      multiply(
        inverses,
        registers.inverseOf(shape.kind === "linear" ? shape.slope : 0n),
        registers.inverseOf(stretch.step),
      );
      scale(constants, registers.of(numerator, stretch.first), 1n);
      multiply(offsets, inverses, constants);
    });
    count = listBatch(machine, batch, own, listed, count);
    if (count < 0) break;
  }
  machine.release(mark);
  if (count < 0) return undefined;

  const selection: Selection = {
    modulus: 1n,
    residue: 0n,
    pattern: forms.map(() => 0),
    listed: { primes: listed.primes.subarray(0, count), offsets: listed.offsets.subarray(0, count) },
  };
  if (activePrimes(selection, forms.length).some((p) => classesTaken(offsetsModulo(selection, p), p) === p)) return;
  const { logSegment, wheelPrime, circles = overrides?.asInPaper } = overrides ?? {};
  const request = { selection, memory: memory + BLOCK_BYTES, whole: true, logSegment, wheelPrime, circles };
  return blockUnder(planBlock(request, Number(stretch.count), depth ** 2), selection, 0n, Number(stretch.count));
}
