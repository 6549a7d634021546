/** Many calls and sequences at once, on a host that has room for few; and what an aborted call leaves. */

import { deepEqual, equal, ok, rejects } from "node:assert/strict";
import { ATTEMPTS } from "../../core/engines/factoring/curves/attempts.ts";
import { LONG_MACHINES } from "../../core/foundation/arithmetic/long/kernels.ts";
import { QUOTAS } from "../../core/foundation/run/quotas.ts";
import {
  countPrimes,
  factorizations,
  factorize,
  primeChunks,
  primes,
  primeTable,
  primeTuples,
  sieveBits,
  sieveWeights,
} from "../../core/mod.ts";
import { until } from "../support/cli.ts";
import { ascending, hardNumber, primeFrom, productOf, semiprime } from "../support/composites.ts";
import { answer } from "../support/queries.ts";
import { Random } from "../support/random.ts";

const HARD = hardNumber(61);

function withQuotas(quotas) {
  const before = { ...QUOTAS };
  Object.assign(QUOTAS, quotas);
  return { [Symbol.dispose]: () => Object.assign(QUOTAS, before) };
}

const SEQUENCES = [
  (options) => primes(2n ** 64n - 30000n, 2n ** 64n + 30000n, options),
  (options) => primes(0, 3e5, { modulus: 4, residue: 3, ...options }),
  (options) => primeChunks(0, 2e7, options),
  (options) => primeTuples(0, 1e6, { tuplet: 3, ...options }),
  (options) => primeTable(20, 3, 12, options),
  (options) => factorizations(0, 40000, options),
];

/** The items as one text, in a form that does not depend on where batches end. */
function flatten(items) {
  const text = (item) =>
    ArrayBuffer.isView(item) ? item.join() : JSON.stringify(item, (_, v) => typeof v === "bigint" ? `${v}` : v);
  return items.map(text).join();
}

/** Reads the iterators in turns, so that each rests while all the others are read. */
async function interleaved(iterators) {
  const items = iterators.map(() => []);
  for (let open = [...iterators.keys()]; open.length > 0;) {
    const results = await Promise.all(open.map((i) => iterators[i].next()));
    open = open.filter((i, at) => !results[at].done && items[i].push(results[at].value));
  }
  return items.map(flatten);
}

Deno.test("a sequence that is closed while it rests goes on where it stopped, in either kind of loop", async () => {
  const pairs = [[3, 1, 5], [1000, 999, 7], [70001, 65000, 9]];
  const general = [
    () => sieveBits(pairs.map((pair) => pair.slice(0, 2)), 100001, { logSegment: 13 }),
    () => sieveWeights(pairs, 100001, { logSegment: 13 }),
  ];
  const expected = [...SEQUENCES, ...general].map((open) => flatten([...open()]));
  using _ = withQuotas({ sequences: 1, calls: 2 });
  const seen = [];
  const watched = SEQUENCES.map((open, i) => open(i === 2 ? { onProgress: (done) => seen.push(done) } : {}));
  ok(String(await interleaved([...watched, ...general.map((open) => open())])) === String(expected));
  deepEqual([seen.at(-1), seen], [1, seen.toSorted((a, b) => a - b)]);
  const awaited = await interleaved(SEQUENCES.map((open) => open()[Symbol.asyncIterator]()));
  ok(String(awaited) === String(expected.slice(0, SEQUENCES.length)));
});

/** Starts two endless calls and then a short one. Resolves once the first two have each reported ten times. */
async function crowded() {
  const controllers = [0, 1].map(() => new AbortController()), reports = [0, 0];
  const endless = controllers.map(({ signal }, i) =>
    countPrimes(0, 1e13, { tuplet: 2, signal, threads: 1, onProgress: () => reports[i]++ }).catch((reason) => reason)
  );
  const short = { count: undefined };
  short.counting = countPrimes(0, 1000).then((count) => short.count = count);
  await until(() => Math.min(...reports) >= 10);
  const stopAll = () => Promise.all(endless, controllers.forEach((controller) => controller.abort()));
  return { controllers, short, [Symbol.asyncDispose]: stopAll };
}

Deno.test("calls beyond the quota wait their turn, and an abort ends the wait or frees the turn", async () => {
  await countPrimes(0, 1000);
  {
    await using free = await crowded();
    equal(free.short.count, 168n);
  }
  using _ = withQuotas({ calls: 2 });
  await using crowd = await crowded();
  equal(crowd.short.count, undefined);
  const leaving = new AbortController();
  const waiting = countPrimes(0, 1000, { signal: leaving.signal }).catch((reason) => reason);
  leaving.abort("while waiting");
  equal(await waiting, "while waiting");
  crowd.controllers[0].abort("while running");
  equal(await crowd.short.counting, 168n);
  deepEqual(await Promise.all([10, 100, 1000].map((stop) => countPrimes(0, stop))), [4n, 25n, 168n]);
});

Deno.test("curves that are abandoned at any step leave nothing in the machine that is kept", () => {
  const attempt = ATTEMPTS.open(null), first = { n: HARD, place: 0, planBytes: 2 ** 20 };
  const markNow = () => LONG_MACHINES.lend((machine) => [machine.mark()].values()).toArray()[0];
  const before = markNow();
  for (let steps = 1; steps < 12; steps++) {
    attempt(first).take(steps).forEach(() => {});
    [...attempt(first)];
    equal(markNow(), before);
  }
});

Deno.test("onFactor gets each prime once with its whole exponent, also before an abort", async () => {
  const [p, q] = [1000000007n, primeFrom(10n ** 13n)], heard = [], controller = new AbortController();
  const onFactor = (factor) => heard.push(factor) === 3 && controller.abort();
  await rejects(factorize(8n * p ** 2n * q * HARD, { onFactor, signal: controller.signal }), { name: "AbortError" });
  deepEqual(ascending(heard.map(({ prime, exponent }) => prime ** BigInt(exponent))), [8n, q, p ** 2n]);
  for (const n of [3000n, 2n ** 128n - 1n]) {
    const all = [];
    deepEqual(
      await factorize(n, { onFactor: (factor) => all.push(factor) }),
      all.sort((a, b) => Number(a.prime - b.prime)),
    );
  }
  await rejects(factorize(6, { onFactor: 1 }), TypeError);
});

Deno.test("the whole of a factorisation has an estimate from its first curves on, and never steps back", async () => {
  const random = new Random(8), reports = [];
  const n = productOf([primeFrom(10n ** 12n), ...semiprime(random, 58)]);
  await answer({ command: "factor", n }, { report: (progress) => progress.activity && reports.push(progress) });
  const fractions = reports.map(({ fraction }) => fraction);
  deepEqual(fractions, fractions.toSorted((a, b) => a - b));
  ok(!/sieve/.test(reports[0].activity) && reports[0].secondsLeft > 0.1 && fractions.at(-1) > 0.9);
});
