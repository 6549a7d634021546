/** Combinatorial counts as users run them: chosen by the planner, resumed, sharded and verified. */

import { deepEqual, equal, match, ok, rejects } from "node:assert/strict";
import { chooseBounds } from "../../core/engines/counting/bounds.ts";
import { openCount } from "../../core/engines/counting/cost.ts";
import { costLeft } from "../../core/engines/counting/count_plan.ts";
import { countPrimes, mergeShards, nthPrime, primeGaps, runShard } from "../../core/mod.ts";
import { assertFailure, ended, run, sabotaged, spawn, succeeds, temporaryFolder, until } from "../support/cli.ts";
import { property } from "../support/random.ts";

const method = "combinatorial";

Deno.test("auto counts long intervals combinatorially, and short ones and patterns by the sieve", async () => {
  const methods = {
    "count 1e10": method,
    "count 1e15 2e15": method,
    "nth 1e12": method,
    "count 1e15 -d 1e8": "sieve",
    "count 1e15 --tuplet 2": "sieve",
    "count 1e23": "sieve",
  };
  for (const [line, expected] of Object.entries(methods)) {
    equal(JSON.parse(await succeeds(`${line} --explain --json`)).method, expected, line);
  }
});

Deno.test("the n-th prime agrees with published values, from either side", async () => {
  // OEIS A006988.
  const [eleventh, twelfth] = [2760727302517n, 29996224275833n];
  equal(await nthPrime(1e12), twelfth);
  equal(await nthPrime(9e11, { after: eleventh, method }), twelfth);
  equal(await nthPrime(9e11, { before: twelfth, verify: true }), eleventh);
});

Deno.test("what the method cannot do is refused", async () => {
  const refusals = {
    "count 1e9 --mod 1000 --residue 1": /modulus up to 256/,
    "nth 5 --mod 1000 --residue 1": /modulus up to 256/,
    "count 1e9 --tuplet 2": /can only count primes/,
    "count 1e22+1": /ends at 1e22/,
    "nth 1e21": /ends at 1e22/,
    "count 1e22 -m 8M": /needs \d+M/,
    "count 1e18 -m 16M --shard 1/2": /needs \d+M/,
    "count 1e9 --shard 1/2 --verify": /cannot be verified/,
    "list 5": /only counts/,
    "next 5": /only counts/,
  };
  for (const [line, pattern] of Object.entries(refusals)) {
    assertFailure(await run(`${line} --method ${method}`), 2, pattern);
  }
  await rejects(primeGaps(0, 5, { method }), RangeError);
  await rejects(countPrimes(0, 5, { verify: 1 }), TypeError);
});

property("shards of the work merge, whatever threads and memory each had", 8, (random) => {
  const stop = random.pick(random.sized(0, 12), random.sized(12, 38));
  const options = () => ({ method, threads: random.pick(1, 1, 2), memory: random.pick(undefined, 2 ** 23) });
  return { start: random.pick(0n, stop / 3n), stop, shards: Array.from({ length: random.pick(1, 2, 8) }, options) };
}, async ({ start, stop, shards }) => {
  const texts = [];
  for (const [index, options] of shards.entries()) {
    texts.unshift(await runShard({ command: "count", start, stop }, index + 1, shards.length, options));
  }
  equal((await mergeShards(texts)).result, await countPrimes(start, stop));
});

Deno.test("by the model they are about equal, and they do not mix with shards of the interval", async () => {
  const costs = [1, 2, 3, 4, 5, 6, 7, 8].map((index) =>
    costLeft(openCount(chooseBounds({ x: 10n ** 17n }, Infinity), index, 8))
  );
  ok(Math.max(...costs) < 1.02 * Math.min(...costs), String(costs));
  const job = { command: "count", start: 0, stop: 1e9 },
    texts = [await runShard(job, 1, 2), await runShard(job, 2, 2, { method })];
  await rejects(mergeShards(texts), /another job.*method combinatorial/);
});

