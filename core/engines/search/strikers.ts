/** For each shape whose roots can be found: the way to strike them from a field, for some lanes of a batch. */

import type { Stretch } from "../../foundation/arithmetic/stretch.ts";
import type { Tree } from "../../foundation/grammar/tree.ts";
import type { Machine } from "../../foundation/wasm/machine.ts";
import type { Form } from "./form.ts";
import { REGISTER, ROOM, SLOTS_PER_BABY } from "./layout.ts";
import type { Registers } from "./registers.ts";

export type Striker = (lane: number, end: number) => void;

/** Whether a striker can sieve the form in a region. Otherwise each value must be reduced by itself. */
export function hasRoots({ shape }: Form, { first }: Stretch): boolean {
  return shape.kind === "exponential" ? first > shape.from : ["linear", "polynomial", "Fermat"].includes(shape.kind);
}

/** Every tree that sieving the form in a stretch reduces. */
export function treesOf({ shape, numerator }: Form, { first, step }: Stretch): Tree[] {
  if (shape.kind === "opaque") return [];
  const parts = Object.values(shape).flat().filter((part) => typeof part === "object" || typeof part === "bigint");
  return [numerator, first, step, ...parts];
}

/** Its regions stay until the caller releases them. */
export function strikerOf(
  machine: Machine,
  registers: Registers,
  form: Form,
  { first, step, count }: Stretch,
): Striker {
  const { shape, numerator } = form;
  switch (shape.kind) {
    case "linear":
      return (lane, end) => {
        const [inverses, constants] = [registers.inverseOf(shape.slope), registers.of(shape.constant)];
        registers.kernels.strikeLinear(lane, end, inverses, constants, registers.of(first), registers.inverseOf(step));
      };
    case "Fermat":
      return (lane, end) =>
        registers.kernels.strikeFermat(lane, end, BigInt(shape.log), registers.of(first), registers.inverseOf(step));
    case "polynomial": {
      const { length } = shape.coefficients;
      const [terms, scratch] = [machine.allocate(4 * length), machine.allocate(ROOM * (length + 2))];
      return (lane, end) => {
        machine.u32.set(shape.coefficients.map((coefficient) => registers.of(coefficient)), terms / 4);
        const [origins, scales] = [registers.of(first), registers.inverseOf(step)];
        registers.kernels.strikeRoots(lane, end, terms, terms + 4 * length, origins, scales, scratch);
      };
    }
    case "exponential": {
      const steps = Math.ceil(Math.sqrt(Number(count))) + 16;
      const [babies, slots] = [machine.allocate(16 * steps), machine.allocate(4 * SLOTS_PER_BABY * steps)];
      const [factors, ratios] = [machine.allocate(REGISTER), machine.allocate(REGISTER)];
      return (lane, end) => {
        const { kernels } = registers;
        const constants = registers.of(shape.constant);
        kernels.scale(factors, constants, -1n);
        kernels.add(factors, factors, registers.of(numerator, first));
        registers.raise(ratios, registers.of(shape.ratio), step);
        kernels.strikeLogarithms(lane, end, factors, ratios, constants, babies, slots);
      };
    }
  }
  throw new Error(`Internal fault: ${form.text} has no roots to strike`);
}
