/** Products by transform, against bigints; and the guards that keep a chain right when a product is not. */

import { equal, ok, throws } from "node:assert/strict";
import { testMersenne } from "../../core/engines/proving/quick/lucas_lehmer.ts";
import { settleQuickly } from "../../core/engines/proving/routes.ts";
import { MismatchError } from "../../core/errors.ts";
import { bitLength, isMersenne, mod, PORTABLE_BITS, TESTED_BITS } from "../../core/foundation/arithmetic/integers.ts";
import { testAnyPrime } from "../../core/foundation/arithmetic/long/baillie_psw.ts";
import { LongMachine, quickestPath } from "../../core/foundation/arithmetic/long/kernels.ts";
import { TransformChains } from "../../core/foundation/arithmetic/long/transform/chains.ts";
import { ringMaker } from "../../core/foundation/arithmetic/long/transform/rings.ts";
import { Segments } from "../../core/foundation/arithmetic/long/transform/segments.ts";
import { asSparse, nextLength, shapeFor } from "../../core/foundation/arithmetic/long/transform/shapes.ts";
import { RoundingAlarm, Transform } from "../../core/foundation/arithmetic/long/transform/transform.ts";
import { productInSteps } from "../../core/foundation/arithmetic/modular.ts";
import { finishSteps } from "../../core/foundation/wasm/machine.ts";
import { parseNumber } from "../../core/mod.ts";
import { property, Random, SHARE } from "../support/random.ts";
import { powerMod } from "../support/reference.ts";
import { replaced } from "../support/replaced.ts";

const MACHINES = [...new Set([quickestPath(), "integer"])].map((path) => new LongMachine(path));

function longBits(random, bits) {
  return bits <= 512
    ? random.bits(bits)
    : longBits(random, bits >> 1) << BigInt(bits - (bits >> 1)) | longBits(random, bits - (bits >> 1));
}

function odd(random, leastBits, mostBits) {
  return random.sized(leastBits, mostBits) | 1n;
}

/** Each draws the k and c of a kind of modulus. The last has none. */
const KINDS = {
  "2^n - 1": () => ({ k: 1n, c: -1n }),
  "a small k": (random) => ({ k: odd(random, 1, 16), c: random.pick(1n, -1n) }),
  "a small c": (random) => ({ k: random.pick(1n, 3n), c: random.pick(5n, -7n, 13n, -29n) }),
  "a large k": (random) => ({ k: random.pick(2n ** 50n - 1n, odd(random, 24, 50)), c: random.pick(1n, -1n) }),
  "a large c": (random) => ({
    k: random.pick(1n, 3n),
    c: random.pick(1n, -1n) * (2n ** 27n - 1n - 6n * random.bits(20)),
  }),
  "no form": () => undefined,
};

function modulusOf(random, bits, form) {
  return form
    ? (form.k << BigInt(bits - bitLength(form.k))) + form.c
    : longBits(random, bits) | 1n << BigInt(bits - 1) | 1n;
}

function shapeOf(n, machine) {
  return shapeFor(bitLength(n), asSparse(n), machine.path);
}

/** The most bits of a kind of modulus for which a transform of at most some `length` is used. */
function mostBitsAt(length, form) {
  let bits = 0;
  for (let step = 2 ** 20; step >= 1; step /= 2) {
    if (bits + step <= TESTED_BITS && shapeFor(bits + step, form, "fused").length <= length) bits += step;
  }
  return bits;
}

/** Runs `use` with a ring and three registers. */
function withRing(machine, n, use) {
  const mark = machine.mark(), shape = shapeOf(n, machine);
  const ring = finishSteps(ringMaker(machine, n, shape)(shape.length));
  use(ring, [0, 1, 2].map(() => ring.transform.allocate()), shape);
  machine.release(mark);
}

/** Each has digits of the greatest size that are balanced, with some rule for their signs. */
const EXTREMES = [() => 1, () => -1, (digit) => digit % 2 ? 1 : -1, (_digit, random) => random.pick(1, -1)];

