/** A run whose units leave a hole, or overlap, must fail and say so. */

import { deepEqual, equal, match, ok, rejects, throws } from "node:assert/strict";
import { GRAINS } from "../../core/engines/counting/partial_sums.ts";
import { COUNT } from "../../core/engines/jobs/count.ts";
import { primesUpTo } from "../../core/engines/jobs/tuples.ts";
import { Account } from "../../core/foundation/run/account.ts";
import { Ledger, numbered } from "../../core/foundation/run/ledger.ts";
import { readCheckpoint, writeCheckpoint } from "../../core/foundation/store/checkpoint.ts";
import { WHOLE_JOB } from "../../core/foundation/store/shard.ts";
import { countPrimes, primeArray, primes } from "../../core/mod.ts";
import { folding } from "../../core/surface/queries/fold.ts";
import { CODECS } from "../../core/surface/queries/registry.ts";
import { WORKS } from "../../core/worker.ts";
import { assertFailure, runInProcess, temporaryFolder } from "../support/cli.ts";
import { KINDS, outcome } from "../support/every_kind.ts";
import { EVERY_THREAD } from "../support/jobs.ts";
import { answer } from "../support/queries.ts";
import { property, Random } from "../support/random.ts";
import { replaced } from "../support/replaced.ts";
import { Simulation } from "../support/simulated_host.ts";

const FAULT = /^Internal fault: the .* from \d+ (to \d+|on) (were skipped|were not finished|overlap)/;

property("a ledger agrees with a set of single things, whatever the order of its entries", 400, (random) => ({
  entries: Array.from({ length: random.int(0, 12) }, () => [random.int(0, 24), random.int(0, 6)]),
  inTurn: random.pick(false, false, true),
}), ({ entries, inTurn }) => {
  const ledger = new Ledger(numbered("things", 2, 9), numbered("things", 11, 4), numbered("things", 18, 5));
  const open = new Set([2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 18, 19, 20, 21, 22]);
  for (const [first, count] of entries) {
    const things = Array.from({ length: count }, (_, i) => first + i);
    const enter = () => ledger.enter(numbered("things", first, count), inTurn);
    const isRight = things.every((thing) => open.has(thing)) && (!inTurn || count === 0 || first === Math.min(...open));
    if (!isRight) throws(enter, { message: FAULT });
    else things.forEach((thing) => open.delete(thing), enter());
  }
  const spelled = ({ start, stop }) => Array.from({ length: Number(stop - start) + 1 }, (_, i) => Number(start) + i);
  deepEqual(ledger.missing.flatMap(spelled), [...open]);
});

Deno.test("portions tile their numbers only if they meet exactly", () => {
  const numbers = numbered("numbers", 100, 900);
  function enterAll(...portions) {
    const ledger = new Ledger(numbers);
    for (const [from, to] of portions) ledger.enter({ ...numbers, portion: { from, to } }, false);
    ledger.close();
  }
  enterAll([1 / 3, 1], [0, 1 / 3]);
  throws(() => enterAll([0, 0.5], [0.5 + 1e-12, 1]), /numbers from 550 to 550 were not finished/);
  throws(() => enterAll([0, 0.5], [0.5 - 1e-12, 1]), /overlap/);
});

/** A unit that does less, or undefined if it is a single attempt or call. */
function shortened(unit) {
  const halved = ({ from, to }) => ({ from, to: (from + to) / 2 });
  if (Array.isArray(unit)) return unit.length > 1 ? unit.slice(0, -1) : undefined;
  if (unit.planes) return { ...unit, planes: halved(unit.planes) };
  if (unit.portion) return { ...unit, portion: halved(unit.portion) };
  if (unit.numbers) return { ...unit, numbers: unit.numbers.slice(0, -1) };
  if (unit.term) return unit.term === "sigma" ? undefined : { ...unit, to: unit.to - GRAINS[unit.term] };
  if (unit.to) return halved(unit);
  if (unit.build) return { build: { ...unit.build, upTo: unit.build.upTo - 1 } };
  if (unit.known || ("above" in unit && !unit.count)) return { ...unit, depth: unit.depth - 1n };
  if (unit.count > 1n) return { ...unit, count: unit.count - 1n };
  if (unit.stop > unit.start) return { ...unit, stop: unit.start + (unit.stop - unit.start + 1n) / 32n * 16n - 1n };
}

/** Each gives the units that take the place of one. */
const HARMS = {
  dropped: () => [],
  doubled: (unit) => [unit, unit],
  shortened: (unit) => shortened(unit) && [shortened(unit)],
};

