/** Every way in which threads share work, on up to 16 real threads that start late, fail or are stopped. */

import { deepEqual, equal, match, ok } from "node:assert/strict";
import { createHash } from "node:crypto";
import { schedule } from "../../core/engines/intervals/schedule.ts";
import { COUNT } from "../../core/engines/jobs/count.ts";
import { LIST } from "../../core/engines/jobs/list.ts";
import { primesUpTo } from "../../core/engines/jobs/tuples.ts";
import { WORKERS } from "../../core/host/workers.ts";
import { sleep } from "../support/cli.ts";
import { EVERY_THREAD } from "../support/jobs.ts";
import { answer, openStream, planQuery } from "../support/queries.ts";
import { property } from "../support/random.ts";

const GiB = 2 ** 30;
const over = (command, start, length, more) => ({ command, start, ...primesUpTo(start + length), ...more });

/** Each gives a query and its options. */
const KINDS = {
  "shares of planes": (random) => [over("count", random.bits(30), 2n ** 28n + random.bits(26)), { method: "sieve" }],
  "a shared block": (
    random,
  ) => [over("count", 10n ** 17n + random.bits(50), 2n ** 25n + random.bits(20)), { method: "sieve" }],
  "a listing": (
    random,
  ) => [over("list", random.bits(32), 2n ** 27n + random.bits(26), { format: random.pick("text", "u64") })],
  "the count's tables": (random) => [
    over("count", 0n, 10n ** 13n + random.bits(40)),
    { method: "combinatorial", overrides: { leastSharedY: 0 } },
  ],
  gaps: (random) => [{ command: "gaps", start: random.bits(20), stop: 2n ** 27n + random.bits(26), min: 150n }],
  "a range of factors": (
    random,
  ) => [{ command: "range", start: 10n ** 9n, stop: 10n ** 9n + 2n ** 19n + random.bits(18), format: "text" }],
};

async function outcome(query, options) {
  if (!["list", "range"].includes(query.command)) return await answer(query, options);
  const hash = createHash("sha1");
  for await (const piece of openStream(query, options).pieces()) hash.update(piece);
  return hash.digest("hex");
}

/**
 * Gives each worker a fate: the milliseconds by which it is late, or "never". `onUnit` is called with its way to fail.
 */
function withFates(fates, onUnit) {
  const { startWorker } = WORKERS;
  const seen = { live: 0, units: 0, [Symbol.dispose]: () => WORKERS.startWorker = startWorker };
  let count = 0;
  WORKERS.startWorker = (receive, fail) => {
    const fate = fates[count++ % fates.length];
    if (fate === "never") throw new Error("no room");
    const worker = startWorker(receive, fail);
    let timer;
    seen.live++;
    return {
      send(message, transfer) {
        if ("work" in message) timer = setTimeout(() => worker.send(message), fate);
        else worker.send(message, transfer);
        if ("unit" in message) onUnit(seen.units++, fail);
      },
      stop: () => (seen.live--, clearTimeout(timer), worker.stop()),
    };
  };
  return seen;
}

for (const [kind, draw] of Object.entries(KINDS)) {
  let round = 0;
  property(`${kind}: threads give what one does, or fail cleanly`, 3, (random) => {
    // Every kind is run whole with shared memory and without, and once with trouble.
    const [sharesMemory, trouble] =
      [[true], [false], [random.pick(true, false), random.pick("failure", "abort")]][round++ % 3];
    const threads = sharesMemory && !trouble ? random.int(5, 16) : random.int(2, 5);
    const fates = [0, ...Array.from({ length: threads - 2 }, () => random.pick(0, 0, 0, random.int(1, 200), "never"))];
    return { asked: draw(random), threads, fates, sharesMemory, trouble };
  }, async ({ asked: [query, options], threads, fates, sharesMemory, trouble }) => {
    const stop = new AbortController();
    using seen = withFates(fates, (index, fail) => {
      if (index === 0 && trouble) {
        queueMicrotask(() => trouble === "abort" ? stop.abort(new Error("abort")) : fail("failure"));
      }
    });
    // The work waits for the first two workers alone.
    const policy = { ...EVERY_THREAD, beforeWork: (workers) => Promise.all(workers.slice(0, 2)) };
    const resources = { cores: 16, maxThreads: 16, memory: 16 * GiB, sharesMemory };
    const found = await outcome(query, { ...options, threads, policy, resources, signal: stop.signal }).catch((error) =>
      error
    );
    if (trouble) match(found.message, new RegExp(`${trouble}$`));
    else deepEqual(found, await outcome(query, { ...options, threads: 1 }));
    await sleep(0);
    ok(seen.units > 0);
    equal(seen.live, 0);
  });
}

Deno.test("those kinds do use shared memory where there is some, and another way where there is none", async () => {
  const contextOf = (sharesMemory) => ({
    threads: 6,
    policy: EVERY_THREAD,
    resources: { cores: 6, maxThreads: 6, memory: 16 * GiB, sharesMemory },
  });
  const [block, listing] = [
    over("count", 10n ** 17n, 2n ** 25n),
    over("list", 10n ** 9n, 2n ** 27n, { format: "text" }),
  ];
  for (const shares of [true, false]) {
    equal(
      schedule({ job: COUNT, spec: block, interval: block }, contextOf(shares)).arrangement,
      shares ? "shared block" : "joined block",
    );
    equal(
      schedule({ job: LIST, spec: listing, interval: listing }, contextOf(shares)).arrangement,
      "pipeline",
    );
  }
  const [shared, own] = await Promise.all(
    [true, false].map((shares) => planQuery(over("count", 0n, 10n ** 19n), contextOf(shares))),
  );
  ok(shared.bytes < own.bytes / 3, `${shared.bytes} and ${own.bytes}`);
});

Deno.test("on 64 cores the default plans stay within half of the memory, with the runtime's share", async () => {
  const queries = [
    over("count", 0n, 10n ** 20n),
    over("count", 10n ** 19n, 10n ** 12n),
    over("count", 10n ** 100n, 10n ** 12n),
    over("list", 0n, 10n ** 13n, { format: "text" }),
    { command: "gaps", start: 10n ** 18n, stop: 2n * 10n ** 18n, min: null },
    { command: "range", start: 10n ** 18n, stop: 2n * 10n ** 18n, format: "text" },
    { command: "prove", n: 10n ** 1000n + 453n },
    { command: "factor", n: (10n ** 44n + 31n) * (10n ** 45n + 9n) },
  ];
  for (const memory of [GiB, 8 * GiB, 256 * GiB]) {
    const options = { resources: { cores: 64, maxThreads: 512, memory } };
    for (const query of queries) {
      const { bytes, threads } = ["list", "range"].includes(query.command)
        ? openStream(query, options).plan()
        : await planQuery(query, options);
      const all = bytes + (threads - 2) * 2 ** 24;
      ok(all <= memory / 2, `${query.command} ${query.start}: ${all} of ${memory}`);
      if (query === queries[0]) ok(all < 3e9 && (threads === 64 || memory === GiB), `${all} on ${threads}`);
    }
  }
});

Deno.test("a listing on eight threads is whole, though its reader stalls while their parts are still short", async () => {
  const query = over("list", 0n, 10n ** 8n, { format: "u64" });
  const resources = { cores: 8, maxThreads: 8, memory: 16 * GiB };
  let bytes = 0, pieces = 0;
  for await (const piece of openStream(query, { policy: EVERY_THREAD, ramp: true, resources }).pieces()) {
    bytes += piece.length;
    if (pieces++ < 20) await sleep(10);
  }
  equal(bytes / 8, 5761455);
});
