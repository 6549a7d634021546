/** The quadratic sieve, a stage at a time against plain arithmetic, and then whole. */

import { deepEqual, equal, notEqual, ok, rejects } from "node:assert/strict";
import { findCycles } from "../../core/engines/factoring/quadratic/cycles.ts";
import { solveByElimination } from "../../core/engines/factoring/quadratic/elimination.ts";
import { chooseMultiplier, findBase, limbsOf } from "../../core/engines/factoring/quadratic/factor_base.ts";
import { buildColumns, filterMatrix } from "../../core/engines/factoring/quadratic/filter.ts";
import { QuadraticMachine } from "../../core/engines/factoring/quadratic/kernels.ts";
import { solveByLanczos } from "../../core/engines/factoring/quadratic/lanczos.ts";
import { COLUMN_SIZE, FIRST_Y, PITCH, ROOTS } from "../../core/engines/factoring/quadratic/layout.ts";
import { PolynomialSieve } from "../../core/engines/factoring/quadratic/polynomial_sieve.ts";
import { chooseFactors, nextPolynomial, openFamily } from "../../core/engines/factoring/quadratic/polynomials.ts";
import { QuadraticSieve } from "../../core/engines/factoring/quadratic/quadratic_sieve.ts";
import { Relations } from "../../core/engines/factoring/quadratic/relations.ts";
import { sizesFor } from "../../core/engines/factoring/quadratic/sizes.ts";
import { congruenceOf } from "../../core/engines/factoring/quadratic/square_root.ts";
import { SIEVED_BITS } from "../../core/engines/factoring/quadratic/tuning.ts";
import { finishSteps } from "../../core/foundation/wasm/machine.ts";
import { factorize } from "../../core/mod.ts";
import { ascending, primeOfBits, productOf, semiprime } from "../support/composites.ts";
import { EVERY_THREAD } from "../support/jobs.ts";
import { property, Random } from "../support/random.ts";
import { isPrime, powerMod, primesUpTo } from "../support/reference.ts";

const machine = new QuadraticMachine(), PAIRS = { pairBits: 32, largeRatio: 60 };

function baseFor(n, count = sizesFor(n).primes) {
  return findBase(machine, n, chooseMultiplier(n), count);
}

async function sieved(n, settings = {}, siqs = new QuadraticSieve(machine, n, settings)) {
  await siqs.sieve(1, () => siqs.relations.cycles >= siqs.wanted, settings);
  return siqs;
}

/** With no curves before it. */
async function split(n, settings) {
  for (let siqs, divisor;;) {
    siqs = await sieved(n, settings, siqs);
    if ((divisor = finishSteps(siqs.solve(() => {})))) return ascending([divisor, n / divisor]);
  }
}

/** Those that occur an odd number of times. */
function unpaired(values) {
  const odd = new Set();
  for (const value of values) if (!odd.delete(value)) odd.add(value);
  return [...odd];
}

property(
  "the base has exactly the primes modulo which kN is a square",
  10,
  (random) => random.sized(70, 366) | 1n,
  (n) => {
    const { multiplier, primes, roots } = baseFor(n, 800), kn = n * BigInt(multiplier);
    equal(kn % 4n, 1n);
    const expected = primesUpTo(primes.at(-1)).slice(1).map(BigInt).filter((p) => powerMod(kn % p, p >> 1n, p) <= 1n);
    deepEqual(Array.from(primes, BigInt), expected);
    ok(expected.every((p, i) => (BigInt(roots[i]) ** 2n - kn) % p === 0n));
  },
);

