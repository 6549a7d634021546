/** The cover behind `goldbach --no-records`. A verdict of "verified" shows little, so these tests look at the work. */

import { deepEqual, equal, match, ok, rejects } from "node:assert/strict";
import { BlockCover } from "../../core/engines/goldbach/block_cover.ts";
import { findClusters } from "../../core/engines/goldbach/clusters.ts";
import { SHARED_BYTES, TABLE_ROW_BYTES } from "../../core/engines/goldbach/layout.ts";
import { blockLength, clustersWanted, leastOrigin, shapeOf, spacingOf } from "../../core/engines/goldbach/shape.ts";
import { SmallPrimeTable } from "../../core/engines/goldbach/table.ts";
import { CLUSTER_PRIMES, LISTED_CLUSTERS, SHIFTS } from "../../core/engines/goldbach/tuning.ts";
import { coverPart } from "../../core/engines/goldbach/work.ts";
import { valuesOf } from "../../core/foundation/run/work.ts";
import { SieveMachine } from "../../core/foundation/sieve/kernels.ts";
import { finishSteps, sharedWasmMemory } from "../../core/foundation/wasm/machine.ts";
import { mergeShards, runShard, verifyGoldbach } from "../../core/mod.ts";
import { SMALL_COMBINATORIAL } from "../../core/surface/queries/methods/combinatorial.ts";
import { assertFailure, run, succeeds, temporaryFolder } from "../support/cli.ts";
import { gp } from "../support/peers.ts";
import { answer } from "../support/queries.ts";
import { property } from "../support/random.ts";
import { isPrime, primesUpTo } from "../support/reference.ts";
import { replaced } from "../support/replaced.ts";

const MEMBERS = Array.from({ length: CLUSTER_PRIMES }, (_, member) => member);
const gcd = (a, b) => b === 0 ? a : gcd(b, a % b);

function built(shape, isShared) {
  const table = new SmallPrimeTable(new SieveMachine(), shape, isShared ? sharedWasmMemory(SHARED_BYTES) : undefined);
  finishSteps(table.build({ from: 0, to: 1 }));
  return table;
}

let sieved;

/** Whether each number that a short table can hold is prime. */
function plainSieve() {
  if (sieved) return sieved;
  sieved = new Uint8Array(3.2e7);
  for (const p of primesUpTo(sieved.length - 1)) sieved[p] = 1;
  return sieved;
}

property(
  "with a thinned table and too few large primes, the kernel leaves what a plain reference leaves",
  16,
  (random) => ({
    route: random.pick("first", "second", "second"),
    turns: random.pick(8, 16, 40),
    isShared: random.pick(false, true),
    share: random.pick(1, 1, random.int(1, 999) / 1000, 0.0001),
    shorter: random.pick(0, 0, 1, 2, 3),
    thinning: random.pick(2, 3, 7, 1000),
    deltas: Array.from({ length: random.pick(0, 3, 30, 90, 500) }, () => 2 * random.int(0, 2000) + 1),
  }),
  ({ route, turns, isShared, share, shorter, thinning, deltas }) => {
    const shape = { ...shapeOf(route, route === "first" ? 8 : turns, 1e6), reach: 20 };
    const { wheel, planes } = shape, period = wheel * shape.turns, isPrimeAt = plainSieve();
    const table = built(shape, isShared), cover = new BlockCover(table);
    const coprimes = Array.from({ length: wheel }, (_, i) => i).filter((i) => gcd(i, wheel) === 1);
    const isThinned = (i, j) => (i * 31 + j * 17) % 1009 % thinning === 0;
    const { bytes } = table;
    for (let row = 0; row < planes * (shape.turns + shape.reach); row++) {
      const i = wheel * Math.floor(row / planes) + coprimes[row % planes];
      for (let j = 0; j < 8 * TABLE_ROW_BYTES; j++) {
        if (isThinned(i, j)) {
          bytes[table.address + TABLE_ROW_BYTES * row + (j >> 3)] |= 1 << j % 8;
        }
      }
    }
    const clusters = deltas.sort((a, b) => a - b).map((delta, index) => ({ delta, shift: index * 7 % SHIFTS }));
    const length = Math.ceil(share * blockLength(shape)) - shorter;
    cover.use(clusters);
    // The first turn and the last, and the one in which the block ends.
    for (const turn of new Set([0, shape.turns - 1, Math.floor(length % period / wheel)])) {
      const expected = [];
      let evens = 0;
      for (let r = wheel * turn; r < wheel * (turn + 1); r += 2) {
        const rows = clusters.map(({ delta, shift }) => [r + delta, 8 * shift]).filter(([i]) => gcd(i, wheel) === 1)
          .slice(0, LISTED_CLUSTERS);
        for (let j = 0; r + j * period < length; j++, evens++) {
          const covers = ([i, shift]) =>
            !isThinned(i, j + shift) && MEMBERS.some((k) => isPrimeAt[i + (j + shift) * period + k * spacingOf(shape)]);
          if (!rows.some(covers)) expected.push(r + j * period);
        }
      }
      const { count, open } = cover.cover(turn, length);
      equal(count, evens - expected.length);
      ok(open.length === expected.length && open.every((distance, index) => distance === expected[index]));
    }
  },
);

