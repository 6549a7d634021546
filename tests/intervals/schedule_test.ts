/** The planner, on machines that need not be this one. */

import { cutParts } from "../../core/engines/intervals/cutting.ts";
import { choosePart, estimate } from "../../core/engines/intervals/parts.ts";
import { runJob } from "../../core/engines/intervals/run_job.ts";
import { schedule } from "../../core/engines/intervals/schedule.ts";
import { openBlocks } from "../../core/engines/intervals/task.ts";
import { COUNT } from "../../core/engines/jobs/count.ts";
import { GOLDBACH } from "../../core/engines/jobs/goldbach.ts";
import { LIST } from "../../core/engines/jobs/list.ts";
import { densestPatterns, primesUpTo } from "../../core/engines/jobs/tuples.ts";
import { startTimes } from "../../core/foundation/run/policy.ts";
import { findBestPlan, findPlan, priceOf } from "../../core/foundation/sieve/plan/plan.ts";
import { EVERY_THREAD } from "../support/jobs.ts";
import { property } from "../support/random.ts";
import { deepEqual, equal, ok } from "node:assert/strict";
import { createHash } from "node:crypto";

const MiB = 2 ** 20, GiB = 2 ** 30;
const host = (cores, memory) => ({ cores, maxThreads: 8 * cores, memory });

function planned(start, length, machine, settings = {}, job = COUNT, tuples = {}) {
  const interval = { start: BigInt(start), stop: BigInt(start) + BigInt(length) };
  const plan = schedule({ job, spec: { ...primesUpTo(interval.stop), format: "text", ...tuples }, interval }, {
    ...settings,
    resources: machine,
  });
  const parts = cutParts(plan.task, interval, plan.limits).take(200).toArray();
  return { ...plan, threads: plan.limits.threads, interval, parts, plan: openBlocks(plan.task, parts[0])[0].plan };
}

Deno.test("a small job stays on one thread, and a long one takes every core with 256 MiB each", () => {
  for (const cores of [2, 64]) {
    equal(planned(18, 1e7, host(cores, 256 * GiB)).threads, 1);
    for (const start of [18, 1e18]) {
      const { threads, memory } = planned(start, 1e13, host(cores, 256 * GiB));
      deepEqual([threads, memory], [cores, cores * 256 * MiB]);
    }
  }
});

Deno.test("on 64 cores, a job of a second takes some threads and not all", () => {
  const { threads } = planned(18, 3e9, host(64, 256 * GiB));
  ok(threads > 4 && threads < 64, String(threads));
});

Deno.test("a run with a short time limit starts only the threads that leave it time to work", () => {
  const threadsIn = (timeLimit) => planned(18, 1e13, host(16, 256 * GiB), { timeLimit }).threads;
  deepEqual([0.01, 0.1, 60].map(threadsIn), [1, 2, 16]);
});

Deno.test("a short high interval shares its base between a few threads", () => {
  for (const cores of [2, 64]) {
    const { threads, arrangement } = planned(1e18, 2 ** 30, host(cores, 256 * GiB));
    ok(arrangement === (cores > 2 ? "shared block" : "joined block") && threads >= 2 && threads <= 16, String(threads));
  }
});

Deno.test("the default budget is at most half of the machine, and a tight one takes fewer threads", () => {
  const { threads, memory } = planned(1e18, 1e14, host(64, 2 * GiB));
  ok(memory <= GiB && threads > 8 && threads < 64, `${threads} threads in ${memory}`);
  equal(planned(18, 1e12, host(64, 256 * GiB), { memory: 8 * MiB, threads: 64 }).threads, 1);
  equal(planned(18, 1e12, host(64, 256 * GiB), { memory: 16 * MiB }).threads, 2);
});

Deno.test("a wide interval is sieved in full, and a narrow one is tested", () => {
  for (const start of [1e18, 1e20, 1e21]) {
    equal(planned(start, 1e10, host(1, 16 * GiB)).plan.tested, false);
    equal(planned(start, 1e5, host(1, 16 * GiB)).plan.tested, true);
  }
});

Deno.test("the planner puts large primes in circles for long progressions", () => {
  const { plan } = planned(1e16, 1e16, host(1, 16 * GiB), {}, COUNT, { modulus: 1000003n, residue: 1n });
  ok(plan.circlesFrom < plan.resident);
});

Deno.test("a pipeline lists what one thread does", async () => {
  const interval = { start: 10n ** 9n, stop: 16n * 10n ** 8n }, spec = { ...primesUpTo(interval.stop), format: "u64" };
  async function listed(settings) {
    const hash = createHash("sha1"), parts = [];
    for await (const { unit, piece } of runJob({ job: LIST, spec, interval }, settings)) {
      piece ? hash.update(piece) : parts.push(unit);
    }
    return { hash: hash.digest("hex"), parts };
  }
  const { hash, parts } = await listed({ threads: 2, memory: 26 * MiB, policy: EVERY_THREAD });
  ok(parts.length > 10 && parts.every(({ pipelined }) => pipelined));
  equal(hash, (await listed({ threads: 1 })).hash);
});