function checkProducts(random, machine, n) {
  withRing(machine, n, (ring, [x, y, addend], { kind, length }) => {
    let [a, b, c] = [0, 1, 2].map(() => longBits(random, bitLength(n)) % n);
    ring.set(x, a), ring.set(y, b), ring.setAddend(addend, c);
    ring.multiply(x, x, x, 3), a = 3n * a * a % n;
    ring.multiply(y, x, y, 1, addend), b = (a * b + c) % n;
    ok(ring.get(x) === a && ring.get(y) === b, `${kind} ${length}`);

    // Extreme digits may raise the alarm, but must never give a wrong product.
    const { transform } = ring, used = kind === "padded" ? length / 2 - 8 : length - 1;
    const signOf = random.pick(...EXTREMES), share = random.pick(1, 1, 1 / 4, 1 / 16);
    ring.set(x, 0n);
    for (let digit = 0; digit < used; digit++) {
      const bits = transform.firstBitOf(digit + 1) - transform.firstBitOf(digit);
      machine.f64[x / 8 + digit] = signOf(digit, random) * share * 2 ** (bits - 1);
    }
    try {
      a = ring.get(x);
      ring.multiply(x, x, x);
      ok(ring.get(x) === a * a % n, `extreme digits in ${kind} ${length}`);
    } catch (error) {
      if (!(error instanceof RoundingAlarm)) throw error;
    }
  });
}

for (const [name, draw] of Object.entries(KINDS)) {
  Deno.test(`products modulo ${name} are those of bigints at every length, for the most bits that it takes`, () => {
    const random = new Random(Deno.env.get("SEED") ?? 41);
    // The longest lengths take seconds on bigints, so they run where all the cases do.
    const mostBits = SHARE >= 1 ? TESTED_BITS : 60000;
    for (let length = 64, bits = 0, i = 0; bits < mostBits; length = nextLength(length), i++) {
      const form = draw(random);
      bits = mostBitsAt(length, form);
      if (bits >= 512) checkProducts(random, MACHINES[i % MACHINES.length], modulusOf(random, bits, form));
    }
  });
}

function drawModulus(random, mostBits) {
  return modulusOf(random, random.int(1024, mostBits), random.pick(...Object.values(KINDS))(random));
}

property("products of any size agree with bigints", 200, (random) => ({
  n: drawModulus(random, 9000),
  seed: random.int(0, 1e9),
}), ({ n, seed }) => MACHINES.forEach((machine) => checkProducts(new Random(seed), machine, n)));

function chainsOf(machine, n, use, shape = shapeOf(n, machine)) {
  const mark = machine.mark();
  try {
    return finishSteps(use(new TransformChains(machine, n, shape)));
  } finally {
    machine.release(mark);
  }
}

property("powers of patterned values, whose digits raise the alarm, agree with bigints", 80, (random) => {
  const n = drawModulus(random, 3000), ones = (1n << BigInt(bitLength(n) - 2)) - 1n;
  const base = random.pick(2n, 3n, n - 1n, ones, ones / 3n, ones / 7n, longBits(random, 1000) + 4n);
  return { n, base, exponent: random.pick(1n, (1n << 200n) - 1n, random.sized(1, 400) + 1n) };
}, ({ n, base, exponent }) => {
  for (const machine of MACHINES) {
    equal(chainsOf(machine, n, (chains) => chains.power(base, exponent)), powerMod(base, exponent, n));
  }
});

/** Published primes of each kind of modulus, and composites that have no small factor. */
const VERDICTS = {
  "2^2203-1": true,
  "2^2207-1": false,
  "3*2^2208+1": true,
  "3*2^3276-1": true,
  "2^2^11+1": false,
  "1706595*2^11235-1": true,
  "(2^2203-1)*(2^4423-1)": false,
  "872!+1": true,
  "974!-1": true,
};
const NUMBERS = Object.entries(VERDICTS).map(([text, isPrime]) => ({ text, n: parseNumber(text), isPrime }));

function* fermatTest(chains) {
  return (yield* chains.power(3n, chains.n - 1n)) === 1n;
}

