/** What sieving and testing the values of forms takes, and the depth at which their sum is least. */

import { bitLength, max, min } from "../../foundation/arithmetic/integers.ts";
import { LUCAS_OVER_STRONG, strongTestNs } from "../../foundation/arithmetic/long/baillie_psw.ts";
import { nodesOf, type Tree } from "../../foundation/grammar/tree.ts";
import { threadBudget } from "../../foundation/run/budget.ts";
import type { RunContext } from "../../foundation/run/context.ts";
import { MERTENS } from "../../sieve/plan/cost.ts";
import type { Overrides } from "../../sieve/plan/request.ts";
import { primesBetween, reciprocalsBetween } from "../../sieve/plan/sizes.ts";
import { bitsOf } from "./bounds.ts";
import type { Form } from "./form.ts";
import { MAX_DEPTH } from "./kernels.ts";
import { lastOf, rootOf, type Stretch } from "./stretch.ts";
import { hasRoots } from "./strikers.ts";
import {
  CACHED_BITS,
  CENSUS_DEPTH,
  FORM_COST,
  LEAST_WHEEL_DEPTH,
  LEAST_WHEEL_WIDTH,
  MOST_DENSE_WIDTH,
  MOST_WHEEL_DEPTH,
  MOST_WHEEL_WIDTH,
  WIDTH_PER_WHEEL_DEPTH,
} from "./tuning.ts";
import { unlessTooLarge, wholeAt } from "./values.ts";

/** What a thread may use. */
export interface Allowance {
  memory: number;
  overrides?: Overrides;
}

const LEAST_SHIFTED_BITS = 640;
/** A stretch is judged by its values at this many points. */
const SAMPLES = 6n;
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

/** About how many passes over the lanes reduce a tree's constants, or if `varying` its value at `x`. */
function passesOf(tree: Tree, varying: boolean, x: bigint = 0n): number {
  let passes = 0;
  for (const node of nodesOf(tree)) {
    if (typeof node !== "object") passes += varying || typeof node === "string" ? 0 : 1 + bitsOf(node || 1n) / 16;
    if (typeof node !== "object" || node.varies !== varying) continue;
    const argument = "+-*".includes(node.op) ? 0n : unlessTooLarge(() => wholeAt(node.op === "^" ? node.b : node.a, x));
    const bits = bitLength(max(1n, argument ?? 1n));
    const running = varying ? 4 : Number(argument) * (node.op === "#" ? Math.LOG2E : bits) / 40;
    passes += "!!#".includes(node.op) ? running : (node.op === "^" || bits === 1 ? 1.5 : 9) * bits;
  }
  return passes;
}

const setUps = new WeakMap<Form, number>();

/** The time that each prime takes for a form, over a field of `width`, without the prime's hits. */
export function primeNs(form: Form, width: number): number {
  const { shape, numerator } = form;
  if (!setUps.has(form)) setUps.set(form, shape.kind === "opaque" ? 0 : FORM_COST.pass * passesOf(numerator, false));
  const setUp = setUps.get(form)!;
  switch (shape.kind) {
    case "linear": {
      const { slope } = shape;
      const isPower = typeof slope === "object" && slope.op === "^";
      const bits = typeof slope === "bigint" ? Math.min(30, bitsOf(slope || 1n)) : isPower ? 1 : 30;
      return setUp + FORM_COST.linearRoot + FORM_COST.inverse * bits / 30;
    }
    case "Fermat":
      return FORM_COST.linearRoot + FORM_COST.fermatRoot / 2 ** (shape.log - 1);
    case "polynomial": {
      const terms = shape.coefficients.length;
      return setUp + (terms === 3 ? FORM_COST.squareRoot : 25 * FORM_COST.polynomialStep * terms ** 2);
    }
    case "exponential":
      return setUp + FORM_COST.logarithm + FORM_COST.logarithmStep * Math.sqrt(width);
  }
  return setUp;
}

