/**
 * Checks a certificate of elliptic curve primality proving. This file is all that one must trust: it works on plain
 * bigints, and imports no arithmetic.
 *
 * The theorem is Goldwasser and Kilian's. Let E be an elliptic curve modulo N, with a point Q that has the prime order
 * q modulo every prime p of N. By Hasse's bound, q ≤ (√p + 1)². So if q > (N^¼ + 1)², every p exceeds √N, and N is
 * prime. Each step proves its N if its q is prime, which the next step proves in turn.
 *
 * The functions that take long are generators. They yield the N at hand, only to let their caller pause and show
 * progress.
 */

/** A step claims that P = (x, y) on y² = x³ + ax + b gives such a point Q = s·P, for q = (N + 1 − t) / s. */
export interface Step {
  n: bigint;
  t: bigint;
  s: bigint;
  a: bigint;
  x: bigint;
  y: bigint;
}

/** The point (x / z², y / z³). For the curve's own a, the member `a` holds a·z⁴. */
interface Point {
  x: bigint;
  y: bigint;
  z: bigint;
  a: bigint;
}

export const BITS_PER_PAUSE = 16;

export function areCoprime(a: bigint, b: bigint): boolean {
  while (b !== 0n) [a, b] = [b, a % b];
  return a === 1n || a === -1n;
}

/** Whether n is a prime below 2^64. No composite that small passes the strong test to the first 12 primes as bases. */
export function isSmallPrime(n: bigint): boolean {
  const bases = [2n, 3n, 5n, 7n, 11n, 13n, 17n, 19n, 23n, 29n, 31n, 37n];
  if (n <= 37n || n >= 2n ** 64n) return bases.includes(n);
  // Write n − 1 as odd·2^twos.
  const bits = (n - 1n).toString(2);
  const odd = bits.slice(0, bits.lastIndexOf("1") + 1);
  return bases.every((base) => {
    let power = 1n;
    for (const bit of odd) power = power * power * (bit === "1" ? base : 1n) % n;
    if (power === 1n) return true;
    for (let twos = bits.length - odd.length; twos > 0; twos--, power = power * power % n) {
      if (power === n - 1n) return true;
    }
    return false;
  });
}

function double({ x, y, z, a }: Point, n: bigint): Point {
  const slope = (3n * (x * x) + a) % n;
  const yy = 2n * y * y % n;
  const xyy = 2n * x * yy % n;
  const yyyy = 2n * yy * yy % n;
  const newX = (slope * slope - 2n * xyy) % n;
  return { x: newX, y: (slope * (xyy - newX) - yyyy) % n, z: 2n * y * z % n, a: 2n * yyyy * a % n };
}

/** Adds the point (otherX, otherY), whose z is 1. */
function add({ x, y, z, a }: Point, otherX: bigint, otherY: bigint, n: bigint): Point {
  const zz = z * z % n;
  const run = (otherX * zz - x) % n;
  const rise = (otherY * (z * zz % n) - y) % n;
  const run2 = run * run % n;
  const run3 = run * run2 % n;
  const xRun2 = x * run2 % n;
  const newX = (rise * rise - run3 - 2n * xRun2) % n;
  return { x: newX, y: (rise * (xRun2 - newX) - y * run3) % n, z: z * run % n, a: a * (run * run3 % n) % n };
}

/**
 * k·(x, y), for a k above 0, on the curve with the coefficient a.
 *
 * Modulo a prime, the two formulas above fail only where a sum is the point at infinity, or `add` is given one point
 * twice. Either makes z a multiple of that prime, and z then stays one. So if the result's z is coprime to n, the
 * result is right and finite modulo every prime of n.
 */
function* multiply(k: bigint, { x, y, a }: Omit<Point, "z">, n: bigint): Generator<bigint, Point, void> {
  // The bits of 3k less those of k are signed digits of 2k, of which only a third are not 0.
  const triple = (3n * k).toString(2);
  const single = k.toString(2).padStart(triple.length, "0");
  let point = { x, y, z: 1n, a };
  for (let at = 1; at < triple.length - 1; at++) {
    point = double(point, n);
    if (triple[at] !== single[at]) point = add(point, x, triple[at] === "1" ? y : -y, n);
    if (at % BITS_PER_PAUSE === 0) yield n;
  }
  return point;
}

/** The first of a step's quick conditions that fails, if any. */
export function faultInNumbers({ n, t, s }: Step): string | undefined {
  if (n <= 1n || !areCoprime(n, 6n)) return "N is not above 1 and coprime to 6";
  if (t * t >= 4n * n) return "t^2 is not below 4N";
  if (s <= 0n || (n + 1n - t) % s !== 0n) return "s is not a positive divisor of m = N + 1 - t";
  // The bound means N < (√q − 1)⁴ = q² + 6q + 1 − 4(q + 1)·√q, which one more squaring puts in integers.
  const q = (n + 1n - t) / s;
  const margin = q * q + 6n * q + 1n - n;
  if (margin <= 0n || margin ** 2n <= 16n * q * (q + 1n) ** 2n) return "q = m / s is not above (N^(1/4) + 1)^2";
}

/** For a step whose numbers are right: the first condition on its curve that fails, if any. */
export function* faultInCurve({ n, t, s, a, x, y }: Step): Generator<bigint, string | undefined, void> {
  const b = (y * y - x * x * x - a * x) % n;
  if (!areCoprime(n, 4n * a * a * a + 27n * b * b)) return "the curve is singular";
  const point = yield* multiply(s, { x, y, a }, n);
  if (!areCoprime(n, point.z)) return "s*P is the point at infinity, modulo N or a divisor of N";
  // Scaling by z maps the curve to the one with the coefficient a·z⁴, and Q to (point.x, point.y). There q·Q is the
  // point at infinity if (q − 1)·Q = −Q. That compares finite points, so it holds modulo every prime of n.
  const last = yield* multiply((n + 1n - t) / s - 1n, point, n);
  const isOpposite = (last.x - point.x * last.z ** 2n) % n === 0n && (last.y + point.y * last.z ** 3n) % n === 0n;
  if (!areCoprime(n, last.z) || !isOpposite) return "m*P is not the point at infinity";
}

/** The first quick condition that fails in any of one or more steps, or between two of them. */
export function faultInChain(steps: Step[]): string | undefined {
  for (const [index, step] of steps.entries()) {
    const fault = faultInNumbers(step);
    if (fault) return `step ${index + 1}: ${fault}`;
    const q = (step.n + 1n - step.t) / step.s;
    if (index + 1 < steps.length && q !== steps[index + 1].n) return `step ${index + 1}: q is not the next step's N`;
    if (index + 1 === steps.length && !isSmallPrime(q)) return `step ${index + 1}: the last q is no prime below 2^64`;
  }
}

/** Why one or more steps do not prove that the first N is prime, or undefined if they do. */
export function* faultInSteps(steps: Step[]): Generator<bigint, string | undefined, void> {
  const fault = faultInChain(steps);
  if (fault) return fault;
  for (const [index, step] of steps.entries()) {
    const fault = yield* faultInCurve(step);
    if (fault) return `step ${index + 1}: ${fault}`;
  }
}
