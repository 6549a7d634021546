/** What sieving and testing the values of forms takes, and the depth at which their sum is least. */

import { bitLength, max, MAX_U64, min, TESTED_BITS } from "../../foundation/arithmetic/integers.ts";
import { LUCAS_OVER_STRONG, strongTestCost, type TestCost } from "../../foundation/arithmetic/long/baillie_psw.ts";
import { LEAST_TRANSFORM_BITS } from "../../foundation/arithmetic/long/quickest_chains.ts";
import { asSparse, type Sparse } from "../../foundation/arithmetic/long/transform/shapes.ts";
import { lastOf, type Stretch } from "../../foundation/arithmetic/stretch.ts";
import { nodesOf, type Operation, type Tree } from "../../foundation/grammar/tree.ts";
import { threadBudget } from "../../foundation/run/budget.ts";
import type { RunContext } from "../../foundation/run/context.ts";
import { CHUNK_BITS } from "../../foundation/sieve/layout.ts";
import { MERTENS } from "../../foundation/sieve/plan/cost.ts";
import { MAX_CANDIDATES } from "../../foundation/sieve/plan/plan.ts";
import type { Overrides } from "../../foundation/sieve/plan/request.ts";
import { primesBetween, reciprocalsBetween } from "../../foundation/sieve/plan/sizes.ts";
import { bitsOf } from "./bounds.ts";
import { MAX_DEEP_PRIME } from "./deep_sieve.ts";
import { type Form, patternOf } from "./form.ts";
import { LEAST_WIDE, MAX_DEPTH } from "./layout.ts";
import { rootOf } from "./regions.ts";
import { hasRoots } from "./strikers.ts";
import {
  CACHED_BITS,
  CENSUS_DEPTH,
  DEEP_COST,
  FORM_COST,
  KEPT_PRIMES,
  LEAST_WHEEL_DEPTH,
  LEAST_WHEEL_WIDTH,
  MOST_DENSE_WIDTH,
  MOST_WHEEL_DEPTH,
  WIDE_SLOWNESS,
  WIDTH_PER_SHALLOW_DEPTH,
  WIDTH_PER_WHEEL_DEPTH,
} from "./tuning.ts";
import { unlessTooLarge, wholeAt } from "./values.ts";

/** What a thread may use. */
export interface Allowance {
  memory: number;
  overrides?: Overrides;
}

/** A stretch is judged by its values at this many points. */
const SAMPLES = 6n;
const MOST_SAMPLED_BITS = 2 ** 17;
/** A usual wheel has the primes up to this, and its planes have this power of the share that the census leaves. */
const USUAL_WHEEL_PRIME = 17;
const PLANE_EXPONENT = 0.7;
/** For each form, the wheel sieve's time grows as this power of its depth. */
const WHEEL_LOSS_EXPONENT = 0.014;
/** A pass over the lanes takes in this many bits of a literal. */
const BITS_PER_PASS = 16;
/** The memory of the wheel sieve for each prime and form, and of a field and its lists for each survivor. */
const PAIR_BYTES = 48;
const SURVIVOR_BYTES = 40;
/** V8 lets this much garbage gather outside its heap, beyond a share of what is alive. */
const GARBAGE_BYTES = 24 * 2 ** 20;
/** The least memory of a thread, since that garbage gathers however little the thread plans with. */
export const THREAD_BYTES: number = 2 * GARBAGE_BYTES;

/** The memory that each of some threads may plan with. The rest of its budget is for lists that await collection. */
export function usableBytes(context: RunContext, threads: number): number {
  const budget = threadBudget(context, threads);
  return Math.max(budget / 8, budget / 2 - GARBAGE_BYTES);
}

/** The passes of each bit of an exponent, and of each bit of the index of a Fibonacci or Lucas number. */
const POWER_PASSES = 1.5;
const DOUBLING_PASSES = 9;
/** The passes that take a running product to its next value, and the bits of its factors that one pass takes in. */
const RUNNING_PASSES = 4;
const FACTOR_BITS_PER_PASS = 40;

