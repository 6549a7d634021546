/**
 * Every kind of query on simulated machines of 2 to 64 cores, against one thread. A failure names its seed, and
 * SCHEDULE=<seed> runs that one schedule of each kind again.
 */

import { deepEqual, equal, match, ok } from "node:assert/strict";
import { inspect } from "node:util";
import { ARRANGEMENTS } from "../../core/engines/intervals/run_job.ts";
import { COUNT } from "../../core/engines/jobs/count.ts";
import { GAPS } from "../../core/engines/jobs/gaps.ts";
import { GOLDBACH } from "../../core/engines/jobs/goldbach.ts";
import { LIST } from "../../core/engines/jobs/list.ts";
import { TABLE } from "../../core/engines/jobs/table.ts";
import { HISTOGRAM } from "../../core/engines/jobs/tally/histogram.ts";
import { SpillBuffer } from "../../core/foundation/store/spill_buffer.ts";
import { CODECS, DESCRIPTIONS } from "../../core/surface/queries/registry.ts";
import { readShards } from "../../core/surface/queries/shards.ts";
import { WORKS } from "../../core/worker.ts";
import { temporaryFolder } from "../support/cli.ts";
import { isStream, KINDS, outcome, watchArrangements } from "../support/every_kind.ts";
import { answerShard, mergeInto, STREAMS } from "../support/queries.ts";
import { Random, SHARE } from "../support/random.ts";
import { replaced } from "../support/replaced.ts";
import { Simulation } from "../support/simulated_host.ts";

const MiB = 2 ** 20;
/** Schedules with neighbouring seeds share one example, and so its answer on one thread. */
const SCHEDULES_PER_EXAMPLE = 6;
const FIRST_SEED = SCHEDULES_PER_EXAMPLE * Number(Deno.env.get("SEED") ?? 2011) * 1000;
const GIVEN_SEED = Deno.env.get("SCHEDULE");

/** The seeds of a kind. Plain listings have the most ways to run, and a reader all the way, so they get more. */
function seedsOf(kind) {
  if (GIVEN_SEED !== undefined) return [Number(GIVEN_SEED)];
  const examples = Math.ceil(4 * SHARE) * (kind.startsWith("list, ") ? 6 : 1);
  return Array.from({ length: SCHEDULES_PER_EXAMPLE * examples }, (_, i) => FIRST_SEED + i);
}

const reached = { works: new Set(), commands: new Set(), arrangements: new Set() };

/** A generator for one kind and one seed. */
function randomFor(kind, seed) {
  return new Random([...`${kind} ${seed}`].reduce((hash, letter) => (31 * hash + letter.charCodeAt(0)) % 2 ** 40, 0));
}

/** The options of a run on a random machine. */
function machineOptions(random) {
  const threads = random.pick(2, 3, random.int(2, 8), random.int(4, 8), random.int(5, 16), random.int(9, 64));
  return {
    threads,
    memory: random.pick(undefined, undefined, 24 * MiB * threads, 64 * MiB * threads),
    ramp: random.pick(false, true),
    partNs: random.pick(undefined, 1e6),
    resources: { cores: threads, maxThreads: 64, memory: 2 ** 36, sharesMemory: random.pick(true, true, false) },
    policy: { choose: (_nsOn, most) => most() },
  };
}

/** Limits the length of the sieve's parts, so that a short interval has several for each thread, as a long one does. */
function withShortParts({ start, stop }, random) {
  const stack = new DisposableStack();
  const longest = random.pick(Infinity, Number(stop - start) / random.int(16, 80));
  for (const job of longest >= 2 ** 12 ? [COUNT, LIST, TABLE, GAPS, GOLDBACH, HISTOGRAM] : []) {
    stack.use(replaced(job, "longest", () => longest));
  }
  return stack;
}

function readerOn(simulation, random) {
  const slow = async () => {
    for (let steps = random.int(0, 4); steps > 0; steps--) await simulation.pause();
  };
  return random.pick(undefined, slow, () => random.int(0, 7) === 0 ? simulation.stall() : undefined);
}