/** A test has bookmarks here, so that it goes by transform at any size. */
function checkVerdict({ text, n, isPrime }, prove) {
  equal(finishSteps(prove ? settleQuickly(n) : testAnyPrime(n, [])), isPrime, text);
}

Deno.test("a length that is too short raises the alarm, and the verdict is right", () => {
  const { open } = Segments.prototype;
  for (const { text, n, isPrime } of NUMBERS) {
    const shape = shapeOf(n, MACHINES[0]), tried = new Set();
    using _watched = replaced(Segments.prototype, "open", function () {
      tried.add(this.ring.length);
      open.call(this);
    });
    let length = 64;
    while (nextLength(length) < shape.length) length = nextLength(length);
    const test = (chains) => isMersenne(n) ? testMersenne(chains) : fermatTest(chains);
    equal(chainsOf(MACHINES[0], n, test, { ...shape, length }), isPrime, text);
    ok(tried.has(length) && tried.has(shape.length), `${text}: ${[...tried]}`);
  }
});

/** Changes a digit of each product whose number `isHit`, and counts the products. */
function withFlips(isHit, flip) {
  const { finish } = Transform.prototype, seen = { products: 0, flips: 0 };
  return Object.assign(
    seen,
    replaced(Transform.prototype, "finish", function (to, ...rest) {
      finish.call(this, to, ...rest);
      if (!isHit(seen.products++)) return;
      seen.flips++;
      this.machine.f64[to / 8 + 7] = flip(this.machine.f64[to / 8 + 7]);
    }),
  );
}

const FLIPS = [(digit) => digit + 1, (digit) => digit ^ 2 ** 15, (digit) => digit + 2 ** 60, () => NaN];

property("a digit that flips anywhere in a test or a proof leaves its verdict right", 60, (random) => ({
  number: random.pick(...NUMBERS),
  prove: random.pick(true, false),
  share: random.int(0, 999) / 1000,
  flip: random.pick(...FLIPS),
}), ({ number, prove, share, flip }) => {
  if (number.products?.[+prove] === undefined) {
    using counted = withFlips(() => false);
    checkVerdict(number, prove);
    (number.products ??= [])[+prove] = counted.products;
  }
  using flipped = withFlips((product) => product === Math.floor(share * number.products[+prove]), flip);
  checkVerdict(number, prove);
  equal(flipped.flips, Math.min(1, number.products[+prove]));
});

Deno.test("Gerbicz's check sees a flip in any product of a segment", () => {
  const random = new Random(7), n = modulusOf(random, 1100), base = 3n, exponent = random.bits(90) | 1n << 89n;
  let products;
  {
    using counted = withFlips(() => false);
    chainsOf(MACHINES[0], n, (chains) => chains.power(base, exponent));
    ({ products } = counted);
  }
  for (let hit = 0; hit < products; hit++) {
    using _flipped = withFlips((product) => product === hit, FLIPS[0]);
    equal(chainsOf(MACHINES[0], n, (chains) => chains.power(base, exponent)), powerMod(base, exponent, n), `${hit}`);
  }
});

Deno.test("a machine that goes on slipping gets no verdict", () => {
  for (const { n } of NUMBERS.slice(0, 4)) {
    for (const [flip, cause] of [[FLIPS[0], /failed its check twice/], [FLIPS[2], /rounded safely/]]) {
      using _flipped = withFlips((product) => product % 101 === 100 || flip === FLIPS[2], flip);
      throws(
        () => finishSteps(settleQuickly(n)),
        (error) => error instanceof MismatchError && cause.test(error.message),
      );
    }
  }
});

Deno.test("a product of the longest numbers needs no bigint that is too long for a host", () => {
  const random = new Random(5),
    [n, a, b] = [0, 1, 2].map((i) => longBits(random, 600000 - i) | 1n << BigInt(599999 - i));
  ok(bitLength(a * b) > PORTABLE_BITS);
  ok(finishSteps(productInSteps(a, b, n)) === mod(a * b, n));
});
