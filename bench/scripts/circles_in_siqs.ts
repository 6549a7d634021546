/**
 * `circles_in_siqs.ts N`: the paper's proposal for the quadratic sieve. For the primes above a segment's length it
 * times the direct sieve, and the general sieve's circles, and prints microseconds for a polynomial as JSON. Both must
 * give the same sums. Turning the roots into pairs is not charged to the circles.
 */

import { chooseMultiplier, findBase, placeOf } from "../../core/engines/factoring/quadratic/factor_base.ts";
import { QuadraticMachine } from "../../core/engines/factoring/quadratic/kernels.ts";
import { GROUP, INTERVAL, LOGS, PITCH, ROOTS } from "../../core/engines/factoring/quadratic/layout.ts";
import { PolynomialSieve } from "../../core/engines/factoring/quadratic/polynomial_sieve.ts";
import { chooseFactors, nextPolynomial, openFamily } from "../../core/engines/factoring/quadratic/polynomials.ts";
import { sizesFor } from "../../core/engines/factoring/quadratic/sizes.ts";
import { LISTED_AT_ONCE } from "../../core/engines/factoring/quadratic/tuning.ts";
import { Circles } from "../../core/foundation/sieve/circles.ts";
import { PAIR_SIZE, PAIR_WEIGHT_SHIFT, SEGMENT } from "../../core/foundation/sieve/layout.ts";
import { roundUp, type Span } from "../../core/foundation/wasm/machine.ts";
import { median } from "../process.ts";

const L = 15;
const SIZE = 2 ** L;
const POLYNOMIALS = 1500;
const WEIGHT = 1;

const n = BigInt(Deno.args[0]);
const machine = new QuadraticMachine();
const planned = sizesFor(n);
const sizes = { ...planned, kibibytes: roundUp(planned.kibibytes, SIZE / 1024) };
const base = findBase(machine, n, chooseMultiplier(n), sizes.primes);
const { primes } = base;
const polynomials = new PolynomialSieve(machine, { base, sizes });
const { length } = polynomials;
const [first, sparse] = [SIZE, length].map((bound) => roundUp(placeOf(base, bound), GROUP));
const staged = machine.allocate(2 * PAIR_SIZE * primes.length);
const places = chooseFactors(base, length, 0);
machine.u32.fill(WEIGHT, LOGS / 4, LOGS / 4 + primes.length);

function microseconds(step: () => void): number {
  const begun = performance.now();
  step();
  return 1000 * (performance.now() - begun);
}

function sieveDirectly(): void {
  machine.quadratic.sieveDense1(4 * first, 4 * sparse, length, 0);
  for (let at = sparse; at < primes.length; at += LISTED_AT_ONCE) {
    machine.quadratic.sieveSparse(4 * at, 4 * Math.min(primes.length, at + LISTED_AT_ONCE), WEIGHT);
  }
}

/** By order. */
function stagePairs(): Span[] {
  const orders: Span[] = [];
  const { u32 } = machine;
  for (let place = first, out = staged; place < primes.length; place++) {
    orders[primes[place] >> L] ??= { begin: out, end: out };
    const order = orders[primes[place] >> L];
    for (const roots of [ROOTS, ROOTS + PITCH]) {
      u32[out / 4] = u32[roots / 4 + place];
      u32[out / 4 + 1] = primes[place] % SIZE | WEIGHT << PAIR_WEIGHT_SHIFT;
      out += PAIR_SIZE;
      order.end = out;
    }
  }
  return orders;
}

const times: Record<string, number[]> = { whole: [], direct: [], filling: [], turning: [] };
for (let count = 0; count < POLYNOMIALS; count++) {
  const index = count % 2 ** (places.length - 1);
  if (index === 0) openFamily(machine, base, length, places);
  else nextPolynomial(machine, index);
  times.whole.push(microseconds(() => polynomials.sieveInterval()));
  machine.u8.fill(0, INTERVAL, INTERVAL + length);
  times.direct.push(microseconds(sieveDirectly));

  const mark = machine.mark();
  const orders = stagePairs();
  const circles = new Circles(machine, machine.kernels.turnCircles1, L, orders.length, Infinity);
  times.filling.push(microseconds(() => orders.forEach((pairs, order) => circles.add(order, pairs))));
  let turning = 0;
  for (let done = 0; done < length; done += SIZE) {
    const sums = machine.u8.subarray(SEGMENT, SEGMENT + SIZE).fill(0);
    const direct = machine.u8.subarray(INTERVAL + done);
    turning += microseconds(() => circles.turn());
    if (index < 4 && sums.some((sum, x) => sum !== direct[x])) {
      throw new Error("The circles and the direct sieve differ");
    }
  }
  times.turning.push(turning);
  machine.release(mark);
}
const medians = Object.fromEntries(Object.entries(times).map(([name, values]) => [name, median(values)]));
console.log(JSON.stringify({ pairs: 2 * (primes.length - first), ...medians }));