Deno.test("every polynomial has its two roots modulo every prime, up to the largest sizes", () => {
  const random = new Random(3);
  for (const digits of [24, 40, 64, 110]) {
    const n = productOf(semiprime(random, digits)), base = baseFor(n), kn = n * BigInt(base.multiplier);
    const { length } = new PolynomialSieve(machine, { base, sizes: sizesFor(n) }),
      limbs = limbsOf(base),
      seen = new Set();
    const places = chooseFactors(base, length, 10 ** 9),
      a = productOf(places.map((place) => BigInt(base.primes[place])));
    openFamily(machine, base, length, places);
    for (let index = 0; index < 2 ** (places.length - 1); index++) {
      if (index > 0) nextPolynomial(machine, index);
      const words = machine.u32.slice(FIRST_Y / 4, FIRST_Y / 4 + limbs);
      const y = BigInt.asIntN(32 * limbs, words.reduceRight((high, limb) => high << 32n | BigInt(limb), 0n));
      equal((y * y - kn) % (4n * a), 0n);
      equal(seen.add(y).size, index + 1);
      for (
        let place = 0;
        place < base.primes.length;
        place += index === 0 ? 1 : random.int(1, base.primes.length >> 3)
      ) {
        const p = BigInt(base.primes[place]),
          roots = [ROOTS, ROOTS + PITCH].map((at) => BigInt(machine.u32[at / 4 + place]));
        if (places.includes(place)) continue;
        ok(roots.every((x) => x < p && ((y + 2n * a * x) ** 2n - kn) % p === 0n), `${digits} digits, p = ${p}`);
        equal(roots[0] === roots[1], kn % p === 0n);
      }
    }
  }
});

Deno.test("every relation is an identity of primes, with none, one or two large ones", async () => {
  const random = new Random(4);
  for (const [digits, sizes] of [[25], [45, PAIRS], [62], [100]]) {
    const n = productOf(semiprime(random, digits)), siqs = new QuadraticSieve(machine, n, { threads: 1, sizes });
    const { relations } = siqs, largest = relations.base.primes.at(-1), kinds = new Set();
    await siqs.sieve(1, () => relations.count > (digits < 100 ? 400 : 20), {});
    for (const { y, factors } of relations.from(0)) {
      equal(productOf(factors.map(BigInt)), y * y - n * BigInt(siqs.multiplier));
      const large = factors.filter((factor) => factor > largest);
      ok(large.every((factor) => isPrime(BigInt(factor))));
      kinds.add(large.length);
    }
    equal(kinds.has(2), siqs.plan.sizes.pairBits > 0);
    ok(kinds.has(1));
  }
});

Deno.test("a relation counts once, and reads back as it was written", async () => {
  const { relations } = await sieved(productOf(semiprime(new Random(5), 36))),
    copy = new Relations(relations.base, Infinity);
  for (const relation of [...relations.from(0), ...relations.from(0)]) copy.addRelation(relation);
  deepEqual([[...copy.from(0)], copy.cycles], [[...relations.from(0)], relations.cycles]);
});

Deno.test("relations that take over the arrays of others keep nothing of them", async () => {
  const random = new Random(10), [short, long] = [34, 46].map((digits) => productOf(semiprime(random, digits)));
  let spent = (await sieved(long)).relations;
  for (const n of [short, long, long]) {
    const fresh = (await sieved(n)).relations, siqs = new QuadraticSieve(machine, n, {}, undefined, spent);
    spent = (await sieved(n, {}, siqs)).relations;
    deepEqual([[...spent.from(0)], spent.ends, spent.cycles], [[...fresh.from(0)], fresh.ends, fresh.cycles]);
  }
});

Deno.test("calls of factorize that overlap, follow each other or are aborted do not disturb each other", async () => {
  const random = new Random(11), cases = [40, 30, 44, 26, 50, 38].map((digits) => ascending(semiprime(random, digits)));
  const check = async (primes) => deepEqual((await factorize(productOf(primes))).map(({ prime }) => prime), primes);
  for (const primes of cases) {
    const stop = new AbortController(), onProgress = (fraction) => fraction > 0.1 && stop.abort();
    await check(primes);
    await rejects(factorize(productOf(cases[4]), { signal: stop.signal, onProgress }), { name: "AbortError" });
  }
  await Promise.all([...cases, ...cases].map(check));
});

