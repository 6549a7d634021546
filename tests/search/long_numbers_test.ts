/** Lists, counts, gaps and searches beyond 2^128, against a plain sieve and plain tests. */

import { deepEqual, equal, match, ok, rejects, throws } from "node:assert/strict";
import { densestPatterns } from "../../core/engines/jobs/tuples.ts";
import { markDeeply, SearchMachine } from "../../core/engines/search/deep_sieve.ts";
import { LongOrigin } from "../../core/foundation/sieve/long_origin.ts";
import { finishSteps } from "../../core/foundation/wasm/machine.ts";
import { temporaryFolder } from "../support/cli.ts";
import { asLines, EVERY_THREAD } from "../support/jobs.ts";
import { answer, openStream } from "../support/queries.ts";
import { property } from "../support/random.ts";
import * as library from "../../core/mod.ts";
import * as reference from "../support/reference.ts";

const SMALL = reference.primesUpTo(300).map(BigInt);
const isPrime = (n) => SMALL.every((p) => n % p !== 0n) && reference.isPrime(n);

function tuplesIn(start, stop, { patterns, modulus, residue }) {
  const tuples = [];
  for (let n = start + ((residue - start) % modulus + modulus) % modulus; n <= stop; n += modulus) {
    const members = patterns.map((pattern) => pattern.map((d) => n + BigInt(d)));
    const sieved = members.filter((tuple) => SMALL.every((p) => tuple.every((member) => member % p !== 0n)));
    tuples.push(...sieved.filter((tuple) => tuple.at(-1) <= stop && tuple.every(isPrime)));
  }
  return tuples;
}

/** Threads, memory, the path, and every combination of the two sieves. */
function randomSettings(random) {
  const long = random.pick({}, {}, { depth: random.int(40, 3e6) }, { wheelDepth: 1024, depth: random.int(40, 2e6) }, {
    wheelDepth: 2 ** 16,
  });
  const threads = random.pick(1, 1, 1, 3);
  return {
    threads,
    policy: threads > 1 ? EVERY_THREAD : undefined,
    memory: random.pick(undefined, 2 ** 23, 2 ** 26),
    partNs: random.pick(undefined, long.depth > 1e5 ? undefined : 1e6),
    ramp: random.pick(false, !long.depth),
    overrides: { long, path: random.pick(undefined, "integer"), logSegment: random.pick(undefined, undefined, 12) },
  };
}

function randomClass(random) {
  const modulus = random.pick(1n, 1n, 4n, 30n, 1000003n, 2n ** 64n - 59n);
  return { modulus, residue: modulus === 1n ? 0n : random.pick(modulus - 1n, 11n % modulus) };
}

property(
  "the origin's remainders are exact, for primes up to 2^32",
  20,
  (random) => ({
    origin: random.pick(random.sized(1, 3000), (1n << BigInt(random.int(1, 3000))) - 1n),
    divisors: [2, 3, 2 ** 32 - 5, ...Array.from({ length: random.int(1, 40) }, () => Number(random.sized(2, 32)) || 7)],
  }),
  ({ origin, divisors }) => {
    const machine = new SearchMachine(), mark = machine.mark();
    const at = new LongOrigin(machine, origin).residues(machine.store(divisors)) / 4;
    deepEqual([...machine.u32.subarray(at, at + divisors.length)], divisors.map((p) => Number(origin % BigInt(p))));
    machine.release(mark);
  },
);

Deno.test("the deep sieve marks exactly the multiples of its primes, up to the last below 2^32", () => {
  const machine = new SearchMachine();
  for (const [above, depth] of [[1, 500], [2 ** 20 - 300, 2 ** 20 + 300], [2 ** 32 - 300, 2 ** 32 - 1]]) {
    const primes = reference.primesBetween(BigInt(above + 1), BigInt(depth));
    for (const step of [1n, 12n, 2n ** 65n + 2n]) {
      // Every prime hits the member 6 of the candidate 17.
      const origin = primes.reduce((product, p) => product * p, 2n ** 130n) - 17n * step - 6n;
      const table = finishSteps(markDeeply(machine, { first: origin, step, count: 200n }, [0, 6], above, depth));
      for (let j = 0; j < 200; j++) {
        const n = origin + step * BigInt(j);
        const isHit = primes.some((p) => step % p !== 0n && (n % p === 0n || (n + 6n) % p === 0n));
        equal(reference.bitAt(machine.u8.subarray(table), j), Number(isHit));
      }
    }
  }
});

property(
  "lists and counts are exact under any plan, with patterns and progressions",
  24,
  (random) => {
    const patterns = random.pick([[0]], [[0]], [[0, 2]], [[0, 600]], densestPatterns(3)), members = patterns[0].length;
    const { modulus, residue } = randomClass(random);
    const width = BigInt(random.int(0, [0, 3000, 30000, 60000][members])) * modulus;
    // The intervals lie across 2^128, across a size of the products, or anywhere.
    const middle = random.pick(2n ** 128n, 2n ** 145n, 2n ** 128n + random.sized(100, members > 1 ? 140 : 400));
    const spec = { patterns, modulus, residue };
    return { start: middle - width / 2n, stop: middle + width / 2n, spec, settings: randomSettings(random) };
  },
  async ({ start, stop, spec, settings }) => {
    const tuples = tuplesIn(start, stop, spec);
    let text = "";
    for await (
      const piece of openStream({ command: "list", start, stop, ...spec, format: "text" }, settings).pieces()
    ) {
      text += new TextDecoder().decode(piece);
    }
    equal(text, asLines(tuples));
    deepEqual(await answer({ command: "count", start, stop, ...spec }, settings), { count: BigInt(tuples.length) });
  },
);

