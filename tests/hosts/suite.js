/** The library's tests for any host. It uses nothing that Node 20 or a browser lacks. */

import { gapsBetween, goldbachBetween, primesBetween, tableBetween, tuplesBetween } from "./reference.js";

function same(actual, expected) {
  const [a, b] = [actual, expected].map((value) =>
    JSON.stringify(value, (_, v) => typeof v === "bigint" ? `${v}n` : v)
  );
  if (a !== b) throw new Error(`${a?.slice(0, 200)} is not ${b?.slice(0, 200)}`);
}

async function gathered(sequence) {
  const items = [];
  for await (const item of sequence) items.push(item);
  return items;
}

const failureOf = (promise) => promise.then(() => new Error("it did not fail"), (error) => error);

/** `host.workers` counts those `started`, those `stopped`, and the `reports` of their work. `host.file` is a free path. */
const TESTS = {
  async "counts agree with published values"({ countPrimes, nthPrime }) {
    same(await countPrimes(0, 1e9, { method: "sieve" }), 50847534n);
    same(await countPrimes(0, 1e14, { threads: 2, verify: true }), 3204941750802n);
    same(await countPrimes(0, 1e9, { tuplet: 2, threads: 3 }), 3424506n);
    same(await nthPrime(1e7), 179424673n);
  },
  async "sequences agree with a plain sieve at every height"({ primes, primeChunks, primeTuples, primeTable }) {
    for (const start of [0n, 10n ** 12n, 2n ** 64n - 2000n, 10n ** 30n]) {
      const stop = start + (start < 2n ** 40n ? 300000n : 4000n), expected = primesBetween(start, stop);
      same([...primes(start, stop)], expected);
      same(await gathered(primes(start, stop, { threads: 2 })), expected);
    }
    same([...primeChunks(0, 1e6)].flatMap((chunk) => [...chunk]), primesBetween(0n, 1000000n));
    same([...primeTuples(0, 1e6, { pattern: [0, 2, 6] })], tuplesBetween(0n, 1000000n, { patterns: [[0, 2, 6]] }));
    same([...primeTable(12, 5, 3)].flatMap((bytes) => [...bytes]), [...tableBetween(5n << 13n, (8n << 13n) - 1n)]);
  },
  async "gaps, Goldbach and shards agree with it too"({ primeGaps, verifyGoldbach, runShard, mergeShards }) {
    same((await primeGaps(0, 1e6)).map(({ prime, gap }) => [prime, gap]), gapsBetween(0n, 1000000n));
    same((await verifyGoldbach(0, 1e5)).records.map(({ n, p }) => [n, p]), goldbachBetween(0n, 100000n).records);
    const job = { command: "gaps", start: 0, stop: 1e5, min: 30 };
    const texts = await Promise.all([2, 3, 1].map((index) => runShard(job, index, 3)));
    same((await mergeShards(texts)).result, await primeGaps(0, 1e5, job));
  },
  async "classes, sums and tables agree with published values"(library) {
    const { countPrimes, mertens, runningTotals, sumPrimes, sumReciprocals } = library;
    same(await countPrimes(0, 1e13, { modulus: 4, residue: 1, threads: 2 }), 173032709183n);
    same([await sumPrimes(0, 1e10), await mertens(1e9)], [2220822432581729238n, -222n]);
    same((await sumReciprocals(0, 1e10, { tuplet: 2, threads: 2 })).toFixed(10), "1.7874785027");
    same((await gathered(runningTotals(0, 2e6, 1e6))).map(({ total }) => total), [78498n, 148933n]);
  },
  async "primes of a form are found, and their candidates sieved"({ candidates, countForms, formSolutions }) {
    same(await countForms(["k", "2k+1"], 0, 1e9, { threads: 2 }), 3308859n);
    // OEIS A002253.
    same(await gathered(formSolutions(["3*2^n+1"], 200, 600, { prove: true })), [
      201n,
      209n,
      276n,
      353n,
      408n,
      438n,
      534n,
    ]);
    const left = await gathered(candidates(["n^2+1"], 1, 2000, { depth: 2000 }));
    same(left.map((n) => n * n + 1n), primesBetween(0n, 4000001n).filter((p) => Math.sqrt(Number(p) - 1) % 1 === 0));
  },
  "single numbers, and the general sieve"({ isPrime, nextPrime, prevPrime, sieveBits, sieveWeights }) {
    same([isPrime(2n ** 127n - 1n), isPrime(561)], [true, false]);
    same([prevPrime(2n ** 64n), nextPrime(2n ** 64n)], [2n ** 64n - 59n, 2n ** 64n + 13n]);
    same([...sieveBits([[4, 0], [6, 1]], 8)][0].data[0], 0b10010011);
    same([...[...sieveWeights([[2, 0, 1], [3, 0, 10]], 7)][0].data], [11, 0, 1, 10, 1, 0, 11]);
  },
  async "workers take part, on separate parts and on one block"({ countPrimes }, { workers }) {
    // From primesieve 11.0. Four threads share the block's table, where the host allows that.
    const [low, high] = [[10n ** 15n, 10n ** 10n, 289531946n], [10n ** 18n, 2n ** 30n, 25906065n]];
    for (const [threads, start, length, count] of [[2, ...low], [2, ...high], [4, ...high]]) {
      const before = workers.reports;
      same(await countPrimes(start, start + length, { method: "sieve", threads }), count);
      same(workers.reports > before, true);
    }
  },
  async "timers run during a call, and an abort stops every worker"({ countPrimes }, { workers }) {
    const controller = new AbortController(), options = { tuplet: 2, threads: 3, signal: controller.signal };
    setTimeout(() => controller.abort(), 300);
    same((await failureOf(countPrimes(0, 1e15, options))).name, "AbortError");
    same(workers.stopped, workers.started);
  },
  async "numbers and ranges are factored"({ factorize, factorizations }, { file }) {
    const primes = [3n, 1000003n, 31667127897597802565516929391n, 54818644761618269442140851963n];
    const factors = await factorize(primes.reduce((a, b) => a * b), { threads: 2, checkpoint: file && `${file}l` });
    same(factors, primes.map((prime) => ({ prime, exponent: 1 })));
    const start = 10n ** 12n, lines = await gathered(factorizations(start, start + 9999n));
    const alone = lines.filter(({ n, factors }) => factors[0].prime === n).map(({ n }) => n);
    same([lines.length, alone], [10000, primesBetween(start, start + 9999n)]);
  },
  async "hundreds of calls run at once, and hundreds of iterators are open"({ factorize, primes }) {
    const semiprimes = Array.from({ length: 200 }, (_, i) => BigInt(i + 1) * (2n ** 67n - 1n));
    const all = await Promise.all(semiprimes.map((n) => factorize(n)));
    same(all.filter((factors) => factors.at(-1).prime !== 761838257287n), []);
    const start = 10n ** 12n, expected = primesBetween(start, start + 9000n);
    const open = Array.from({ length: 300 }, (_, i) => primes(start, undefined, { threads: i < 8 ? 2 : 1 }))
      .map((sequence, i) => i % 2 ? sequence : sequence[Symbol.asyncIterator]());
    for (const prime of expected) {
      const results = await Promise.all(open.map((iterator) => iterator.next()));
      same(results.filter(({ value }) => value !== prime), []);
    }
    await Promise.all(open.map((iterator) => iterator.return()));
  },
  async "hundreds of calls that are aborted among the curves leave room for more"({ factorize }) {
    const hard = 31667127897597802565516929391n * 54818644761618269442140851963n * 5704689200685129054721n,
      reasons = [];
    for (let call = 0; call < 150; call++) {
      const controller = new AbortController();
      const options = { threads: 1, signal: controller.signal, onProgress: () => controller.abort() };
      // The caller keeps the signal and its reason, which must not keep the call's memory.
      reasons.push([controller, await failureOf(factorize(hard, options))]);
    }
    same(reasons.filter(([, { name }]) => name !== "AbortError").map(([, { message }]) => message), []);
  },
  async "long primes are found, drawn and proven, whether or not the host fuses"(library) {
    const start = 10n ** 100n;
    same(await gathered(library.primes(start, start + 2000n)), primesBetween(start, start + 2000n));
    same([library.isPrime(2n ** 1279n - 1n), library.nextPrime(10n ** 300n) - 10n ** 300n], [true, 331n]);
    const prime = await library.randomPrime({ bits: 600 });
    same(primesBetween(prime, prime), [prime]);
    same(await library.checkCertificate(await library.provePrime(prime, { threads: 2 })), prime);
  },

  async "no value on the way passes the 2^20 bits that a bigint has in Firefox and Bun"(library) {
    const { checkCertificate, divisorSum, factorize, parseNumber, provePrime } = library;
    const prime = 10n ** 400n + 69n, power = 18446744073709551557n ** 1000n;
    same(await checkCertificate(await provePrime(prime)), prime);
    same(await divisorSum(1000003, 30000) === 1000003n ** 30000n + 1n, true);
    const long = await divisorSum(1000003, 60000).then((sum) => sum % 1000003n, ({ message }) => message);
    same(long === 1n || /at most 52\d{3}, since a bigint/.test(long), true);
    same(await factorize(power), [{ prime: 18446744073709551557n, exponent: 1000 }]);
    same(parseNumber("phi(510510,2)/phi(510510,2)"), 1n);
    same((await factorize(parseNumber("5000!"))).length, 669);
  },
  async "the probe finds that workers start"({ probeThreads }) {
    same(Object.keys(await probeThreads()), ["threads"]);
  },

  async "bad arguments are refused"({ countPrimes }) {
    same((await failureOf(countPrimes(5, 4))) instanceof RangeError, true);
    same((await failureOf(countPrimes("5", 6))) instanceof TypeError, true);
  },
  async "a checkpoint is kept, or in a browser refused"({ countPrimes }, { file }) {
    const count = (stop) => countPrimes(0, stop, { checkpoint: file ?? "state.json" });
    if (!file) return same(/browser/.test((await failureOf(count(1e6))).message), true);
    same([await count(1e6), await count(1e6)], [78498n, 78498n]);
    same(/another job/.test((await failureOf(count(1e7))).message), true);
  },
};

/** A subclass of the host's `Worker` that keeps the counts in `workers`. */
export function watched(Worker, workers) {
  return class extends Worker {
    constructor(...args) {
      super(...args);
      workers.started++;
      const countReport = (message) => workers.reports += Number("finished" in message);
      if (this.on) this.on("message", countReport);
      else this.addEventListener("message", ({ data }) => countReport(data));
    }
    terminate() {
      workers.stopped++;
      return super.terminate();
    }
  };
}

/** How many tests ran, and a line for each that failed. */
export async function runSuite(library, host) {
  const failures = [];
  for (const [name, test] of Object.entries(TESTS)) {
    try {
      await test(library, host);
    } catch (error) {
      failures.push(`${name}: ${error.message}`);
    }
  }
  return { ran: Object.keys(TESTS).length, failures };
}
