/** count, list and table against the plain reference, under every choice that the planner can make. */

import { deepEqual, equal, ok } from "node:assert/strict";
import { runJob } from "../../core/engines/intervals/run_job.ts";
import { COUNT } from "../../core/engines/jobs/count.ts";
import { TABLE } from "../../core/engines/jobs/table.ts";
import { primesUpTo } from "../../core/engines/jobs/tuples.ts";
import { valuesOf } from "../../core/foundation/run/work.ts";
import { openBlock } from "../../core/foundation/sieve/block.ts";
import { SieveMachine } from "../../core/foundation/sieve/kernels.ts";
import { ALL_PRIMES } from "../../core/foundation/sieve/selection.ts";
import { sieveTable } from "../../core/foundation/sieve/sieve_table.ts";
import { PROVEN_BELOW } from "../../core/mod.ts";
import { asLines, collect, count, finish, list, randomSettings } from "../support/jobs.ts";
import { longTest, property } from "../support/random.ts";
import { primesBetween, tableBetween } from "../support/reference.ts";

async function checkWindow({ start, stop, settings = {} }) {
  const expected = primesBetween(start, stop);
  equal(await count(start, stop, settings), BigInt(expected.length));
  equal(await list(start, stop, settings), asLines(expected));
  if (stop < 2n ** 64n) deepEqual(await list(start, stop, settings, {}, "u64"), expected);
}

Deno.test("every interval of the smallest numbers is right", async () => {
  for (let start = 0n; start <= 32n; start++) {
    for (let stop = start; stop <= 32n; stop++) await checkWindow({ start, stop });
  }
});

Deno.test("an interval may end on, before or after the square of its largest base prime", async () => {
  for (const p of [5n, 17n, 19n, 191n, 193n, 1021n, 1031n, 16411n, 65537n, 1048573n]) {
    for (const stop of [p * p - 1n, p * p, p * p + 1n]) {
      await checkWindow({
        start: stop > 3000n ? stop - 3000n : 0n,
        stop,
        settings: { overrides: { rest: "stream" } },
      });
    }
  }
});

Deno.test("windows on the edges of the integer formats are right", async () => {
  for (
    const edge of [
      2n ** 31n,
      2n ** 32n,
      2n ** 52n,
      2n ** 53n,
      2n ** 63n,
      2n ** 64n,
      2n ** 81n,
      PROVEN_BELOW,
      2n ** 110n,
    ]
  ) {
    await checkWindow({ start: edge - 1500n, stop: edge + 1500n });
  }
  for (const stop of [2n ** 64n - 1n, 2n ** 128n - 1n]) await checkWindow({ start: stop - 3000n, stop });
});

longTest(
  "the whole base, past 32 bits, removes the square of its largest prime, and agrees with testing across 2^64",
  async () => {
    const p = 2n ** 32n + 15n, overrides = { rest: "stream" };
    equal(await list(p * p - 3000n, p * p, { threads: 1, overrides }), asLines(primesBetween(p * p - 3000n, p * p)));
    const [start, stop] = [2n ** 64n - 10n ** 7n, 2n ** 64n + 10n ** 7n];
    equal(
      await count(start, stop, { threads: 2, overrides }),
      await count(start, stop, { overrides: { rest: "test" } }),
    );
  },
);

property("count and list agree with a plain sieve for any interval, l, wheel, threads and memory", 60, (random) => {
  const start = random.pick(0n, random.sized(0, 24), random.sized(24, 39)), settings = randomSettings(random);
  settings.overrides.rest = random.pick(undefined, "stream", "test");
  return { start, stop: start + random.sized(0, 18), settings };
}, checkWindow);

property("narrow windows are right at any height", 15, (random) => {
  const start = random.sized(40, 127);
  return { start, stop: start + random.sized(6, 13), settings: randomSettings(random) };
}, checkWindow);