Deno.test("cycles pair their large primes, dependencies are null, and their squares agree", async () => {
  const n = productOf(semiprime(new Random(6), 46)), { relations } = await sieved(n, { sizes: PAIRS });
  const cycles = finishSteps(findCycles(relations)), all = [...relations.from(0)];
  const membersOf = (cycle) => [...cycles.members.subarray(cycles.bounds[cycle], cycles.bounds[cycle + 1])];
  const lists = Array.from({ length: relations.cycles }, (_, cycle) => membersOf(cycle));
  equal(cycles.bounds.at(-1), cycles.members.length);
  ok(lists.some((members) => members.length > 4));
  for (const members of lists) {
    const [named, others] = [0, 1].map((flip) => members.map((member) => relations.ends[member ^ flip]).sort());
    deepEqual([named, new Set(named).size], [others, members.length]);
  }

  const columns = finishSteps(buildColumns(machine, relations, cycles));
  const matrix = finishSteps(filterMatrix(machine, relations.base.primes.length + 2, columns));
  const found = [...solveByElimination(machine, matrix)];
  ok(found.length >= 16 && 3 * matrix.rows < relations.base.primes.length);
  const divisors = found.slice(0, 16).map((dependency) => {
    const chosen = matrix.expand(dependency), taken = chosen.flatMap(membersOf).map((member) => all[member >> 1]);
    deepEqual(unpaired(taken.flatMap(({ factors }) => factors)), []);
    const [x, z] = finishSteps(congruenceOf(machine, relations, cycles, chosen));
    deepEqual([x, (x * x - z * z) % n], [taken.reduce((product, { y }) => product * y % n, 1n), 0n]);
    return (x - z) % n !== 0n && (x + z) % n !== 0n;
  });
  ok(divisors.includes(true));
});

property(
  "the square root is exact up to the largest numbers, where limbs are full too",
  12,
  (random) => ({ random, bits: random.pick(random.int(70, 366), 32 * random.int(3, 11), 366) }),
  ({ random, bits }) => {
    // A relation that stands twice is a square, and its value need only be Y² modulo N.
    const factors = [-1, 2, 3, 2 ** 32 - 5], value = productOf(factors.map(BigInt));
    const y = 2n ** BigInt(bits >> 1) - random.sized(2, 20) * 2n - 1n, n = y * y - value;
    const relations = new Relations({ n, multiplier: 1, primes: Uint32Array.of(3) }, Infinity), times = 3000;
    relations.addRelation({ y, factors });
    const cycles = { members: Int32Array.of(0, 1), bounds: Int32Array.of(0, 2) };
    const [x, z] = finishSteps(congruenceOf(machine, relations, cycles, Array(times).fill(0)));
    deepEqual([x, z], [powerMod(y, BigInt(2 * times), n), powerMod(-value, BigInt(times), n)]);
  },
);

/** Each list of rows is a column. */
function matrixOf(rows, lists) {
  const begin = machine.allocateFilled(COLUMN_SIZE * lists.length, 0);
  lists.forEach((list, place) => {
    const at = machine.allocate(4 * list.length);
    machine.u32.set(list, at / 4);
    machine.u32.set([at, at + 4 * list.length], (begin + COLUMN_SIZE * place) / 4);
  });
  return finishSteps(filterMatrix(machine, rows, { begin, end: begin + COLUMN_SIZE * lists.length }));
}

function checkDependencies(matrix, lists, dependencies) {
  for (const places of dependencies.map((dependency) => matrix.expand(dependency))) {
    deepEqual([unpaired(places).length > 0, unpaired(places.flatMap((place) => lists[place]))], [true, []]);
  }
}

property(
  "both solvers find dependencies of a random sparse matrix",
  6,
  (random) => ({ random, rows: random.pick(random.int(1000, 3000), random.int(3000, 6000)) }),
  ({ random, rows }) => {
    const mark = machine.mark(), entry = () => random.int(0, random.pick(20, 200, rows, rows) - 1);
    const lists = Array.from({ length: rows + 100 }, () => Array.from({ length: random.int(8, 24) }, entry));
    const matrix = matrixOf(rows, lists);
    for (
      const dependencies of [finishSteps(solveByLanczos(machine, matrix, rows)), solveByElimination(machine, matrix)]
    ) {
      const found = [...dependencies];
      ok(found.length > 30, `${found.length}`);
      checkDependencies(matrix, lists, found.slice(-8));
    }
    machine.release(mark);
  },
);