/** The time that each prime takes to reduce one value of a form, at `x`. */
function valueNs({ numerator }: Form, x: bigint): number {
  return FORM_COST.pass * (4 + passesOf(numerator, true, x));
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

/** The depth of the wheel sieve for some linear forms, which is at most `most`, or 0 if it does not pay. */
export function wheelDepthFor(forms: number, width: number, most: number, { memory, overrides }: Allowance): number {
  const paying = width < LEAST_WHEEL_WIDTH ? 0 : Math.max(LEAST_WHEEL_DEPTH, width / WIDTH_PER_WHEEL_DEPTH);
  const wanted = overrides?.long?.wheelDepth ?? (overrides?.asInPaper ? MOST_WHEEL_DEPTH : paying);
  const depth = Math.floor(Math.min(most, wanted, MOST_WHEEL_DEPTH, 4 * memory / PAIR_BYTES / forms));
  return forms > 0 && depth >= Math.min(LEAST_WHEEL_DEPTH, Math.max(CENSUS_DEPTH, width / 4096)) ? depth : 0;
}

const shifted = new WeakMap<Form, boolean>();

/** The time of a test of the form's value at `x`. Modulo k·2^n ± 1, a long product is reduced by a shift. */
function testNs(form: Form, x: bigint, bits: number): number {
  if (bits > LEAST_SHIFTED_BITS && !shifted.has(form)) {
    shifted.set(form, BigInt.asIntN(LEAST_SHIFTED_BITS / 2, form.tryAt(x) ?? 0n) ** 2n === 1n);
  }
  if (bits > 128) return strongTestNs(Math.ceil(bits)) * (bits > LEAST_SHIFTED_BITS && shifted.get(form) ? 0.5 : 1);
  return bits > 64 ? FORM_COST.doubleWordTest : FORM_COST.wordTest;
}

/** A form at one point of a stretch. */
interface Sample {
  /** The natural logarithm of its value. */
  log: number;
  /** That of the depth up to which primes strike no more than the census has seen. */
  logFloor: number;
  /** The time that each prime takes for each survivor, if the form has no roots. */
  valueNs: number;
  testNs: number;
}

function sampleOf(form: Form, stretch: Stretch, x: bigint): Sample {
  const [least, most] = form.bounds(x, x, "rough");
  const bits = least > 0 || most < 2 ? bitsOf(most < 2 ? 2n : most) : bitsOf(form.tryAt(x) || 2n);
  const { shape } = form;
  const isProduct = shape.kind === "factorial" || shape.kind === "primorial";
  const floor = shape.kind === "Fermat" ? 2 ** (shape.log + 1) : isProduct ? Number(x) : 0;
  const reducingNs = (): number => shape.kind === "opaque" ? FORM_COST.pass * (8 + bits / 12) : valueNs(form, x);
  const log = Math.max(1, Math.min(bits, 2 ** 60)) * Math.LN2;
  return {
    log,
    logFloor: Math.log(Math.max(CENSUS_DEPTH, floor)),
    valueNs: isStruck(form, { ...stretch, first: lastOf(stretch) }, Number(stretch.count)) ? 0 : reducingNs(),
    testNs: testNs(form, x, log / Math.LN2),
  };
}

/** What sieving a stretch to some depth, and testing what is left, is expected to give and to take. */
export interface Estimate {
  depth: bigint;
  wheelDepth: number;
  survivors: number;
  solutions: number;
  sieveNs: number;
  testNs: number;
  /** The time that one more prime would take. */
  primeNs: number;
  /** Infinity if the kernels cannot take so wide a stretch. */
  bytes: number;
}

export class CostModel {
  /** `survival` is the share of the candidates that the primes up to CENSUS_DEPTH leave. */
  constructor(readonly forms: Form[], readonly survival: number, readonly allowance: Allowance) {}

  /** The depth beyond which nothing is left to strike in a stretch. */
  rootIn(stretch: Stretch): bigint {
    return this.forms.map((form) => rootOf(form.bounds(stretch.first, lastOf(stretch), "rough")[1])).reduce(max);
  }

  /** A function that estimates a stretch at any depth. If it `counts`, no solution needs to be listed. */
  estimator(stretch: Stretch, counts: boolean): (depth: bigint) => Estimate {
    const { forms } = this;
    const width = Number(stretch.count);
    const points = min(SAMPLES, stretch.count);
    const samples = Array.from({ length: Number(points) }, (_, i) => {
      const x = stretch.first + stretch.step * (stretch.count * BigInt(2 * i + 1) / (2n * points));
      return forms.map((form) => sampleOf(form, stretch, x)).sort((a, b) => a.log - b.log);
    });
    const each = width * this.survival / samples.length;
    const root = Number(this.rootIn(stretch));
    const linear = forms.filter(({ shape }) => shape.kind === "linear").length;
    const rootsNs = forms.filter((form) => form.shape.kind !== "polynomial" || isStruck(form, stretch, width))
      .reduce<number>((sum, form) => sum + primeNs(form, width), FORM_COST.prime);
    const shareAt = (sample: Sample[], logDepth: number): number =>
      sample.reduce((share, { log, logFloor }) => share * Math.min(1, logFloor / Math.min(logDepth, log * MERTENS)), 1);

    return (depth) => {
      const reach = Math.max(2, Math.min(Number(depth), root));
      const logDepth = Math.log(reach);
      const wheelDepth = wheelDepthFor(linear, width, reach, this.allowance);
      const isAllWheel = linear === forms.length && wheelDepth > 0;
      const sums = { survivors: 0, solutions: 0, testNs: 0, valueNs: 0, listed: 0 };
      for (const sample of samples) {
        let left = each * shareAt(sample, reach < root ? logDepth : Infinity);
        sums.survivors += left;
        sums.listed += wheelDepth > 0 ? each * shareAt(sample, Math.log(wheelDepth)) : left;
        const solutions = each * shareAt(sample, Infinity);
        for (const { log, logFloor, valueNs, testNs: ns } of sample) {
          sums.valueNs += left * valueNs;
          if (valueNs > 0) sums.listed = Math.max(sums.listed, width);
          if (reach >= root) continue;
          sums.testNs += left * (FORM_COST.value + ns) + solutions * LUCAS_OVER_STRONG * ns;
          left *= Math.min(1, Math.max(logDepth, logFloor) / (log * MERTENS));
        }
        sums.solutions += solutions;
      }
      if (counts && reach >= root && (wheelDepth === 0 || (isAllWheel && wheelDepth >= reach))) sums.listed = 0;
      const hits = linear * reciprocalsBetween(Math.max(1.5, wheelDepth), reach) +
        (forms.length - linear) * reciprocalsBetween(1.5, reach);
      const primeNs = rootsNs + sums.valueNs;
      const sieveNs = FORM_COST.part + primesBetween(0, Math.max(8, reach)) * primeNs +
        width * hits * (width > CACHED_BITS ? FORM_COST.farHit : FORM_COST.hit) +
        (wheelDepth > 0 ? width * linear * FORM_COST.wheel + sums.listed * FORM_COST.collected : 0);
      const bytes = width > (isAllWheel ? MOST_WHEEL_WIDTH : MOST_DENSE_WIDTH)
        ? Infinity
        : (wheelDepth > 0 ? 0 : width / 8) + SURVIVOR_BYTES * sums.listed;
      return { ...sums, depth, wheelDepth, sieveNs, primeNs, bytes };
    };
  }

  /** The estimate at the best depth: where striking one more candidate would cost more than testing it. */
  best(stretch: Stretch, counts: boolean): Estimate {
    const at = this.estimator(stretch, counts);
    const forced = this.allowance.overrides?.long?.depth;
    if (forced) return at(BigInt(forced));
    const root = this.rootIn(stretch);
    const nsOf = ({ sieveNs, testNs }: Estimate): number => sieveNs + testNs;
    let best = at(BigInt(CENSUS_DEPTH));
    for (let depth = 2n * best.depth; depth < min(root, MAX_DEPTH); depth *= 2n) {
      const next = at(depth);
      if (nsOf(next) < nsOf(best)) best = next;
      if (next.sieveNs > nsOf(best)) break;
    }
    const whole = root > best.depth && root <= MAX_DEPTH ? at(root) : best;
    return nsOf(whole) < nsOf(best) ? whole : best;
  }
}

/** The greatest count up to `most`, to within some percent, that `fits`. At least 1. */
export function longestFitting(most: bigint, fits: (count: bigint) => boolean): bigint {
  if (fits(most)) return most;
  let [low, high] = [0, bitsOf(most)];
  while (high - low > 0.03) {
    const middle = (low + high) / 2;
    if (middle < 64 && fits(BigInt(Math.floor(2 ** middle)))) low = middle;
    else high = middle;
  }
  return BigInt(Math.floor(2 ** low));
}
