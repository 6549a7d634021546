import { deepEqual, equal, ok, rejects, throws } from "node:assert/strict";
import { importPermission } from "../../core/host/permissions.ts";
import { run, temporaryFolder } from "../support/cli.ts";
import { primesBetween, tableBetween } from "../support/reference.ts";
import * as library from "../../core/mod.ts";

const { countPrimes, isPrime, primeChunks, primeGaps, primes, primeTable, primeTuples, verifyGoldbach } = library;
const MODULE = JSON.stringify(new URL("../../core/mod.ts", import.meta.url).href);

/** Prints true once a worker reports on its part of an endless count. */
const COUNT_ON_WORKERS = `
  const controller = new AbortController(), heard = ({ data }) => "fraction" in data && controller.abort(true);
  globalThis.Worker = class extends Worker {
    constructor(url, options) { super(url, options); this.addEventListener("message", heard); }
  };
  const signal = AbortSignal.any([controller.signal, AbortSignal.timeout(60000)]);
  console.log(String(await sieve.countPrimes(0, 1e15, { tuplet: 2, threads: 2, signal }).catch((reason) => reason)));`;

/** Runs a script in another folder, to its natural end. */
async function script(code, ...permissions) {
  using folder = temporaryFolder();
  Deno.writeTextFileSync(folder.file("script.ts"), `import * as sieve from ${MODULE};\n${code}`);
  const { code: exit, out, err } = await run(["run", ...permissions, "script.ts"], {
    command: [Deno.execPath()],
    cwd: folder.path,
  });
  deepEqual([exit, err], [0, ""]);
  return out.trim();
}

/** Counts the workers that are started, and those that are not yet stopped. */
function watchWorkers() {
  const { Worker } = globalThis,
    seen = { started: 0, live: new Set(), [Symbol.dispose]: () => globalThis.Worker = Worker };
  globalThis.Worker = class extends Worker {
    constructor(...args) {
      super(...args);
      seen.started++;
      seen.live.add(this);
    }
    terminate() {
      seen.live.delete(this);
      super.terminate();
    }
  };
  return seen;
}

Deno.test("the library exports these, each for good", () => {
  // deno-fmt-ignore
  deepEqual(Object.keys(library), [
    "PROVEN_BELOW", "candidates", "checkCertificate", "countByResidue", "countForms", "countPrimes", "divisorSum",
    "divisors", "estimateNthPrime", "estimatePrimeCount", "factorizations", "factorize", "formSolutions", "gapAround",
    "gapHistogram", "gcd", "integerRoot", "isPrime", "isProvenPrime", "jacobi", "mergeShards", "mertens", "modInverse", "modPow", "moebius", "moebiusArray", "nextPrime",
    "nthFormSolution", "nthPrime", "parseNumber", "prevPrime", "primeArray", "primeChunks", "primeGaps", "primeTable",
    "primeTuples", "primes", "probeThreads", "provePrime", "randomPrime", "runShard", "runningTotals", "sieveBits",
    "sieveWeights", "sumLogs", "sumPrimes", "sumReciprocals", "totient", "totientArray", "verifyGoldbach",
  ]);
});

Deno.test("bad arguments throw RangeError or TypeError, and sequences throw before they start", async () => {
  for (
    const args of [[-1, 5], [5, 4], [0, 1.5], [0, 2 ** 53], [0, NaN], [0, 2n ** 65536n], [0, 5, { threads: 0 }], [
      0,
      5,
      {
        memory: 1e6,
      },
    ]]
  ) {
    await rejects(countPrimes(...args), RangeError);
    for (const sequence of [primes, primeChunks]) throws(() => sequence(...args), RangeError);
  }
  for (const args of [["0", 5], [0, null], [0, 5, null], [0, 5, { signal: true }], [0, 5, { onProgress: 1 }]]) {
    for (const call of [countPrimes, primeGaps, verifyGoldbach]) await rejects(call(...args), TypeError);
    throws(() => primes(...args), TypeError);
  }
  throws(() => primeChunks(2n ** 64n - 100n, 2n ** 64n), RangeError);
  throws(() => primes(0, 100, { tuplet: 2 }), TypeError);
  throws(() => primeTuples(0, 100, {}), RangeError);
  throws(() => primeTable(3, 0, 1), RangeError);
  throws(() => isPrime(2n ** 1000000n), RangeError);
});

Deno.test("the endless iterator crosses its growing blocks, 2^64 and 2^128", () => {
  for (const [start, length] of [[0n, 3000000n], [2n ** 64n - 5000n, 10000n], [2n ** 128n - 1000n, 2000n]]) {
    const expected = primesBetween(start, start + length);
    deepEqual(primes(start).take(expected.length).toArray(), expected);
  }
});