/** Shows `change` each unit that any run hands out. If it returns a list, those units are handed out in its place. */
function intercepted(change) {
  const { nextUnit } = Account.prototype;
  const queues = new WeakMap();
  return replaced(Account.prototype, "nextUnit", function (isCaller) {
    while (!(queues.get(this)?.length > 0)) {
      const next = nextUnit.call(this, isCaller);
      if (next.value === undefined) return next;
      const { work, coverOf } = this.assignment;
      queues.set(this, change(next.value, `${work.name}: ${coverOf(next.value).of}`) ?? [next.value]);
    }
    return { value: queues.get(this).shift() };
  });
}

/** The readers of these stop at their answer, so a fault in a later unit cannot reach them. */
const STOPPING_EARLY = ["nth", "form-nth", "random", "factor"];
const caught = { dropped: new Set(), doubled: new Set(), shortened: new Set() };

for (const [kind, draw] of Object.entries(KINDS)) {
  Deno.test(`${kind}: a unit that is dropped, doubled or shortened fails the run`, async () => {
    const [query, options] = draw(new Random(5));
    const resources = { cores: 3, maxThreads: 3, memory: 2 ** 34, sharesMemory: !kind.endsWith("a table each") };
    const policy = { choose: EVERY_THREAD.choose };
    const run = () => new Simulation(new Random(1)).run(() => outcome(query, { ...options, resources, policy }));
    const sorts = new Set();
    let expected;
    {
      using _ = intercepted((_unit, sort) => void sorts.add(sort));
      expected = await run();
    }
    ok(sorts.size > 0);
    for (const target of sorts) {
      for (const [name, harm] of Object.entries(HARMS)) {
        let harmed;
        using _ = intercepted((unit, sort) => sort === target && !harmed ? harmed = harm(unit) : undefined);
        const found = await run().catch((error) => error);
        if (found instanceof Error) {
          match(found.message, FAULT, `${target}, ${name}: ${found.stack}`);
          caught[name].add(target.split(":")[0]);
        } else {
          ok(!harmed || STOPPING_EARLY.includes(query.command), `${target}, ${name}`);
          deepEqual(found, expected);
        }
      }
    }
  });
}

Deno.test("that was seen for every kind of work", () => {
  const missed = (names) => Object.keys(WORKS).filter((name) => !names.has(name));
  deepEqual(missed(caught.dropped), []);
  deepEqual(missed(caught.doubled), []);
  // Each unit of these is one attempt or one call, which has no shorter form.
  deepEqual(missed(caught.shortened), ["draws", "attempts", "ecpp"]);
});

Deno.test("the command then exits with 1 and leaves no file, and the library throws", async () => {
  using folder = temporaryFolder();
  using _ = intercepted(HARMS.shortened);
  const failure = await runInProcess(["list", "1e9", "-d", "1e7", "-t", "1", "-o", folder.file("primes")]);
  assertFailure(failure, 1, /internal fault: the numbers from 1005000000 to 1010000000 were not finished/);
  deepEqual(folder.names(), []);
  await rejects(countPrimes(1e12, 1e12 + 1e8, { threads: 1 }), { message: FAULT });
  await rejects(Array.fromAsync(primes(1e12, 1e12 + 1e6, { threads: 1 })), { message: FAULT });
  throws(() => primeArray(1e12, 1e12 + 1e7), { message: FAULT });
});

Deno.test("a fold that resumes in the wrong place fails, and its checkpoint keeps the last true state", async () => {
  using folder = temporaryFolder();
  const query = { command: "count", start: 100n, ...primesUpTo(1000n) }, checkpoint = folder.file("state");
  const foldOf = (...units) => ({ ...COUNT, run: () => units.map(([start, stop]) => ({ unit: { start, stop } })) });
  const resume = (...units) => folding(() => foldOf(...units)).answer(query, { checkpoint, codecs: CODECS });
  await rejects(resume([100n, 499n]), /numbers from 500 to 1000 were not finished/);
  await rejects(resume([501n, 1000n]), /numbers from 500 to 500 were skipped/);
  await rejects(resume([499n, 1000n]), /numbers from 499 to 1000 overlap/);
  deepEqual(await resume([500n, 1000n]), { count: 0n });
});

Deno.test("a count whose checkpoint cuts one of its terms short is not answered", async () => {
  using folder = temporaryFolder();
  const query = { command: "count", start: 0n, ...primesUpTo(10n ** 12n) };
  const options = { method: "combinatorial", threads: 1, checkpoint: folder.file("state") };
  await rejects(answer(query, { ...options, timeLimit: 0 }), /time limit/);
  const file = { path: options.checkpoint, codecs: CODECS, job: query, shard: WHOLE_JOB };
  const { next, result, partial } = readCheckpoint(file).document;
  partial[0].d.end -= GRAINS.d;
  Deno.writeFileSync(file.path, await new Blob([...writeCheckpoint(file, { next, result, partial })]).bytes());
  await rejects(answer(query, options), /steps of the term d from \d+ to \d+ were not finished/);
  equal((await answer(query, { ...options, checkpoint: undefined })).count, 37607912018n);
});
