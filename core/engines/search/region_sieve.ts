/**
 * Sieves one region with the primes of a range. Linear forms start in the wheel sieve, where that pays. Then each prime
 * strikes the roots of each form from a field, or for a pattern of long numbers in the deep sieve. Forms whose roots
 * are unknown, or dear, come last, and value by value.
 */

import { discard } from "../../foundation/arithmetic/ascending.ts";
import { gcd, max, min, product } from "../../foundation/arithmetic/integers.ts";
import { primeFactors } from "../../foundation/arithmetic/small_primes.ts";
import { candidateAt, type Stretch } from "../../foundation/arithmetic/stretch.ts";
import { collect } from "../../foundation/sieve/collect.ts";
import type { SieveMachine } from "../../foundation/sieve/kernels.ts";
import { SEGMENT } from "../../foundation/sieve/layout.ts";
import { sieveSegments } from "../../foundation/sieve/segments.ts";
import { asShare, type Steps } from "../../foundation/wasm/machine.ts";
import { identitiesOf } from "./algebraic.ts";
import { type Batch, batchesOf, laneAbove } from "./batches.ts";
import { type Allowance, isStruck, primeNs, suitsDeepSieve, wheelDepthFor } from "./cost.ts";
import { clearBitsOf, markDeeply, MAX_DEEP_PRIME, type SearchMachine } from "./deep_sieve.ts";
import { Field } from "./field.ts";
import { type Form, patternOf } from "./form.ts";
import type { Region } from "./regions.ts";
import { Registers } from "./registers.ts";
import { strikerOf, treesOf } from "./strikers.ts";
import { FORM_COST, STRIKE_STEP_NS } from "./tuning.ts";
import { wheelBlock } from "./wheel_sieve.ts";

export interface RegionRequest extends Allowance {
  region: Region;
  /** The primes in (above, depth] sieve, as far as each form's root. */
  above: bigint;
  depth: bigint;
  /** The indexes that have survived so far, if not all have. */
  known?: Float64Array;
  /** Whether the number of survivors will do. */
  counts?: boolean;
  /** Whether each of the `known` is to be reduced by itself, even where a form has roots. */
  byValue?: boolean;
  /** Is told each of the `known` that a prime strikes: the variable's value, a form, and that form's factor. */
  onFall?(x: bigint, form: Form, p: bigint): void;
}

/** A form, and the primes in (above, depth] that have yet to sieve it. */
interface FormSieve {
  form: Form;
  above: bigint;
  depth: bigint;
  /** The primes of its denominator, for which the numerator's residue says nothing. */
  skipped: bigint[];
}

/** Yields the batches that any of the sieves needs, once the registers have them. */
function* batchesFor(
  machine: SieveMachine,
  registers: Registers,
  sieves: FormSieve[],
  memory: number,
): Generator<Batch | number, void, void> {
  const above = sieves.map(({ above }) => above).reduce(min);
  const depth = sieves.map(({ depth }) => depth).reduce(max);
  for (const batch of batchesOf(machine, above, depth, memory)) {
    if (typeof batch !== "number") yield* registers.useBatch(batch, batch.first);
    yield batch;
  }
}

/** The ends of the runs of a batch's lanes that sieve a sieve's form, in pairs. Some may be empty. */
function lanesOf(machine: SieveMachine, batch: Batch, { above, depth, skipped }: FormSieve): number[] {
  const gaps = skipped.filter((p) => p > above && p <= depth).flatMap((p) => [p - 1n, p]);
  return [above, ...gaps, depth].map((limit) => laneAbove(machine, batch, limit));
}

/** The least prime of a batch that divides a form at `x`, with that form. The kernels have found that there is one. */
function factorAt(
  machine: SieveMachine,
  registers: Registers,
  batch: Batch,
  sieves: FormSieve[],
  x: bigint,
): [Form, bigint] {
  let least: [Form, bigint] | undefined;
  for (const sieve of sieves) {
    const p = registers.divisorOf(registers.of(sieve.form.numerator, x), lanesOf(machine, batch, sieve));
    if (p !== undefined && (!least || p < least[1])) least = [sieve.form, p];
  }
  if (!least) throw new Error(`Internal fault: no prime divides the candidate that fell at ${x}`);
  return least;
}