Deno.test("chunks and tables may be kept, from either kind of loop", async () => {
  const expected = primesBetween(20000000n, 24000000n), chunks = () => primeChunks(2e7, 24e6, { threads: 3 });
  for (const kept of [[...chunks()], await Array.fromAsync(chunks())]) {
    deepEqual(kept.flatMap((chunk) => [...chunk]), expected);
  }
  deepEqual(
    await new Blob(await Array.fromAsync(primeTable(16, 1, 9, { threads: 2 }))).bytes(),
    tableBetween(1n << 17n, (10n << 17n) - 1n),
  );
});

Deno.test("concurrent calls and interleaved iterators do not disturb each other", async () => {
  const [low, high] = [primes(), primes(10n ** 12n)];
  const counts = Promise.all([
    countPrimes(0, 1e9, { method: "sieve", threads: 2 }),
    countPrimes(0, 1e8, { tuplet: 2 }),
    countPrimes(0, 1e8),
  ]);
  for (const expected of primesBetween(10n ** 12n, 10n ** 12n + 100000n)) {
    deepEqual([isPrime(low.next().value), high.next().value], [true, expected]);
    await null;
  }
  deepEqual(await counts, [50847534n, 440312n, 5761455n]);
});

Deno.test("timers run during a long job, and an abort from one frees the workers", async () => {
  for (const [start, length, threads] of [[0, 1e15, 1], [0, 1e15, 3], [1e18, 1e9, 2], [1e30, 1e15, 1]]) {
    using workers = watchWorkers();
    const controller = new AbortController(), reason = new Error("enough");
    let ticks = 0;
    const timer = setInterval(() => ++ticks >= 5 && workers.started === threads - 1 && controller.abort(reason), 1);
    await rejects(
      countPrimes(BigInt(start), BigInt(start) + BigInt(length), {
        method: "sieve",
        threads,
        signal: controller.signal,
      }),
      reason,
    );
    clearInterval(timer);
    deepEqual([workers.started, workers.live.size], [threads - 1, 0]);
  }
  await rejects(countPrimes(0, 5, { signal: AbortSignal.abort() }), { name: "AbortError" });
  throws(() => primes(0, 5, { signal: AbortSignal.abort() }).next(), { name: "AbortError" });
});

Deno.test("leaving a loop early, or throwing from onProgress, frees the workers", async () => {
  using workers = watchWorkers();
  for await (const p of primes(1e6, undefined, { threads: 3 })) if (p > 2e6) break;
  const onProgress = () => {
    throw new Error("from the caller");
  };
  await rejects(countPrimes(0, 1e15, { threads: 2, onProgress }), /from the caller/);
  deepEqual([workers.started, workers.live.size], [3, 0]);
});

Deno.test("progress only rises, and ends at 1", async () => {
  const seen = [];
  for (const [start, stop, options] of [[0, 2e9, { method: "sieve" }], [1e13, 1e14, { verify: true }]]) {
    await countPrimes(start, stop, { ...options, threads: 2, onProgress: (fraction) => seen.push(fraction) });
    ok(seen.length > 2 && seen.at(-1) === 1);
    deepEqual(seen.toSorted((a, b) => a - b), seen.splice(0));
  }
});

Deno.test("from another folder, it uses workers if it may read, and otherwise one thread", async () => {
  const code = `
    let workers = 0;
    globalThis.Worker = class extends Worker { constructor(url, options) { super(url, options); workers++; } };
    console.log(String(await sieve.countPrimes(0, 2e9, { threads: 2, method: "sieve" })), String(workers));`;
  equal(await script(code, "--allow-read"), "98222287 1");
  equal(await script(code), "98222287 0");
});

Deno.test("importing it compiles nothing", async () => {
  const code =
    `WebAssembly.Module = WebAssembly.Memory = undefined; console.log(typeof (await import(${MODULE})).primes);`;
  equal((await run(["eval", code], { command: [Deno.execPath()] })).out, "function\n");
});

Deno.test("a remote worker's permission names the port that its URL leaves out", () => {
  const hostOf = (url) => importPermission(new URL(url)).host;
  deepEqual(["https://a.example/w.ts", "http://a.example/w.ts", "https://a.example:8443/"].map(hostOf), [
    "a.example:443",
    "a.example:80",
    "a.example:8443",
  ]);
});

Deno.test("imported from a server, it has its threads, and keeps them under --cached-only", async () => {
  using folder = temporaryFolder();
  await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, ({ url }) => {
    const text = Deno.readTextFileSync(new URL(`../..${new URL(url).pathname}`, import.meta.url));
    return new Response(text, { headers: { "content-type": "application/typescript" } });
  });
  const host = `127.0.0.1:${server.addr.port}`;
  Deno.writeTextFileSync(
    folder.file("script.js"),
    `import * as sieve from "http://${host}/core/mod.ts";\n${COUNT_ON_WORKERS}`,
  );
  const options = {
    command: [Deno.execPath()],
    cwd: folder.path,
    env: { DENO_DIR: folder.file("cache"), NO_PROXY: "127.0.0.1" },
  };
  equal((await run(`cache --allow-import=${host} script.js`, options)).code, 0);
  const { out, err } = await run(`run --cached-only --allow-import=${host} script.js`, options);
  deepEqual([out, err], ["true\n", ""]);
});