Deno.test("a killed count goes on from its checkpoint, with other threads", async () => {
  using folder = temporaryFolder();
  const options = { cwd: folder.path }, saved = () => JSON.parse(Deno.readTextFileSync(folder.file("state")));
  const child = spawn("count 1e16 -t 1 --checkpoint state", options);
  await until(() => folder.names().includes("state") && saved().partial?.[0].ac.to > 0);
  child.kill("SIGKILL");
  await ended(child);
  const seen = [], onProgress = (fraction) => seen.push(fraction);
  equal(
    await countPrimes(0, 10n ** 16n, { checkpoint: folder.file("state"), threads: 2, onProgress }),
    279238341033925n,
  );
  ok(seen[0] > 0.005 && seen.at(-1) === 1, String(seen[0]));
  equal(await succeeds("count 1e16 --method sieve --checkpoint state", options), "279238341033925\n");
});

Deno.test("one method goes on where the other stopped, and a shard of the work resumes too", async () => {
  using folder = temporaryFolder();
  async function stopHalfWay(call, name, method) {
    const controller = new AbortController(),
      checkpoint = folder.file(name),
      onProgress = (done) => done > 0.5 && controller.abort();
    await rejects(call({ checkpoint, method, threads: 1, memory: 2 ** 23, signal: controller.signal, onProgress }), {
      name: "AbortError",
    });
    return checkpoint;
  }
  const count = (options) => countPrimes(10n ** 13n, 10n ** 13n + 10n ** 9n, options);
  for (const [first, second] of [["sieve", method], [method, "sieve"]]) {
    equal(await count({ checkpoint: await stopHalfWay(count, first, first), method: second }), await count({ method }));
  }
  const shard = (options) => runShard({ command: "count", start: 0, stop: 1e14 }, 1, 1, options);
  equal(
    (await mergeShards([await shard({ method, checkpoint: await stopHalfWay(shard, "shard", method) })])).result,
    3204941750802n,
  );
});

const ROUTES = {
  "count 1e6": /the sieve .* and the combinatorial method/,
  "count 1e11": /method \(y = (\d+)\) and the combinatorial method \(y = (?!\1\))/,
  "count 500 --method combinatorial": /the combinatorial method .* and the sieve/,
  "count 1e18 -d 1e6": /sieve \(wheel (\d+);.* and the sieve \(wheel (?!\1;)/,
  "count 1e8 --tuplet 2": /sieve \(wheel (\d+);.* and the sieve \(wheel (?!\1;).*(streamed|tests)/,
  "nth 1e7 --method sieve": /the sieve .* and the combinatorial method/,
};

Deno.test("--verify names two different routes, and prints the same answer", async () => {
  for (const [line, routes] of Object.entries(ROUTES)) {
    const { code, out, err } = await run(`${line} --verify`);
    deepEqual([code, out], [0, await succeeds(line)]);
    match(err, routes);
  }
});

/** The command, with `error` added to the first result of a kernel. */
function faulty(kernel, error) {
  return sabotaged(`const { Instance } = WebAssembly; let error = ${error};
    WebAssembly.Instance = function (...args) {
      const exports = { ...new Instance(...args).exports }, sound = exports.${kernel};
      if (sound) exports.${kernel} = (...given) => { const result = sound(...given) + error; error -= error; return result; };
      return { exports };
    };`);
}

Deno.test("a fault in one route is exit 4 and no answer, and a gross one is noticed unasked", async () => {
  const faults = [
    ["count 1e9 --method sieve", "countClear", "1"],
    ["count 1e8 --tuplet 2", "countClear", "1"],
    ["nth 1e7 --method sieve", "countClear", "1"],
    ["count 1e11", "openLevels", "1n"],
    ["count 3e12", "sumRows", "1n"],
  ];
  for (const [line, kernel, error] of faults) {
    assertFailure(
      await run(`${line} -t 1 --verify`, { command: faulty(kernel, error) }),
      4,
      /verification failed.*differ by/,
    );
  }
  for (const stop of ["1e11", "3e12"]) {
    assertFailure(
      await run(`count ${stop} -t 1`, { command: faulty("openLevels", "10n ** 7n") }),
      4,
      /too far from li/,
    );
  }
});