property("the filter keeps the whole null space of a tiny matrix, empty columns too", 300, (random) => {
  const rows = random.int(1, 30),
    column = () => Array.from({ length: random.int(0, 5) }, () => random.int(0, rows - 1));
  return { rows, lists: Array.from({ length: random.int(1, 40) }, column) };
}, ({ rows, lists }) => {
  const mark = machine.mark(), matrix = matrixOf(rows, lists), found = [...solveByElimination(machine, matrix)];
  const basis = [];
  for (const list of lists) {
    const rest = basis.reduce(
      (bits, other) => Math.min(bits, bits ^ other),
      list.reduce((bits, row) => bits ^ 1 << row, 0),
    );
    if (rest > 0) basis.push(rest);
  }
  equal(found.length, lists.length - basis.length);
  checkDependencies(matrix, lists, found);
  machine.release(mark);
});

Deno.test("when every dependency is trivial, it wants more relations", async () => {
  // A prime has only the trivial roots.
  const siqs = await sieved(primeOfBits(new Random(7), 100)), stages = [];
  equal(finishSteps(siqs.solve((stage) => stages.push(stage))), undefined);
  ok(stages.filter((stage) => stage === "square root").length > 8);
  const { cycles } = siqs.relations;
  notEqual((await sieved(siqs.n, {}, siqs)).relations.cycles, cycles);
});

property(
  "semiprimes of every size up to 45 digits are split by the sieve alone",
  2,
  (random) => random,
  async (random) => {
    for (let bits = SIEVED_BITS - 8; bits <= 150; bits++) {
      const least = random.pick(bits >> 1, random.int(13, bits >> 1));
      const primes = ascending([least, bits - least + 1].map((size) => primeOfBits(random, size)));
      deepEqual(await split(productOf(primes)), primes);
    }
  },
);

property("any threads, memory and sizes give the same factors", 8, (random) => ({
  primes: ascending(semiprime(random, random.int(38, 50))),
  threads: random.int(1, 3),
  memory: random.pick(undefined, 2 ** 23, 2 ** 26),
  sizes: random.pick({}, PAIRS, { kibibytes: 96 }, { kibibytes: 8, primes: 2400 }),
  policy: EVERY_THREAD,
}), async ({ primes, ...settings }) => deepEqual(await split(productOf(primes), settings), primes));

Deno.test("threads that take several families at once find the relations of one thread, and stop where it does", async () => {
  const n = productOf(semiprime(new Random(11), 50)), results = [];
  for (const threads of [1, 2, 3]) {
    const settings = { threads, policy: EVERY_THREAD }, siqs = new QuadraticSieve(machine, n, settings);
    siqs.family = 2;
    for (const cycles of [300, siqs.wanted]) {
      await siqs.sieve(3, () => siqs.relations.cycles >= cycles, settings);
    }
    results.push([siqs.family, siqs.relations.ends]);
  }
  deepEqual(results.slice(1), [results[0], results[0]]);
});

Deno.test("with no room, only relations that close a cycle are kept", async () => {
  const n = productOf(semiprime(new Random(8), 40)),
    { relations } = await sieved(n),
    tight = new Relations(relations.base, 0);
  for (const relation of relations.from(0)) tight.addRelation(relation);
  ok(tight.count <= tight.cycles + 1 && tight.fulls === relations.fulls && relations.count > 2 * relations.cycles);
});

Deno.test("factorize reaches the sieve, with rising progress, for three primes and for a repeated one", async () => {
  const random = new Random(9),
    [p, q, r] = ascending([60, 61, 62].map((bits) => primeOfBits(random, bits))),
    heard = [];
  const factors = await factorize(p * q * r, { onProgress: (fraction) => heard.push(fraction) });
  deepEqual(factors.map(({ prime }) => prime), [p, q, r]);
  ok(new Set(heard).size > 10 && heard.at(-1) === 1 && heard.every((fraction, i) => fraction >= (heard[i - 1] ?? 0)));
  deepEqual(await factorize(p * p * q), [{ prime: p, exponent: 2 }, { prime: q, exponent: 1 }]);
});