property("clusters are the primes that a plain test finds, and the two routes share none", 20, (random) => ({
  above: 2n * random.pick(0n, random.sized(17, 126)),
}), ({ above }) => {
  const origin = leastOrigin(shapeOf("first", 8, Number(above) + 3e6)) + above;
  const [first, second] = ["first", "second"].map((route) => {
    const shape = shapeOf(route, 8, Number(origin)), clusters = findClusters(new SieveMachine(), shape, origin);
    const primes = clusters.flatMap(({ delta, shift }) =>
      MEMBERS.map((k) => origin - BigInt(delta + 64 * shape.wheel * shift + k * spacingOf(shape)))
    );
    ok(primes.every(isPrime));
    ok(
      clusters.every(({ delta }, index) =>
        delta >= (clusters[index - 1]?.delta ?? 1) && delta <= shape.wheel * shape.reach
      ),
    );
    ok(clusters.length > clustersWanted(shape) / 2);
    return new Set(primes);
  });
  equal(first.intersection(second).size, 0);
});

Deno.test("evens that no cluster covers get an exact search, and only a true counterexample is one", () => {
  const shape = shapeOf("second", 8, 1e12), table = built(shape), cover = new BlockCover(table);
  const verdictOn = (start, stop, clusters) => {
    const origin = start + start % 2n, block = { cover, origin, length: Number(stop - origin) + 1 };
    cover.use(clusters);
    const pieces = coverPart([block], { shape, job: { start, stop, witnesses: 3 } }, { start, stop });
    return [...pieces].filter((step) => typeof step !== "number").flatMap((piece) => [...valuesOf(piece)]);
  };
  for (const kept of [0, 5]) {
    const start = 10n ** 12n, clusters = findClusters(table.machine, shape, start).slice(0, kept);
    const [checked, ...pairs] = verdictOn(start - 1n, start + 20000n, clusters);
    deepEqual([checked, pairs.length], [10001, 6]);
    for (let at = 0; at < 6; at += 2) {
      ok(isPrime(BigInt(pairs[at + 1])) && isPrime(start - 1n + BigInt(pairs[at] - pairs[at + 1])));
    }
  }
  // 2 is no sum of two primes.
  deepEqual(verdictOn(1n, 9n, []), [4, 1, 0, 3, 2, 5, 3, 7, 3]);
});

Deno.test("a run fails if its table has the wrong number of primes, or if an even goes unsettled", async () => {
  const query = { command: "goldbach-verdict", start: 10n ** 15n, stop: 10n ** 15n + 10n ** 9n, witnesses: 0 };
  const count = SMALL_COMBINATORIAL.answer, cover = BlockCover.prototype.cover;
  for (const threads of [1, 2]) {
    using _ = replaced(
      SMALL_COMBINATORIAL,
      "answer",
      async (...args) => ({ count: (await count(...args)).count + 1n }),
    );
    await rejects(answer({ ...query, stop: query.stop + 10n ** 11n }, { threads }), /Internal fault: the table up to/);
  }
  using _ = replaced(BlockCover.prototype, "cover", function (turn, length) {
    return cover.call(this, turn, length - 2);
  });
  await rejects(answer(query, { threads: 1 }), /Internal fault: \d+ even numbers were settled, and the interval has/);
});