function* strikeRoots(
  machine: SieveMachine,
  sieves: FormSieve[],
  request: RegionRequest,
): Steps<Float64Array | number> {
  const { region, known, memory, onFall } = request;
  const width = Number(region.count);
  const mark = machine.mark();
  const registers = new Registers(machine, sieves.flatMap(({ form }) => treesOf(form, region)));
  const field = new Field(machine, registers.kernels, width, known, onFall !== undefined);
  const strikers = sieves.map(({ form }) => strikerOf(machine, registers, form, region));
  const costs = sieves.map(({ form }) => primeNs(form, width));
  let ns = 0;
  let looks = 0;
  for (const batch of batchesFor(machine, registers, sieves, memory)) {
    if (typeof batch === "number") {
      // Ever more seldom, this looks whether anything is left to strike.
      looks++;
      if (Number.isInteger(Math.log2(looks)) && field.count() === 0) break;
      yield batch;
      continue;
    }
    field.aim(registers.kernels);
    for (const [index, sieve] of sieves.entries()) {
      const ends = lanesOf(machine, batch, sieve);
      for (let run = 0; run < ends.length; run += 2) {
        for (let lane = ends[run]; lane < ends[run + 1];) {
          const p = Number(batch.first) + machine.f64[(batch.begin + lane) / 8];
          const laneNs = costs[index] + FORM_COST.farHit * width / p;
          const end = Math.min(ends[run + 1], lane + 8 * Math.ceil(STRIKE_STEP_NS / laneNs));
          strikers[index](lane, end);
          ns += laneNs * (end - lane) / 8;
          lane = end;
          if (ns < STRIKE_STEP_NS) continue;
          ns = 0;
          yield 0;
        }
      }
    }
    for (const place of field.newFalls(registers.kernels)) {
      const x = candidateAt(region, known![place]);
      onFall!(x, ...factorAt(machine, registers, batch, sieves, x));
      if (registers.isPauseDue()) yield 0;
    }
  }
  const survivors = request.counts ? field.count() : field.survivors();
  machine.release(mark);
  return survivors;
}

/** The forms' pattern, if the deep sieve can take the request. That sieve leaves out the primes of the step. */
function deepPatternOf(forms: Form[], request: RegionRequest): number[] | undefined {
  const { first, step } = request.region;
  const pattern = request.depth <= MAX_DEEP_PRIME && suitsDeepSieve(request.region, request) && patternOf(forms);
  if (!pattern) return undefined;
  return step === 1n || pattern.every((d) => gcd(step, first + BigInt(d)) === 1n) ? pattern : undefined;
}

/** Those of the `indexes` whose bits in the table are clear. */
function unmarked(indexes: Float64Array, table: Uint8Array): Float64Array {
  return indexes.filter((j) => (table[j >>> 3] >> (j & 7) & 1) === 0);
}

function* strikeDeeply(machine: SearchMachine, pattern: number[], request: RegionRequest): Steps<Float64Array> {
  const { region, above, depth, known } = request;
  const mark = machine.mark();
  const table = yield* markDeeply(machine, region, pattern, Number(above), Number(depth));
  const left = known ? unmarked(known, machine.u8.subarray(table)) : clearBitsOf(machine, table, Number(region.count));
  machine.release(mark);
  return left;
}

/** Moves the `indexes` that are to be kept to the front, and returns them. Any `registers` catch up with each first. */
function* keep(
  indexes: Float64Array,
  { first, step }: Stretch,
  isKept: (x: bigint) => boolean,
  registers?: Registers,
): Steps<Float64Array> {
  let count = 0;
  for (let i = 0; i < indexes.length; i++) {
    const x = first + step * BigInt(indexes[i]);
    if (registers?.hasProducts) yield* registers.catchUp(x);
    if (isKept(x)) indexes[count++] = indexes[i];
    if (i % 16 === 15 || registers?.isPauseDue()) yield 0;
  }
  return indexes.subarray(0, count);
}

/** The indexes of a stretch at which no identity splits a form, or undefined if no form has any. */
export function* unsplitIn(forms: Form[], stretch: Stretch): Steps<Float64Array | undefined> {
  const all = forms.flatMap((form) => identitiesOf(form) ?? []);
  if (all.length === 0) return undefined;
  return yield* keep(allIndexes(stretch), stretch, (x) => !all.some((identities) => identities.splits(x)));
}

function allIndexes({ count }: Stretch): Float64Array {
  return new Float64Array(Number(count)).map((_, j) => j);
}

function* divideValues(
  machine: SieveMachine,
  sieves: FormSieve[],
  indexes: Float64Array,
  request: RegionRequest,
): Steps<Float64Array> {
  const { region, memory } = request;
  const mark = machine.mark();
  const registers = new Registers(machine, sieves.flatMap(({ form }) => treesOf(form, region)));
  for (const batch of batchesFor(machine, registers, sieves, memory)) {
    if (indexes.length === 0) break;
    if (typeof batch === "number") {
      yield batch;
      continue;
    }
    for (const sieve of sieves) {
      const { numerator, shape } = sieve.form;
      const ends = lanesOf(machine, batch, sieve);
      if (ends[0] === ends.at(-1)) continue;
      indexes = yield* keep(indexes, region, (x) => {
        const residues = registers.ofWhole(numerator, x, shape.kind === "opaque");
        const p = residues === undefined ? undefined : registers.divisorOf(residues, ends);
        if (p !== undefined) request.onFall?.(x, sieve.form, p);
        return residues !== undefined && p === undefined;
      }, registers);
    }
  }
  machine.release(mark);
  return indexes;
}