property(
  "the n-th prime is found in either direction, also across 2^128",
  20,
  (random) => ({
    search: {
      n: BigInt(random.pick(1, 2, random.int(3, 40))),
      from: random.pick(2n ** 128n + BigInt(random.int(-300, 300)), 2n ** 128n + random.sized(100, 300)),
      direction: random.pick(1n, -1n),
      ...randomClass(random),
    },
    settings: randomSettings(random),
  }),
  async ({ search, settings }) => {
    const { n, from, direction, modulus, residue } = search;
    let at = from - from % modulus + residue - direction * modulus;
    for (let found = 0n; found < n; found += BigInt((at - from) * direction > 0n && isPrime(at))) {
      at += direction * modulus;
    }
    equal(await answer({ command: "nth", ...search }, settings), at);
  },
);

Deno.test("published primes beside large powers are found", async () => {
  // OEIS A013597, A013603 and A033873.
  equal(library.nextPrime(2n ** 128n - 159n), 2n ** 128n + 51n);
  deepEqual([library.nextPrime(2n ** 1024n), library.prevPrime(2n ** 1024n)], [2n ** 1024n + 643n, 2n ** 1024n - 105n]);
  equal(await library.nthPrime(1, { after: 10n ** 1000n, threads: 2 }), 10n ** 1000n + 453n);
  deepEqual(library.primes(2n ** 128n - 160n).take(2).toArray(), [2n ** 128n - 159n, 2n ** 128n + 51n]);
  equal(library.primes(10n ** 100n).next().value, 10n ** 100n + 267n);
});

Deno.test("gaps, shards and checkpoints work beyond the range of a float", async () => {
  using folder = temporaryFolder();
  const [start, stop] = [2n ** 1030n, 2n ** 1030n + 4000n];
  const primes = tuplesIn(start, stop, { patterns: [[0]], modulus: 1n, residue: 0n }).flat();
  const expected = primes.slice(1).map((p, i) => [primes[i], Number(p - primes[i])]);
  const texts = await Promise.all(
    [1, 2, 3].map((i) => library.runShard({ command: "gaps", start, stop, min: 2 }, i, 3)),
  );
  const { result } = await library.mergeShards(texts);
  deepEqual(result.map(({ prime, gap }) => [prime, gap]), expected);
  ok(expected.length > 2 && Math.abs(result[0].merit * 1030 * Math.LN2 - result[0].gap) < 1e-9);
  for (let run = 0; run < 2; run++) {
    deepEqual(await library.primeGaps(start, stop, { min: 2, checkpoint: folder.file("state") }), result);
  }
  match(Deno.readTextFileSync(folder.file("state")), /"version":3/);
});

Deno.test("a count that is stopped again and again goes on from its checkpoint", async () => {
  using folder = temporaryFolder();
  const [start, stop, checkpoint] = [10n ** 60n, 10n ** 60n + 10n ** 6n, folder.file("state")];
  const reached = [];
  for (const limit of [0.3, 0.6]) {
    const stopper = new AbortController(), onProgress = (done) => done > limit && stopper.abort();
    await rejects(library.countPrimes(start, stop, { checkpoint, threads: 1, signal: stopper.signal, onProgress }));
    reached.push(BigInt(JSON.parse(Deno.readTextFileSync(checkpoint)).next));
  }
  ok(start < reached[0] && reached[0] < reached[1] && reached[1] < stop);
  equal(
    await library.countPrimes(start, stop, { checkpoint }),
    await library.countPrimes(start, stop, { verify: true }),
  );
});

Deno.test("one long test lets the event loop run, and stops when it is told to", async () => {
  const n = 3n ** 41000n + 2n ** 40n;
  const calls = [
    (signal) => library.nthPrime(1, { after: n, signal }),
    (signal) => library.factorize(library.parseNumber("2^44497-1"), { signal }),
  ];
  for (const call of calls) await rejects(call(AbortSignal.timeout(150)), { name: "TimeoutError" });
});

Deno.test("what lies beyond the limits is refused", async () => {
  await rejects(library.countPrimes(0, 2n ** 128n), /too wide/);
  await rejects(library.countPrimes(2n ** 200n, 2n ** 200n + 2n ** 64n), /too wide/);
  await rejects(library.countPrimes(2n ** 200n, 2n ** 200n, { method: "circles" }), /circles ends at 2\^64-1/);
  await rejects(library.nthPrime(2n ** 60n, { after: 2n ** 200n }), /at most 2\^56/);
  throws(() => library.isPrime(2n ** 1000000n), /from 0 to 2\^1000000-1, not \d{20}\.\.\./);
  throws(() => library.nextPrime(2n ** 65536n - 1n), /no prime after .* below 2\^65536/);
  throws(() => library.nextPrime(2n ** 200n, { modulus: 6, residue: 3 }), /no prime after \d+ in the class/);
});