/** About how many passes over the lanes an operation takes, where the variable is `x`. */
function operationPasses({ op, a, b, varies }: Operation, x: bigint): number {
  if ("+-*".includes(op)) return POWER_PASSES;
  const argument = unlessTooLarge(() => wholeAt(op === "^" ? b : a, x)) ?? 1n;
  const bits = bitLength(max(1n, argument));
  if (!"!!#".includes(op)) return bits * (op === "^" ? POWER_PASSES : DOUBLING_PASSES);
  return varies ? RUNNING_PASSES : Number(argument) * (op === "#" ? Math.LOG2E : bits) / FACTOR_BITS_PER_PASS;
}

/** About how many passes over the lanes reduce a tree's constants, or if `varying` its value at `x`. */
function passesOf(tree: Tree, varying: boolean, x: bigint = 0n): number {
  let passes = 0;
  for (const node of nodesOf(tree)) {
    if (typeof node === "bigint" && !varying) passes += 1 + bitsOf(node || 1n) / BITS_PER_PASS;
    if (typeof node === "object" && node.varies === varying) passes += operationPasses(node, x);
  }
  return passes;
}

/** Euclid's algorithm takes its full time for a number of this many bits, and less for a shorter one. */
const INVERSE_BITS = 30;
/** Finding a polynomial's roots raises to a power of about this many bits. */
const PRIME_BITS = 25;

const setUps = new WeakMap<Form, number>();

/** The time that each prime takes for a form, over a field of `width`, without the prime's hits. */
export function primeNs(form: Form, width: number): number {
  const { shape, numerator } = form;
  if (!setUps.has(form)) setUps.set(form, shape.kind === "opaque" ? 0 : FORM_COST.pass * passesOf(numerator, false));
  const setUp = setUps.get(form)!;
  switch (shape.kind) {
    case "linear": {
      const { slope } = shape;
      // The inverse of a power comes from that of its base.
      const isPower = typeof slope === "object" && slope.op === "^";
      const bits = typeof slope === "bigint" ? bitsOf(slope || 1n) : isPower ? 1 : INVERSE_BITS;
      return setUp + FORM_COST.linearRoot + FORM_COST.inverse * Math.min(1, bits / INVERSE_BITS);
    }
    case "Fermat":
      return FORM_COST.linearRoot + FORM_COST.fermatRoot / 2 ** (shape.log - 1);
    case "polynomial": {
      const terms = shape.coefficients.length;
      return setUp + (terms === 3 ? FORM_COST.squareRoot : PRIME_BITS * FORM_COST.polynomialStep * terms ** 2);
    }
    case "exponential":
      return setUp + FORM_COST.logarithm + FORM_COST.logarithmStep * Math.sqrt(width);
  }
  return setUp;
}

/** The passes that each value takes, whatever its form; and the bits of a whole value that one pass takes in. */
const VALUE_PASSES = 4;
const VALUE_BITS_PER_PASS = 12;

/** The time that each prime takes to reduce one value of a form, at `x`. */
function valueNs({ numerator }: Form, x: bigint): number {
  return FORM_COST.pass * (VALUE_PASSES + passesOf(numerator, true, x));
}

/**
 * Whether primes strike a form by its roots, where a stretch has `left` candidates. If there are few, it is quicker to
 * reduce each value than to find the roots of a polynomial of high degree.
 */
export function isStruck(form: Form, stretch: Stretch, left: number): boolean {
  const { shape } = form;
  const isDear = shape.kind === "polynomial" && shape.coefficients.length > 3;
  return hasRoots(form, stretch) && !(isDear && left * valueNs(form, stretch.first) < primeNs(form, left));
}

/** The primes in (above, depth], with those that need the wide kernels counted for as much as they take longer. */
export function primeLoad(above: number, depth: number): number {
  const wide = Math.min(depth, Math.max(above, Number(LEAST_WIDE)));
  return primesBetween(above, wide) + WIDE_SLOWNESS * primesBetween(wide, depth);
}

/** The time that each prime takes, without its hits, where only so many `survivors` of a stretch are left. */
export function survivorsPrimeNs(forms: Form[], stretch: Stretch, survivors: number, byValue: boolean): number {
  const last = lastOf(stretch);
  let ns: number = FORM_COST.prime;
  for (const form of forms) {
    const isRooted = !byValue && isStruck(form, { ...stretch, first: last }, survivors);
    ns += isRooted ? primeNs(form, Number(stretch.count)) : survivors * valueNs(form, last);
  }
  return ns;
}