property("every even is checked, and the witnesses are spread evenly and are partitions", 24, (random) => ({
  start: random.pick(0n, random.sized(1, 16), random.sized(16, 127)),
  length: random.pick(random.sized(0, 8), random.sized(8, 27)),
  witnesses: random.pick(0, 1, 50),
  options: { threads: random.int(1, 3), memory: random.pick(2 ** 23, 2 ** 28) },
  verifies: random.pick(false, true),
}), async ({ start, length, witnesses, options, verifies }) => {
  const stop = start + length, first = start < 4n ? 4n : start + start % 2n;
  const evens = first > stop ? 0n : (stop - first) / 2n + 1n, said = [];
  const query = { command: "goldbach-verdict", start, stop, witnesses };
  const result = await answer(query, { ...options, verify: verifies ? (routes) => said.push(routes) : undefined });
  deepEqual([result.checked, result.counterexample, said.length], [evens, null, Number(verifies)]);
  const shares = BigInt(Math.min(witnesses, Number(evens)));
  equal(result.witnesses.length, Number(shares));
  result.witnesses.forEach(([n, p], index) => {
    ok(isPrime(BigInt(p)) && isPrime(n - BigInt(p)) && BigInt(2 * p) <= n);
    const place = (n - first) / 2n;
    ok(place >= BigInt(index) * evens / shares && place <= BigInt(index + 1) * evens / shares);
  });
});

Deno.test("PARI/GP accepts the witnesses, from one table or several", { ignore: gp.ignore }, async () => {
  for (const line of ["3e9 -t 1", "4e18 -d 2e10 -t 2", "1e24 -d 3e9 -t 2 -m 16M", "2^128-1e8 2^128-1", "1e12 -d 1e5"]) {
    const rows = (await succeeds(`goldbach ${line} --no-records --witnesses 200 -q`)).trim().split("\n");
    const list = rows.map((row) => `[${row.replaceAll(" ", ",")}]`);
    const input =
      `print(#Set([w[1] | w <- [${list}], w[1] == w[2] + w[3] && w[2] <= w[3] && isprime(w[2]) && isprime(w[3])]))`;
    equal(await succeeds(["-q"], { command: ["gp"], input }), "200\n", line);
  }
});

Deno.test("the verdict is today's, whole or in shards or resumed, in the command and in the library", async () => {
  using folder = temporaryFolder();
  const line = "goldbach 1e18 -d 1e9 --no-records", verdict = /verified: checked 500000001 even numbers in/;
  const { out, err } = await run(`${line} --verify`);
  deepEqual(out, "");
  match(err, /different large primes agree/);
  match(err, verdict);
  const [plain, quick] = await Promise.all(
    ["", " --no-records"].map((flag) => succeeds(`goldbach 1e5 --json -q${flag}`)),
  );
  deepEqual(JSON.parse(quick), { ...JSON.parse(plain), records: [] });
  match((await run("goldbach 1e25 -d 1e8 --no-records")).err, /probable/);

  const shards = await Promise.all([2, 1].map((index) => succeeds(`${line} --witnesses 5 --shard ${index}/2 -q`)));
  const merged = await run("merge", { input: shards.join("") });
  const evensIn = (text) => text.match(/^\d+/gm);
  match(merged.err, verdict);
  for (let round = 0; round < 2; round++) {
    const saved = await succeeds(`${line} --witnesses 5 --checkpoint state -q`, { cwd: folder.path });
    deepEqual(evensIn(saved), evensIn(merged.out));
  }
  assertFailure(await run("goldbach 1e18 -d 1e9 --checkpoint state", { cwd: folder.path }), 2, /no records/);
  for (const option of ["--verify", "--witnesses 1"]) {
    assertFailure(await run(`goldbach 99 ${option}`), 2, /--no-records/);
  }

  const expected = { checked: 49999999n, records: [], counterexample: null };
  deepEqual(await verifyGoldbach(0, 1e8, { records: false, verify: true }), expected);
  const job = { command: "goldbach", start: 0, stop: 1e8, records: false };
  deepEqual(await mergeShards([await runShard(job, 1, 2), await runShard(job, 2, 2)]), {
    command: "goldbach",
    result: expected,
  });
});
