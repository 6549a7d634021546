/** Every job on one block that threads mark together, in a shared table and in their own, against one thread. */

import { deepEqual, ok } from "node:assert/strict";
import { runJoinedBlock } from "../../core/engines/intervals/joined_block.ts";
import { runJob } from "../../core/engines/intervals/run_job.ts";
import { runSharedBlock } from "../../core/engines/intervals/shared_block.ts";
import { plansOf } from "../../core/engines/intervals/task.ts";
import { COUNT } from "../../core/engines/jobs/count.ts";
import { GAPS } from "../../core/engines/jobs/gaps.ts";
import { GOLDBACH } from "../../core/engines/jobs/goldbach.ts";
import { LIST } from "../../core/engines/jobs/list.ts";
import { TABLE } from "../../core/engines/jobs/table.ts";
import { HISTOGRAM } from "../../core/engines/jobs/tally/histogram.ts";
import { TALLY } from "../../core/engines/jobs/tally/tally.ts";
import { primesUpTo } from "../../core/engines/jobs/tuples.ts";
import { valuesOf } from "../../core/foundation/run/work.ts";
import { EVERY_THREAD } from "../support/jobs.ts";
import { property } from "../support/random.ts";
import { primesBetween } from "../support/reference.ts";

function tuplesUpTo(stop, random) {
  const [modulus, residue] = random.pick([1n, 0n], [1n, 0n], [4n, 3n], [11n, 6n]);
  return { stop, modulus, residue, patterns: [random.pick([0], [0, 2], [0, 4, 6])] };
}

const SPECS = new Map([
  [COUNT, tuplesUpTo],
  [LIST, (stop, random) => ({ ...random.pick(primesUpTo(stop), tuplesUpTo(stop, random)), format: "text" })],
  [GAPS, (_stop, random) => ({ min: random.pick(null, 60n) })],
  [GOLDBACH, () => ({})],
  [TABLE, () => null],
  [HISTOGRAM, () => ({})],
  [TALLY, (stop, random) => ({ ...tuplesUpTo(stop, random), of: "count", classes: random.int(1, 50), step: null })],
]);

async function resultOf(job, spec, events) {
  const results = [];
  for await (const { unit, piece } of events) {
    if (piece) results.push(job.decode?.(valuesOf(piece), unit) ?? piece.slice());
  }
  if (!job.join) return await new Blob(results).bytes();
  return results.reduce((a, b) => job.join(spec, a, b), job.open(spec, { start: 1n, stop: 0n }).result);
}

for (const [job, specOf] of SPECS) {
  property(`${job.name} on a block that threads mark together gives what one thread does`, 5, (random) => {
    // A low block has base primes in it, and Goldbach's table cannot start its whole reach before the interval.
    const start = 16n * (random.pick(random.bits(7), random.sized(20, 40)) + 8n);
    const stop = start + 16n * (2n ** 16n + random.sized(1, 18)) - 1n;
    const logSegment = random.pick(undefined, random.int(6, 16));
    const overrides = { resident: random.int(17, 900), rest: "stream", logSegment };
    return { interval: { start, stop }, spec: specOf(stop, random), overrides, threads: random.int(2, 3) };
  }, async ({ interval, spec, overrides, threads }) => {
    const task = { job, spec, overrides, memory: 2 ** 26, sharers: threads };
    const [{ resident, depth }] = plansOf(task, interval);
    ok(depth > resident);
    const schedule = { task, interval, limits: { threads }, waiting: 4, arrangement: "shared block" };
    const expected = await resultOf(job, spec, runJob({ job, spec, interval }, { threads: 1 }));
    for (const run of [runSharedBlock, runJoinedBlock]) {
      deepEqual(await resultOf(job, spec, run(schedule, { policy: EVERY_THREAD })), expected, run.name);
    }
  });
}

// Without EVERY_THREAD the work waits for no worker, so the calling thread may have to take their units.
property("threads that mark a block together find the primes of a plain sieve", 6, (random) => ({
  start: random.pick(32n, random.sized(30, 39)),
  threads: random.int(2, 5),
  overrides: { wheelPrime: random.pick(2, 5, 7), resident: random.int(100, 900), rest: "stream" },
}), async ({ start, threads, overrides }) => {
  const interval = { start, stop: start + 3000000n }, expected = primesBetween(start, interval.stop);
  const spec = { ...primesUpTo(interval.stop), format: "u64" };
  const context = { policy: threads % 2 === 0 ? EVERY_THREAD : undefined };
  for (const run of [runSharedBlock, runJoinedBlock]) {
    const resultFor = (job) => {
      const task = { job, spec, overrides, memory: 2 ** 26 };
      const schedule = { task, interval, limits: { threads }, waiting: 1, arrangement: "shared block" };
      return resultOf(job, spec, run(schedule, context));
    };
    deepEqual(await resultFor(COUNT), { count: BigInt(expected.length) }, run.name);
    deepEqual([...new BigUint64Array((await resultFor(LIST)).buffer)], expected, run.name);
  }
});