/** The depth of the wheel sieve for some linear forms, which is at most `most`, or 0 if it does not pay. */
export function wheelDepthFor(forms: number, width: number, most: number, { memory, overrides }: Allowance): number {
  const paying = width < LEAST_WHEEL_WIDTH ? 0 : Math.max(LEAST_WHEEL_DEPTH, width / WIDTH_PER_WHEEL_DEPTH);
  const wanted = overrides?.long?.wheelDepth ?? (overrides?.asInPaper ? MOST_WHEEL_DEPTH : paying);
  const primes = memory / PAIR_BYTES / forms;
  const depth = Math.floor(Math.min(most, wanted, MOST_WHEEL_DEPTH, primes * Math.log(primes)));
  const least = Math.min(LEAST_WHEEL_DEPTH, Math.max(CENSUS_DEPTH, width / WIDTH_PER_SHALLOW_DEPTH));
  return forms > 0 && depth >= least ? depth : 0;
}

/** Whether the deep sieve can take a stretch of a pattern, and its table fits the memory. */
export function suitsDeepSieve({ first, count }: Stretch, { memory }: Allowance): boolean {
  return first > MAX_U64 && count <= MOST_DENSE_WIDTH && Number(count) / 8 <= memory / 2;
}

/** The time that the deep sieve takes for each prime, beyond finding it, and without its hits. */
function deepPrimeNs(members: number, { first, step }: Stretch): number {
  const inverseBits = Math.min(32, Math.log2(Number(step)));
  const inverseNs = step > 1n ? DEEP_COST.inverse + DEEP_COST.inverseBit * inverseBits : 0;
  return DEEP_COST.chunk * bitsOf(first) / CHUNK_BITS + inverseNs + members;
}

const sparseValues = new WeakMap<Form, Sparse | undefined>();

/** A form's value at `x` as k·2^n + c, if it is like that. One long value stands for all, unless the form is x + d. */
function sparseAt(form: Form, x: bigint): Sparse | undefined {
  const isTranslate = form.shape.kind === "linear" && form.shape.slope === 1n;
  if (isTranslate || !sparseValues.has(form)) sparseValues.set(form, asSparse(form.tryAt(x) ?? 0n));
  return sparseValues.get(form);
}

/** The cost of a test of the form's value at `x`. */
function testCost(form: Form, x: bigint, bits: number): TestCost {
  if (bits <= 128) return { ns: bits > 64 ? FORM_COST.doubleWordTest : FORM_COST.wordTest, lanes: 2 };
  const isTransformed = bits > LEAST_TRANSFORM_BITS && bits <= TESTED_BITS;
  return strongTestCost(Math.ceil(Math.min(bits, TESTED_BITS)), isTransformed ? sparseAt(form, x) : undefined);
}

/** A form at one point of a stretch. */
interface Sample {
  /** The natural logarithm of its value. */
  log: number;
  /** That of the depth up to which primes strike no more than the census has seen. */
  logFloor: number;
  /** The time that each prime takes for each survivor, if the form has no roots. */
  valueNs: number;
  test: TestCost;
}

/** The depth up to which a form's prime factors are ruled out by its shape. */
function floorOf({ shape }: Form, x: bigint): number {
  if (shape.kind === "Fermat") return 2 ** (shape.log + 1);
  return shape.kind === "factorial" || shape.kind === "primorial" ? Number(x) : 0;
}

function sampleOf(form: Form, stretch: Stretch, x: bigint): Sample {
  const [least, most] = form.bounds(x, x, "rough");
  // Where long terms cancel, the bounds take in 0 and say little. The value is then found, unless it is very long.
  const isVague = least <= 0 && most >= 2 && (most === Infinity || bitsOf(most) <= MOST_SAMPLED_BITS);
  const bits = isVague ? bitsOf(form.tryAt(x) || 2n) : bitsOf(most < 2 ? 2n : most);
  const log = Math.max(1, Math.min(bits, 2 ** 60)) * Math.LN2;
  const logFloor = Math.log(Math.max(CENSUS_DEPTH, floorOf(form, x)));
  const sample = { log, logFloor, valueNs: 0, test: testCost(form, x, log / Math.LN2) };
  if (form.shape.kind === "opaque") {
    sample.valueNs = FORM_COST.pass * (2 * VALUE_PASSES + bits / VALUE_BITS_PER_PASS);
  } else if (!isStruck(form, { first: lastOf(stretch), step: stretch.step, count: 1n }, Number(stretch.count))) {
    sample.valueNs = valueNs(form, x);
  }
  return sample;
}

