/**
 * Sieves a window whose survivors are too many for a thread to hold. A prime beyond the window's width hits it once at
 * most for each form, and the screen turns away most of those hits. So a thread needs no list: it tells the few hits
 * that pass, and the calling thread strikes them from its own.
 */

import { max } from "../../../foundation/arithmetic/integers.ts";
import { lastOf, type Stretch } from "../../../foundation/arithmetic/stretch.ts";
import type { SieveMachine } from "../../../foundation/sieve/kernels.ts";
import type { Steps } from "../../../foundation/wasm/machine.ts";
import { batchesOf } from "../batches.ts";
import { isBelow } from "../bounds.ts";
import type { Form } from "../form.ts";
import { MAX_DEPTH, QUEUE_BYTES, REGISTER, SCREEN } from "../layout.ts";
import { Registers } from "../registers.ts";
import { strikerOf, treesOf } from "../strikers.ts";

/**
 * The depth beyond which a stretch can be sieved in this way, if any. No prime may then hit twice, strike every
 * candidate, or be a form's value.
 */
export function screenedAbove(forms: Form[], stretch: Stretch): bigint | undefined {
  let depth = max(stretch.count, stretch.step);
  for (const form of forms) {
    const { shape, denominator } = form;
    if (shape.kind !== "linear" || typeof shape.constant !== "bigint" || !shape.constant || denominator > 1n) return;
    if (!isBelow(MAX_DEPTH, form.bounds(stretch.first, lastOf(stretch), "rough")[0])) return;
    depth = max(depth, max(shape.constant, -shape.constant));
  }
  return depth;
}

/** The screen of wat/engines/search/strikes.wat for some lists of indexes. */
export function screenOf(runs: Float64Array[]): Uint8Array {
  const screen = new Uint8Array(SCREEN);
  for (const run of runs) {
    for (let i = 0; i < run.length; i++) screen[run[i] - SCREEN * Math.floor(run[i] / SCREEN)] = 8;
  }
  return screen;
}

/** The indexes that the primes in (above, depth] hit and that pass the screen, ascending. */
export function* screenedHits(
  machine: SieveMachine,
  forms: Form[],
  request: Stretch & { above: bigint; depth: bigint; screen: Uint8Array; memory: number },
): Steps<Float64Array> {
  const mark = machine.mark();
  const registers = new Registers(machine, forms.flatMap((form) => treesOf(form, request)));
  const strikers = forms.map((form) => strikerOf(machine, registers, form, request));
  const queue = machine.allocate(QUEUE_BYTES + SCREEN);
  const passed = machine.allocate(REGISTER * forms.length);
  machine.u8.set(request.screen, queue + QUEUE_BYTES);
  const hits: number[] = [];
  for (const batch of batchesOf(machine, request.above, request.depth, request.memory)) {
    if (typeof batch === "number") {
      yield batch;
      continue;
    }
    yield* registers.useBatch(batch, batch.first);
    const { kernels } = registers;
    // Any address will do for the list, which is never read.
    kernels.useField(request.count, 0, 0, queue, 0, 0, 0, 0n, queue, passed);
    for (const strike of strikers) strike(0, batch.end - batch.begin);
    kernels.emptyQueue();
    const { u32 } = machine;
    for (let at = passed, end = kernels.fallsEnd(); at < end; at += 8) {
      hits.push(u32[at / 4] + 2 ** 32 * u32[at / 4 + 1]);
    }
  }
  machine.release(mark);
  return Float64Array.from(hits).sort();
}