/** The ways to run an example on a simulated host. Each gives its outcome. */
const WAYS = {
  whole: (query, options, simulation, random) =>
    outcome(query, { ...machineOptions(random), ...options }, readerOn(simulation, random)),

  /** Two runs are stopped after a few steps, and a third goes on to the end. Each has a machine of its own. */
  async resumed(query, options, simulation, random) {
    using folder = temporaryFolder();
    const saving = { ...options, checkpoint: folder.file("state"), spill: new SpillBuffer() };
    for (let run = 0; run < 2; run++) {
      const stop = new AbortController();
      const steps = simulation.trace.length + random.int(1, 120);
      simulation.interruption = { steps, action: () => stop.abort(new Error("stopped")) };
      await WAYS.whole(query, { ...saving, signal: stop.signal }, simulation, random).catch((error) => {
        if (error !== stop.signal.reason) throw error;
      });
    }
    simulation.interruption = undefined;
    return await WAYS.whole(query, saving, simulation, random);
  },

  async sharded(query, options, _simulation, random) {
    const count = random.int(2, 3), sources = [];
    for (let index = count; index > 0; index--) {
      const own = { ...machineOptions(random), ...options, spill: new SpillBuffer() };
      const { write } = await answerShard(query, { index, count }, own);
      sources.push({ name: `${index}`, chunks: Array.from(write({}), (chunk) => chunk.slice()) });
    }
    return await mergeInto(await readShards(sources, new SpillBuffer()), { threads: 1 });
  },
};

function waysOf(query) {
  // A checkpoint of isprime is for one number.
  const isStored = query.command in CODECS && query.command !== "isprime";
  const hasShards = isStored && !isStream(query) && !["prove", "form-nth"].includes(query.command);
  return ["whole", "whole", "whole", ...isStored ? ["resumed"] : [], ...hasShards ? ["sharded"] : []];
}

/** Runs one schedule, and returns its simulation. */
async function checkSchedule(kind, seed, [query, options], expected) {
  const random = randomFor(kind, seed);
  const way = random.pick(...waysOf(query));
  const mayDie = random.int(0, 7) === 0;
  const simulation = new Simulation(random, mayDie);
  try {
    using _ = withShortParts(query, random);
    const [{ value, reason }] = await Promise.allSettled([
      simulation.run(() => WAYS[way](query, options, simulation, random)),
    ]);
    if (reason && !mayDie) throw reason;
    if (reason) match(reason.message, /^A worker failed: it died$/);
    else deepEqual(value, expected);
    equal(simulation.liveWorkers, 0);
  } catch (cause) {
    throw new Error(`SCHEDULE=${seed} fails, ${way}, on ${inspect(query, { depth: 3, breakLength: 120 })}`, { cause });
  }
  return simulation;
}

for (const [kind, draw] of Object.entries(KINDS)) {
  Deno.test(`${kind}: any schedule gives what one thread does`, async () => {
    const examples = Map.groupBy(seedsOf(kind), (seed) => Math.floor(seed / SCHEDULES_PER_EXAMPLE));
    for (const [number, seeds] of examples) {
      const [query, options] = draw(randomFor(kind, `example ${number}`));
      const expected = await outcome(query, { ...options, threads: 1 });
      using _ = watchArrangements(reached.arrangements);
      for (const seed of seeds) {
        for (const work of (await checkSchedule(kind, seed, [query, options], expected)).works) reached.works.add(work);
      }
      reached.commands.add(query.command);
    }
  });
}

Deno.test(
  "those schedules reach every command, every arrangement and every work",
  { ignore: GIVEN_SEED !== undefined },
  () => {
    const missed = (registry, names) => Object.keys(registry).filter((name) => !names.has(name));
    deepEqual(missed(STREAMS, reached.commands), []);
    deepEqual(DESCRIPTIONS.filter(({ name }) => !reached.commands.has(name)), []);
    deepEqual(missed(ARRANGEMENTS, reached.arrangements), []);
    deepEqual(missed(WORKS, reached.works), []);
  },
);

Deno.test("a seed repeats its schedule, and other seeds give others", async () => {
  for (const kind of ["list, low", "count, high", "proven list"]) {
    const example = KINDS[kind](new Random(1));
    const expected = await outcome(example[0], { ...example[1], threads: 1 });
    const traces = [];
    for (const seed of [1, 2, 3, 1, 2, 3]) {
      traces.push((await checkSchedule(kind, seed, example, expected)).trace.join());
    }
    deepEqual(traces.slice(3), traces.slice(0, 3));
    ok(new Set(traces).size === 3);
  }
});
