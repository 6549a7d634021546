/**
 * The groups of Lenstra's elliptic curve method (ECM): twisted Edwards curves −x² + y² = 1 + d·x²y², whose orders are
 * multiples of 12. See Bernstein, Birkner and Lange, "Starfish on strike" (2010). A doubling takes seven products, and
 * signed windows make additions rare.
 */

import { inverseModulo } from "../../../foundation/arithmetic/euclid.ts";
import { ONE } from "../../../foundation/arithmetic/long/layout.ts";
import type { PairedRing } from "../../../foundation/arithmetic/long/paired_ring.ts";
import type { Address, Steps } from "../../../foundation/wasm/machine.ts";
import { cloneRegisters, type Group, type Walk } from "./group.ts";
import { type CurveKernels, curveKernels } from "./kernels.ts";
import { POINT_REGISTERS } from "./layout.ts";
import { Multiplier } from "./multiplier.ts";
import { WINDOW_BYTES } from "./tuning.ts";

/** Each multiple of this point, on y² = x³ + A·x + 285714, gives one curve of the family. */
const GENERATOR = { x: 15n, y: 378n };
const GENERATOR_A = -9747n;

/** k times the generator, modulo n, as Jacobian coordinates: the point (x / z², y / z³). */
function generatorTimes(k: number, n: bigint): bigint[] {
  let [x, y, z] = [GENERATOR.x, GENERATOR.y, 1n];
  for (const bit of k.toString(2).slice(1)) {
    const yy = y * y % n;
    const slope = (3n * x * x + GENERATOR_A * (z * z % n) ** 2n) % n;
    const scaledX = 4n * x * yy % n;
    x = (slope * slope - 2n * scaledX) % n;
    [y, z] = [(slope * (scaledX - x) - 8n * yy * yy) % n, 2n * y * z % n];
    if (bit === "0") continue;
    const zz = z * z % n;
    const run = GENERATOR.x * zz - x;
    const rise = (GENERATOR.y * zz * z - y) % n;
    const runSquared = run * run % n;
    const [shiftedX, runCubed] = [x * runSquared % n, run * runSquared % n];
    x = (rise * rise - runCubed - 2n * shiftedX) % n;
    y = (rise * (shiftedX - x) - y * runCubed) % n;
    z = z * run % n;
  }
  return [x, y, z];
}

/**
 * X, Y, Z and T of a point on curve number `index`, from 0. With (u, v) as a multiple of the generator, let
 * σ = (213 − u) / (u + 3), r = 144v / (u + 3)², α = σ² − 5 and β = 4σ. The point is then
 * x = 2rσ / ((σ − 1)(σ + 5)(σ² + 5)), y = (α³ − β³) / (α³ + β³). Denominators are carried along, which saves inverting.
 */
export function startingPoint(index: number, n: bigint): bigint[] {
  const [u, v, z] = generatorTimes(index + 2, n);
  const zz = z * z % n;
  const [top, bottom] = [213n * zz - u, u + 3n * zz];
  const [topSquared, bottomSquared] = [top * top % n, bottom * bottom % n];
  const xTop = 288n * v * z % n * top % n * bottom % n;
  const xBottom = (top - bottom) * (top + 5n * bottom) % n * (topSquared + 5n * bottomSquared) % n;
  const [alphaCubed, betaCubed] = [topSquared - 5n * bottomSquared, 4n * top * bottom % n].map((a) =>
    a * a % n * a % n
  );
  const [yTop, yBottom] = [alphaCubed - betaCubed, alphaCubed + betaCubed];
  return [xTop * yBottom, yTop * xBottom, xBottom * yBottom, xTop * yTop];
}

/** The products of a doubling and an addition, for pacing. */
const POINT_PRODUCTS = 8;

export class EdwardsCurves implements Group {
  readonly #kernels: CurveKernels;
  /** How many doublings or additions make one step of the computation. */
  readonly #perStep: number;

  constructor(readonly ring: PairedRing) {
    this.#kernels = curveKernels(ring);
    this.#perStep = Math.ceil(ring.productsPerStep / POINT_PRODUCTS);
  }

  /** A new point, on the curves `index` and `index` + 1. */
  start(index: number): Address {
    const { ring } = this;
    const [own, other] = [index, index + 1].map((curve) => startingPoint(curve, ring.n));
    const registers = ring.allocate(POINT_REGISTERS);
    registers.forEach((register, i) => ring.set(register, own[i], other[i]));
    return registers[0];
  }

  clone(point: Address): Address {
    return cloneRegisters(this.ring, point, POINT_REGISTERS);
  }