/**
 * Keeps the indexes at which a form with a denominator D is whole, and is no multiple of a sieving prime of D. The
 * numerator modulo D times those primes shows both.
 */
function* checkQuotients(
  machine: SieveMachine,
  sieve: FormSieve,
  indexes: Float64Array,
  { region, onFall }: RegionRequest,
): Steps<Float64Array> {
  const { numerator, denominator } = sieve.form;
  const primes = sieve.skipped.filter((p) => p <= sieve.depth).map(Number);
  const mark = machine.mark();
  const registers = new Registers(machine, treesOf(sieve.form, region));
  const begin = machine.allocateFilled(8, 0);
  yield* registers.useBatch({ begin, end: begin + 8 }, denominator * BigInt(product(primes)));
  const words = new BigInt64Array(machine.u8.buffer);
  indexes = yield* keep(indexes, region, (x) => {
    const residues = registers.ofWhole(numerator, x, false);
    if (residues === undefined || words[residues / 8] % denominator !== 0n) return false;
    const quotient = Number(words[residues / 8] / denominator);
    const p = primes.find((p) => quotient % p === 0);
    if (p) onFall?.(x, sieve.form, BigInt(p));
    return !p;
  }, registers);
  machine.release(mark);
  return indexes;
}

/** The indexes of the region's candidates that no prime of the request strikes, ascending, or perhaps their number. */
export function* sieveRegion(
  machine: SearchMachine,
  forms: Form[],
  request: RegionRequest,
): Steps<Float64Array | number> {
  const { region, above } = request;
  const width = Number(region.count);
  const sieves = forms.map((form, index): FormSieve => ({
    form,
    above,
    depth: min(request.depth, region.roots[index]),
    skipped: primeFactors(Number(form.denominator)).map(BigInt),
  }));
  const linear = sieves.filter(({ form }) => form.shape.kind === "linear");
  const deepest = linear.map(({ depth }) => depth).reduce(max, 0n);
  const safe = linear.map((sieve) => region.safeDepths[sieves.indexOf(sieve)]).reduce(min, deepest);
  const wheelDepth = above > 0n || request.known ? 0 : wheelDepthFor(linear.length, width, Number(safe), request);
  for (const sieve of linear) sieve.above = max(above, BigInt(wheelDepth));

  const open = sieves.filter(({ above, depth }) => above < depth);
  const rooted = open.filter(({ form }) => !request.byValue && isStruck(form, region, request.known?.length ?? width));
  const divided = open.filter((sieve) => !rooted.includes(sieve));
  const quotients = sieves.filter(({ form }) => form.denominator > 1n);
  const counts = request.counts && divided.length + quotients.length === 0;
  const stages = [wheelDepth, rooted.length, divided.length].filter((size) => size > 0);
  const share = 1 / Math.max(1, stages.length);

  let { known } = request;
  if (wheelDepth > 0) {
    const block = yield* wheelBlock(machine, linear.map(({ form }) => form), region, wheelDepth, request);
    if (!block) return new Float64Array(0);
    if (counts && rooted.length === 0) {
      let count = 0;
      yield* sieveSegments(machine, block, 1, (_plane, _column, bits) => {
        count += machine.kernels.countClear(SEGMENT, bits);
      });
      return count;
    }
    const mark = machine.mark();
    const { begin, end } = yield* collect(machine, block, share);
    known = machine.f64.slice(begin / 8, end / 8);
    machine.release(mark);
  }
  if (rooted.length > 0 && known?.length !== 0) {
    const { depth, memory, onFall } = request;
    const rest = { region, above: rooted[0].above, depth, known, counts, memory, onFall };
    const pattern = onFall ? undefined : deepPatternOf(forms, rest);
    const left = yield* asShare(
      share,
      pattern ? strikeDeeply(machine, pattern, rest) : strikeRoots(machine, rooted, rest),
    );
    if (known !== request.known) discard(known);
    if (typeof left === "number") return left;
    known = left;
  }
  if (counts && !known) return width;
  // The steps that follow overwrite their indexes.
  if (known === request.known) known = known?.slice();
  known ??= allIndexes(region);
  for (const sieve of quotients) known = yield* checkQuotients(machine, sieve, known, request);
  return divided.length > 0 ? yield* asShare(share, divideValues(machine, divided, known, request)) : known;
}
