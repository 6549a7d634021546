/**
 * A family is forms a·b^n + c with one base, each with candidates of its own, as in a Sierpiński or Riesel search. A
 * prime strikes all of them with one table of baby steps: wat/engines/search/families.wat says how.
 */

import { gcd, max } from "../../foundation/arithmetic/integers.ts";
import { coprimesOf } from "../../foundation/arithmetic/small_primes.ts";
import type { SieveMachine } from "../../foundation/sieve/kernels.ts";
import type { Steps } from "../../foundation/wasm/machine.ts";
import { batchesOf, laneAbove } from "./batches.ts";
import { Field } from "./field.ts";
import type { Form } from "./form.ts";
import { BABY_OVER_GIANT, MOST_BABIES, REGISTER, SLOTS_PER_BABY } from "./layout.ts";
import { Registers } from "./registers.ts";
import { FAMILY_COST, FORM_COST, STRIKE_STEP_NS } from "./tuning.ts";

export const MOST_MEMBERS = 256;
export const MOST_FAMILY_SPAN: bigint = 2n ** 30n;
/** The constant and the denominator of a member are at most this, since their primes must strike it by itself. */
const MOST_CONSTANT = 2n ** 20n;
/** Each of these divides the last. */
const PERIODS = [1, 2, 6, 12, 24, 60, 120, 180, 360, 720, 1260, 2520, 5040];
/** The members' registers lie this far apart, so that the same lanes of all do not share a set of the cache. */
const PITCH = REGISTER + 64;

function constantOf({ shape }: Form): bigint {
  return "constant" in shape && typeof shape.constant === "bigint" ? max(shape.constant, -shape.constant) : 0n;
}

/** The base of a form that can be a member of a family. */
export function baseOf(form: Form): bigint | undefined {
  const { shape } = form;
  if (shape.kind !== "exponential" || typeof shape.ratio !== "bigint" || shape.ratio < 2n) return undefined;
  return constantOf(form) > 0n && ownDepthOf(form) <= MOST_CONSTANT ? shape.ratio : undefined;
}

/** A family leaves out the primes up to this for a member. */
export function ownDepthOf(form: Form): bigint {
  return max(constantOf(form), form.denominator);
}

/** The time that each prime takes, where the members have so many `classes` modulo a `period` between them. */
export function familyCost(members: number, classes: number, span: number, period: number): number {
  const residues = coprimesOf(period);
  let ns = 0;
  for (const residue of residues) {
    const order = Number(gcd(BigInt(residue + period - 1), BigInt(period)));
    const chains = classes / order;
    const steps = 2 * Math.sqrt(BABY_OVER_GIANT * Math.max(1, chains) * span / period) + 1.5 * chains;
    const searchNs = FAMILY_COST.step * steps + FAMILY_COST.power * period;
    ns += FAMILY_COST.step * order + FAMILY_COST.class * members * period / order + Math.min(1, chains) * searchNs;
  }
  return FORM_COST.prime + FAMILY_COST.member * Math.max(4, members + 1) + ns / residues.length;
}

/** The period at which a family is sieved most quickly. Candidate x of member i is x·members + i among the `known`. */
export function planFamily(members: number, known: Float64Array): { period: number; primeNs: number } {
  const span = known[known.length - 1] / members + 1;
  const finest = classesOf(members, known, PERIODS.at(-1)!);
  const representatives = Float64Array.from(finest.keys()).filter((index) => finest[index] > 0);
  const plans = PERIODS.map((period) => {
    const classes = classesOf(members, representatives, period).reduce((count, byte) => count + Math.sign(byte), 0);
    return { period, primeNs: familyCost(members, classes, span, period) };
  });
  return plans.reduce((best, plan) => plan.primeNs < best.primeNs ? plan : best);
}

/** The kernel's table of the classes that have a candidate. */
function classesOf(members: number, known: Float64Array, period: number): Uint8Array {
  const classes = new Uint8Array(members * period);
  const { length } = classes;
  for (let i = 0; i < known.length; i++) classes[known[i] - length * Math.floor(known[i] / length)] = 16;
  return classes;
}

export interface FamilyRequest {
  /** The variable's value at x = 0. From there on, each member is exponential, and is above every prime. */
  first: bigint;
  known: Float64Array;
  period: number;
  primeNs: number;
  /** The primes in (above, depth] sieve. All are above each member's own depth. */
  above: bigint;
  depth: bigint;
  memory: number;
  /** Is told the place of each candidate that falls among the `known`, and a prime that divides it. */
  onFall(place: number, p: bigint): void;
}

export function* sieveFamily(machine: SieveMachine, forms: Form[], request: FamilyRequest): Steps {
  const { first, known, period, above, depth, memory, onFall } = request;
  const members = forms.length;
  const span = Math.floor(known[known.length - 1] / members) + 1;
  const base = baseOf(forms[0])!;
  const mark = machine.mark();
  const negatedConstants = forms.map(({ shape }) => -(shape as { constant: bigint }).constant);
  const registers = new Registers(machine, [base, ...negatedConstants, ...forms.map(({ numerator }) => numerator)]);
  const field = new Field(machine, registers.kernels, span * members, known, true);
  const terms = machine.allocate(PITCH * (members + 1));
  const classes = machine.allocate(members * period);
  machine.u8.set(classesOf(members, known, period), classes);
  const regions = [
    16 * (members + 1),
    16 * (Math.min(known.length, members * period) + 1),
    8 * (period + 4),
    8 * (MOST_BABIES + 8),
    4 * SLOTS_PER_BABY * MOST_BABIES,
  ].map((bytes) => machine.allocate(bytes));
  const lanesAtOnce = 8 * Math.ceil(STRIKE_STEP_NS / request.primeNs);

  for (const batch of batchesOf(machine, above, depth, memory)) {
    if (typeof batch === "number") {
      yield batch;
      continue;
    }
    yield* registers.useBatch(batch, batch.first);
    const { kernels } = registers;
    // A member a·b^x + c is 0 where u·b^x = 1, for u = −a / c = 1 − (a + c) / c.
    for (const [i, { numerator }] of forms.entries()) {
      const term = terms + PITCH * i;
      kernels.multiply(term, registers.of(numerator, first), registers.inverseOf(negatedConstants[i]));
      kernels.add(term, term, registers.of(1n));
    }
    kernels.scale(terms + PITCH * members, registers.of(base), 1n);
    field.aim(kernels);
    kernels.useFamily(members, period, Math.ceil(span / period), classes, ...regions);
    const end = laneAbove(machine, batch, depth);
    for (let lane = 0; lane < end; lane += lanesAtOnce) {
      // The smallest primes strike very often, and each may take milliseconds.
      if (lane > 0 || batch.first === 0n) yield 0;
      kernels.strikeFamily(lane, Math.min(end, lane + lanesAtOnce), terms, PITCH);
    }
    for (const place of field.newFalls(kernels)) {
      const x = first + BigInt(Math.floor(known[place] / members));
      const p = registers.divisorOf(registers.of(forms[known[place] % members].numerator, x), [0, end]);
      if (p === undefined) throw new Error(`Internal fault: no prime divides the candidate that fell at ${x}`);
      onFall(place, p);
    }
  }
  machine.release(mark);
}