property("long planes of every wheel give the same count", 12, (random) => {
  const start = random.sized(0, 46), { overrides } = randomSettings(random, [2, 7, 11, 13]);
  const resident = random.pick(undefined, random.int(5000, 3e6)),
    logSegment = random.pick(undefined, random.int(13, 24));
  return {
    start,
    stop: start + random.sized(24, 27),
    overrides: { ...overrides, resident, logSegment, rest: "stream" },
  };
}, async ({ start, stop, overrides }) => {
  const plain = { wheelPrime: 3, circles: false, resident: 2 ** 24 };
  equal(
    await count(start, stop, { threads: 1, overrides }),
    await count(start, stop, { threads: 1, overrides: plain }),
  );
});

Deno.test("counts agree with published values of π(x)", async () => {
  // OEIS A006880 and A007053.
  equal(await count(0n, 10n ** 9n), 50847534n);
  equal(await count(0n, 2n ** 32n, { threads: 2 }), 203280221n);
  equal(
    await count(0n, 10n ** 8n, {
      threads: 3,
      memory: 2 ** 26,
      overrides: { wheelPrime: 2, logSegment: 10, circles: true },
    }),
    5761455n,
  );
});

Deno.test("a plane may end on, before or after a segment's end", async () => {
  for (const [wheelPrime, wheel] of [[2, 2n], [5, 30n]]) {
    for (const extra of [-wheel - 1n, -1n, 0n, 1n, wheel]) {
      const start = 10n ** 8n, settings = { overrides: { wheelPrime, logSegment: 10, circles: true, resident: 20000 } };
      await checkWindow({ start, stop: start + 3n * 1024n * wheel + extra, settings });
    }
  }
});

Deno.test("a prime on either side of a boundary between threads is found once", async () => {
  for (const stop of [1000001n, 1000003n, 1000005n, 1000007n]) {
    await checkWindow({ start: 1000000n, stop: stop + (stop - 1000000n), settings: { threads: 2 } });
  }
});

property("the table is the paper's, bit for bit", 25, (random) => {
  const l = BigInt(random.int(4, 13)), f = random.pick(0n, random.sized(0, 24), random.sized(50, 110) >> l);
  const n = BigInt(random.int(1, f > 2n ** 26n ? 1 : 30));
  return {
    interval: { start: f << l + 1n, stop: (f + n << l + 1n) - 1n },
    settings: randomSettings(random, [2, 3, 5, 7]),
  };
}, async ({ interval, settings }) => {
  deepEqual(await collect(TABLE, null, interval, settings), tableBetween(interval.start, interval.stop));
});

Deno.test("threads that share a long count by planes find every plane once, and end each block once", async () => {
  const interval = { start: 32n, stop: 10n ** 10n }, ends = [];
  let total = 0, pieces = 0;
  for await (
    const { unit: part, piece } of runJob({ job: COUNT, spec: primesUpTo(interval.stop), interval }, { threads: 2 })
  ) {
    if (piece) [total, pieces] = [total + valuesOf(piece)[0], pieces + 1];
    else ends.push(part.stop);
  }
  // π(10^10), less the primes up to 31.
  deepEqual([total, ends.at(-1), new Set(ends).size], [455052511 - 11, interval.stop, ends.length]);
  ok(pieces > ends.length);
});

property("a block never takes more memory than its plan says", 25, (random) => ({
  start: random.sized(20, 50),
  length: random.sized(10, 25),
  request: {
    selection: { ...ALL_PRIMES, pattern: random.pick([0], [0, 2], [0, 4, 6, 10, 12, 16], [0, 6000000]) },
    memory: random.pick(2 ** 22, 2 ** 26),
    maxPlanes: 512,
    rest: "stream",
    logSegment: random.pick(undefined, random.int(12, 26)),
    circles: random.pick(undefined, true),
  },
}), ({ start, length, request }) => {
  const block = openBlock(request, start, start + length),
    machine = new SieveMachine(request.logSegment),
    mark = machine.mark();
  finish(sieveTable(machine, block, 1));
  machine.release(mark);
  ok(machine.peakBytes <= block.plan.bytes, `${machine.peakBytes} > ${block.plan.bytes}`);
});