/**
 * Of the candidates that the census leaves: the share at which the forms of a sample have no factor to e^`logDepth`.
 */
function survivingShare(sample: Sample[], logDepth: number): number {
  let share = 1;
  for (const { log, logFloor } of sample) share *= Math.min(1, logFloor / Math.min(logDepth, log * MERTENS));
  return share;
}

/** What sieving a stretch to some depth, and testing what is left, is expected to give and to take. */
export interface Estimate {
  depth: bigint;
  wheelDepth: number;
  survivors: number;
  solutions: number;
  /** The times of the sieve and of all the tests, and that of the sieve with the tests that are expected to run. */
  sieveNs: number;
  testNs: number;
  ns: number;
  /** The first test of a survivor in the middle of the stretch. */
  firstTest: TestCost;
  /** The time that one more prime would take. */
  primeNs: number;
  /** Infinity if the kernels cannot take so wide a stretch. */
  bytes: number;
}

/** What becomes of the survivors. */
export interface Use {
  /** Whether no solution needs to be listed. */
  counts?: boolean;
  /** The share of the survivors that is expected to be tested. */
  tested?: number;
  /** How many sets of forms like these are sieved together. */
  sets?: number;
}

/**
 * A prime p removes 1 / p of the survivors for each form, so it pays while p is below the time of all the tests over
 * the time that one prime takes.
 */
export class CostModel {
  /** `survival` is the share of the candidates that the primes up to CENSUS_DEPTH leave. */
  constructor(
    readonly forms: Form[],
    readonly survival: number,
    readonly allowance: Allowance,
    private readonly use: Use = {},
  ) {}

  /** The depth beyond which nothing is left to strike in a stretch. */
  rootIn(stretch: Stretch): bigint {
    return this.forms.map((form) => rootOf(form.bounds(stretch.first, lastOf(stretch), "rough")[1])).reduce(max);
  }

