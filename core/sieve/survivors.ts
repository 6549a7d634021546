/** Decides bits of a plane one by one, with the tests of wat/arithmetic/primality.wat. */

import { ARITHMETIC_MODULE } from "../arithmetic/primality.ts";
import type { Address, Steps } from "../wasm/machine.ts";
import { type Block, numberAt } from "./block.ts";
import type { SieveMachine } from "./kernels.ts";
import { TESTED_AT_ONCE } from "./tuning.ts";

/** Tests the clear bits, or with `afresh` all, among the `bits` at `at`, which are a plane's from `column` on. */
function* decide(
  machine: SieveMachine,
  block: Block,
  at: Address,
  plane: number,
  column: number,
  bits: number,
  afresh: boolean,
  share: number,
): Steps {
  const mark = machine.mark();
  const kernels = machine.load(ARITHMETIC_MODULE), members = machine.store(block.selection.pattern);
  const stride = block.selection.modulus * BigInt(block.wheel);
  for (let bit = 0; bit < bits; bit += TESTED_AT_ONCE) {
    const n = numberAt(block, plane, column + bit), end = Math.min(bits, bit + TESTED_AT_ONCE);
    // deno-fmt-ignore
    kernels.testSurvivors(
      at, bit, end, n, n >> 64n, stride, stride >> 64n, members.begin, members.end, Number(afresh),
    );
    yield share * (end - bit) / bits;
  }
  machine.release(mark);
}

/** Removes the composites that a partial base left among the `bits` of a plane at `at`. */
export function testSurvivors(
  machine: SieveMachine,
  block: Block,
  at: Address,
  plane: number,
  bits: number,
  share: number,
): Steps {
  return decide(machine, block, at, plane, 0, bits, false, share);
}

/**
 * The paper assumes that the interval lies above its base. Where it does not, the base primes have sieved out
 * themselves and nothing has sieved out 1, so the few numbers up to the depth are decided again.
 */
export function* rescueBase(
  machine: SieveMachine,
  block: Block,
  at: Address,
  plane: number,
  column: number,
  bits: number,
): Steps {
  if (block.origin > block.plan.depth) return;
  const first = Number(numberAt(block, plane, column));
  const low = Math.floor((block.plan.depth - first) / (Number(block.selection.modulus) * block.wheel)) + 1;
  if (low > 0) yield* decide(machine, block, at, plane, column, Math.min(bits, low), true, 0);
}