Deno.test("units shrink toward the end, so threads that start in turn end together even if one is slow", () => {
  for (const [job, length] of [[COUNT, 1e11], [GOLDBACH, 1e11]]) {
    const { parts } = planned(1e10, length, host(8, 16 * GiB), {}, job);
    const free = startTimes(8).map((time) => time / 1e9);
    for (const { start, stop, planes = { from: 0, to: 1 } } of parts) {
      const thread = free.indexOf(Math.min(...free));
      free[thread] += 12 * (thread === 3 ? 1.4 : 1) * (planes.to - planes.from) * Number(stop - start) / length;
    }
    ok(Math.max(...free) - Math.min(...free) < 0.05 * Math.max(...free), `${job.name}: ${free}`);
  }
});

property("parts tile the interval and fit the budget, for any job, height, length and machine", 150, (random) => ({
  start: 32n + random.sized(0, 126),
  length: random.sized(0, 126),
  machine: host(random.pick(1, 2, 7, 64), random.pick(1, 16, 512) * GiB),
  settings: {
    memory: random.pick(undefined, 8 * MiB, random.int(8, 300) * MiB, 100 * GiB),
    threads: random.pick(undefined, random.int(1, 64)),
    ramp: random.pick(false, true),
    overrides: { logSegment: random.pick(undefined, random.int(4, 30)) },
  },
  job: random.pick(COUNT, LIST, GOLDBACH),
  tuples: random.pick({}, {}, { patterns: densestPatterns(9) }, { patterns: [[0, 1e9]] }, {
    modulus: 2n ** 61n - 1n,
    residue: 1n,
  }),
}), ({ start, length, machine, settings, job, tuples }) => {
  const { task, threads, memory, parts, interval } = planned(start, length, machine, settings, job, tuples);
  ok(threads * task.memory <= memory && memory <= (settings.memory ?? machine.memory / 2));
  parts.forEach((part, index) => {
    const { stop, planes: { to } = { to: 1 } } = parts[index - 1] ?? { stop: start - 1n };
    if (to < 1) ok(part.stop === stop && part.planes.from === to && part.planes.to > to);
    else ok(part.start <= part.stop && part.start === stop + 1n && !part.planes?.from);
  });
  ok(parts.length === 200 || parts.at(-1).stop === interval.stop);
  for (const part of [parts[0], parts.at(-1)]) {
    const plans = openBlocks(task, part).map(({ plan }) => plan);
    const tables = plans.reduce((sum, { tableBytes }) => sum + tableBytes, 0);
    const bytes = tables + Math.max(...plans.map((plan) => plan.bytes - plan.tableBytes));
    ok(bytes <= task.memory, `${bytes} > ${task.memory}`);
  }
});

property("no length of part is much cheaper than the one that is chosen", 150, (random) => ({
  start: 10n ** BigInt(random.int(15, 20)),
  length: BigInt(random.int(1, 9)) * 10n ** BigInt(random.int(10, 13)),
  memory: random.pick(64, 256, 1024) * MiB,
  patterns: random.pick([[0]], [[0, 2]]),
}), ({ start, length, memory, patterns }) => {
  const interval = { start, stop: start + length }, spec = { ...primesUpTo(interval.stop), patterns };
  const { task, limits } = schedule({ job: COUNT, spec, interval }, { memory, resources: host(1, 16 * GiB) });
  const rate = (part) => part ? priceOf(part.ns, part.plan.bytes) / part.length : Infinity;
  const chosen = rate(choosePart(task, interval, limits));
  for (let other = Number(length); other > 1e6; other = Math.floor(other / 1.5)) {
    const ratio = chosen / rate(estimate(task, other, Number(interval.stop)));
    ok(ratio < 1.4, `parts of ${other} are ${ratio} times cheaper`);
  }
});

Deno.test("a second thread is not started for a job that is too short to repay it, even if it is allowed", () => {
  for (const job of [COUNT, LIST]) {
    equal(planned(1e9, 2e7, host(2, 16 * GiB), { threads: 2 }, job).threads, 1);
    equal(planned(1e9, 2e9, host(2, 16 * GiB), { threads: 2 }, job).threads, 2);
  }
});

property("the local search finds a plan about as good as the best", 300, (random) => ({
  stop: 2 ** (random.int(20, 100)),
  candidates: Math.floor(2 ** (random.int(40, 128) / 4)),
  request: {
    selection: { modulus: random.pick(1n, 1n, 1n, 4n, 1001n), residue: 1n, pattern: [0] },
    memory: random.pick(7, 64, 255) * MiB,
    maxPlanes: random.pick(undefined, undefined, 1, 48, 512),
  },
}), ({ stop, candidates, request }) => {
  const price = (plan) => plan ? priceOf(plan.cost, plan.bytes) : 0;
  const [found, best] = [findPlan, findBestPlan].map((find) => price(find(request, candidates, stop + candidates)));
  ok(found <= 1.1 * best + 2e6, `${found} against ${best}`);
});