  witness(point: Address): Address {
    return point;
  }

  *multiply(point: Address, multiplier: Multiplier): Steps {
    const { ring, ring: { machine, bytes } } = this;
    const { applyWindows, double } = this.#kernels;
    const { width, steps, doublings } = multiplier.windows(WINDOW_BYTES / POINT_REGISTERS / bytes);
    const mark = machine.mark();
    const odd = yield* this.#oddMultiples(point, 2 ** (width - 2));
    const { begin, end } = machine.store(steps);
    // The windows start from the identity, (0, 1).
    machine.u8.fill(0, point, point + bytes);
    for (const coordinate of [1, 2]) ring.copy(point + coordinate * bytes, ONE);
    const stride = 4 * Math.ceil(this.#perStep / (width + 2));
    for (let at = begin; at < end; at += stride) {
      applyWindows(point, odd, at, Math.min(end, at + stride));
      yield 0;
    }
    for (let i = 0; i < doublings; i++) double(point, 1);
    machine.release(mark);
  }

  /** The values are the points' y. Each point is the last one and a difference, of which there are only a few. */
  *walk(element: Address, first: number): Steps<Walk> {
    const { ring, ring: { machine, bytes } } = this;
    const { addPoint, double, writeAddend } = this.#kernels;
    const addends = new Map<number, Address>();
    const point = yield* this.#times(element, first);
    let reached = first;
    return function* (this: EdwardsCurves, multiples: number[], to: Address[]): Steps<bigint> {
      const gaps = multiples.map((multiple, i) => multiple - (multiples[i - 1] ?? reached));
      for (const gap of new Set(gaps)) {
        if (gap === 0 || addends.has(gap)) continue;
        addends.set(gap, machine.allocate(POINT_REGISTERS * bytes));
        const mark = machine.mark();
        writeAddend(addends.get(gap)!, yield* this.#times(element, gap));
        machine.release(mark);
      }
      const mark = machine.mark();
      const denominators = ring.allocate(multiples.length);
      for (let i = 0; i < gaps.length; reached += gaps[i++]) {
        if (gaps[i] === reached) double(point, 1);
        else if (gaps[i] > 0) addPoint(point, addends.get(gaps[i])!, 0, 1);
        ring.copy(to[i], point + bytes);
        ring.copy(denominators[i], point + 2 * bytes);
        if (i % this.#perStep === 0) yield 0;
      }
      const divisor = yield* divideEach(ring, to, denominators);
      machine.release(mark);
      return divisor;
    }.bind(this);
  }

  /** A new point that is a small multiple of another. */
  *#times(element: Address, factor: number): Steps<Address> {
    const point = this.clone(element);
    if (factor > 1) yield* this.multiply(point, new Multiplier(BigInt(factor)));
    return point;
  }

  /** A new region with the first `count` odd multiples of a point, as addends. The point is overwritten. */
  *#oddMultiples(point: Address, count: number): Steps<Address> {
    const { addPoint, double, writeAddend } = this.#kernels;
    const size = POINT_REGISTERS * this.ring.bytes;
    const odd = this.ring.machine.allocate(size * (count + 1));
    const twice = odd + size * count;
    if (count > 1) {
      const doubled = this.clone(point);
      double(doubled, 1);
      writeAddend(twice, doubled);
    }
    writeAddend(odd, point);
    for (let i = 1; i < count; i++) {
      addPoint(point, twice, 0, 1);
      writeAddend(odd + size * i, point);
      if (i % this.#perStep === 0) yield 0;
    }
    return odd;
  }
}

/** Divides registers by their `denominators`, with one inversion for all. Returns the gcd of n and the denominators. */
function* divideEach(ring: PairedRing, registers: Address[], denominators: Address[]): Steps<bigint> {
  const { n, kernels: { multiply } } = ring;
  const perStep = Math.ceil(ring.productsPerStep / 2);
  const [running] = ring.allocate(1);
  function* sweep(first: number, direction: number): Steps {
    for (let done = 0, i = first; done < denominators.length; done++, i += direction) {
      multiply(registers[i], registers[i], running);
      multiply(running, running, denominators[i]);
      if (done % perStep === 0) yield 0;
    }
  }
  ring.copy(running, ONE);
  yield* sweep(0, 1);
  const [own, other] = ring.get(running);
  const inverse = inverseModulo(own * other, n);
  ring.set(running, other * inverse, own * inverse);
  yield* sweep(denominators.length - 1, -1);
  return inverse * own * other % n || n;
}