  /** The forms at some points of a stretch, each time in the order of their tests. */
  #samplesIn(stretch: Stretch, points: bigint): Sample[][] {
    const samples = [];
    for (let i = 0n; i < points; i++) {
      const x = stretch.first + stretch.step * (stretch.count * (2n * i + 1n) / (2n * points));
      samples.push(this.forms.map((form) => sampleOf(form, stretch, x)).sort((a, b) => a.log - b.log));
    }
    return samples;
  }

  /** The time that each prime takes to find the roots of the forms in registers. */
  #rootsNs(stretch: Stretch): number {
    const width = Number(stretch.count);
    let ns = FORM_COST.prime + FORM_COST.pass * bitsOf(stretch.first || 1n) / BITS_PER_PASS;
    for (const form of this.forms) {
      if (form.shape.kind !== "polynomial" || isStruck(form, stretch, width)) ns += primeNs(form, width);
    }
    return ns;
  }

  /**
   * The time of the wheel sieve for some linear forms. Only the candidates in its planes count. The planes must be long
   * beside its depth, so a deeper sieve has a smaller wheel, which costs the more the more forms there are.
   */
  #wheelNs(width: number, forms: number, depth: number, collected: number): number {
    const inPlanes = (this.use.sets ?? 1) * width * this.survival ** PLANE_EXPONENT;
    const wheelLoss = (depth / LEAST_WHEEL_DEPTH) ** (WHEEL_LOSS_EXPONENT * forms);
    return FORM_COST.wheelHit * inPlanes * forms * reciprocalsBetween(USUAL_WHEEL_PRIME, depth) * wheelLoss +
      FORM_COST.collected * collected;
  }

  /** A function that estimates a stretch at any depth. */
  estimator(stretch: Stretch): (depth: bigint) => Estimate {
    const { forms, allowance, use: { counts, tested = 1, sets = 1 } } = this;
    const width = Number(stretch.count);
    const isPattern = stretch.first > MAX_U64 && patternOf(forms) !== undefined;
    const samples = this.#samplesIn(stretch, isPattern ? 1n : min(SAMPLES, stretch.count));
    const each = sets * width * this.survival / samples.length;
    const root = Number(this.rootIn(stretch));
    const linear = forms.filter(({ shape }) => shape.kind === "linear").length;
    const rootsNs = this.#rootsNs(stretch);
    const deepNs = isPattern && suitsDeepSieve(stretch, allowance) ? deepPrimeNs(linear, stretch) : undefined;
    const hitNs = width > CACHED_BITS ? FORM_COST.farHit : FORM_COST.hit;

    return (depth) => {
      const reach = Math.max(2, Math.min(Number(depth), root));
      const isTested = reach < root;
      const logDepth = Math.log(reach);
      const wheelDepth = wheelDepthFor(linear, width, reach, allowance);
      const isAllWheel = linear === forms.length && wheelDepth > 0;
      let survivors = 0;
      let solutions = 0;
      let testNs = 0;
      let valueNs = 0;
      /** How many candidates are listed at one time. */
      let listed = 0;
      for (const sample of samples) {
        const found = each * survivingShare(sample, Infinity);
        let left = isTested ? each * survivingShare(sample, logDepth) : found;
        survivors += left;
        solutions += found;
        listed += wheelDepth > 0 ? each * survivingShare(sample, Math.log(wheelDepth)) : left;
        for (const form of sample) {
          valueNs += left * form.valueNs;
          if (form.valueNs > 0) listed = Math.max(listed, width);
          if (!isTested) continue;
          testNs += left * (FORM_COST.value + form.test.ns) + found * LUCAS_OVER_STRONG * form.test.ns;
          left *= Math.min(1, Math.max(logDepth, form.logFloor) / (form.log * MERTENS));
        }
      }
      const endsInOneSieve = wheelDepth === 0 || (isAllWheel && wheelDepth >= reach);
      if (counts && !isTested && endsInOneSieve) listed = 0;

      let primeNs = rootsNs + valueNs;
      let setUpNs: number = FORM_COST.part;
      const isDeep = deepNs !== undefined && reach <= MAX_DEEP_PRIME;
      if (isDeep) {
        primeNs = deepNs + (reach > KEPT_PRIMES ? DEEP_COST.foundPrime : DEEP_COST.keptPrime);
        setUpNs = DEEP_COST.part + (reach > KEPT_PRIMES ? DEEP_COST.base : 0);
      }
      const hits = linear * reciprocalsBetween(Math.max(1.5, wheelDepth), reach) +
        (forms.length - linear) * reciprocalsBetween(1.5, reach);
      const strikingNs = setUpNs + primeLoad(0, Math.max(8, reach)) * primeNs + width * hits * hitNs;
      const sieveNs = sets * strikingNs + (wheelDepth > 0 ? this.#wheelNs(width, linear, wheelDepth, listed) : 0);

      const isTooWide = width > (isAllWheel ? MAX_CANDIDATES : MOST_DENSE_WIDTH);
      const tableBytes = isDeep || wheelDepth === 0 ? width / 8 : 0;
      const bytes = isTooWide ? Infinity : tableBytes + SURVIVOR_BYTES * listed;
      return {
        depth,
        wheelDepth,
        survivors,
        solutions,
        sieveNs,
        testNs,
        ns: sieveNs + tested * testNs,
        firstTest: samples[samples.length >> 1][0].test,
        primeNs,
        bytes,
      };
    };
  }

  /** The estimate at the best depth: where striking one more candidate would cost more than testing it. */
  best(stretch: Stretch): Estimate {
    const at = this.estimator(stretch);
    const forced = this.allowance.overrides?.long?.depth;
    if (forced) return at(BigInt(forced));
    const root = this.rootIn(stretch);
    let best = at(BigInt(CENSUS_DEPTH));
    for (let depth = 2n * best.depth; depth < min(root, MAX_DEPTH); depth *= 2n) {
      const next = at(depth);
      if (next.ns < best.ns) best = next;
      // The sieve gets quicker again where the wheel sieve takes over.
      if (next.sieveNs > best.ns && depth >= LEAST_WHEEL_DEPTH) break;
    }
    const whole = root > best.depth && root <= MAX_DEPTH ? at(root) : best;
    return whole.ns < best.ns ? whole : best;
  }
}
