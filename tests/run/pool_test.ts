/** The pool, with work that has nothing to do with primes, and workers that are mocks. */

import { deepEqual, equal, ok, rejects } from "node:assert/strict";
import { ENDLESS, Ledger, numbered } from "../../core/foundation/run/ledger.ts";
import { runWork } from "../../core/foundation/run/run_work.ts";
import { pieceOf, valuesOf } from "../../core/foundation/run/work.ts";
import { WORKERS } from "../../core/host/workers.ts";
import { sleep, until } from "../support/cli.ts";
import { EVERY_THREAD } from "../support/jobs.ts";

const SQUARES = {
  name: "squares",
  modules: [],
  open: () =>
    function* (n) {
      yield pieceOf([n * n]);
    },
};

/** The account of the units 1 to `count`. */
const counted = (count) => ({ ledger: new Ledger(numbered("units", 1, count)), coverOf: (n) => numbered("units", n) });

/** Replaces the workers by `start`, which is given their way to answer and to fail. */
function mockWorkers(start) {
  const { startWorker } = WORKERS;
  WORKERS.startWorker = (receive, fail) => ({ send: start(receive, fail), stop() {} });
  return { [Symbol.dispose]: () => WORKERS.startWorker = startWorker };
}

/** A worker that answers a unit once `wait` resolves. */
const slowWorker = (wait) => (receive) => async (message) => {
  if ("work" in message) receive({ ready: true });
  if (!("unit" in message)) return;
  await wait();
  receive({ parcel: [pieceOf([message.unit ** 2])], finished: true });
};

async function squares({ policy, ...options }, seen = []) {
  const assignment = { work: SQUARES, setup: null, units: [1, 2, 3, 4], ...counted(4), threads: 2, ...options };
  for await (const { piece } of runWork(assignment, { policy })) {
    if (piece) seen.push(valuesOf(piece)[0]);
  }
  return seen;
}

Deno.test("a slow worker's output keeps its place in order, and comes last otherwise", async () => {
  using _ = mockWorkers(slowWorker(() => sleep(20)));
  deepEqual(await squares({ policy: EVERY_THREAD }), [1, 4, 9, 16]);
  const seen = [];
  using _last = mockWorkers(slowWorker(() => until(() => seen.length === 3)));
  deepEqual(await squares({ unordered: () => true, policy: EVERY_THREAD }, seen), [1, 9, 16, 4]);
});

Deno.test("a worker that is refused, fails to load or never answers leaves its work to the caller", async () => {
  const refused = () => {
    throw new Error("refused");
  };
  for (const start of [refused, () => refused, (_, fail) => () => fail("no script"), () => () => {}]) {
    using _ = mockWorkers(start);
    deepEqual(await squares({ threads: 3 }), [1, 4, 9, 16]);
  }
});

Deno.test("a worker that dies in its unit fails the work", async () => {
  using _ = mockWorkers((receive, fail) => slowWorker(() => new Promise(() => fail("dead")))(receive));
  await rejects(squares({ policy: EVERY_THREAD }), /worker failed: dead/);
});

Deno.test("units are taken only as threads fall free, so there may be no end to them", async () => {
  using _ = mockWorkers(slowWorker(() => sleep(0)));
  let taken = 0, last;
  function* endless() {
    while (true) yield ++taken;
  }
  const assignment = { work: SQUARES, setup: null, units: endless(), ...counted(ENDLESS), threads: 2, waiting: 1 };
  for await (const { unit } of runWork(assignment, {})) {
    if ((last = unit) === 50) break;
  }
  equal(last, 50);
  ok(taken < 56, String(taken));
});

Deno.test("units may depend on results: a thread that finds none waits until another's end has been read", async () => {
  using _ = mockWorkers(slowWorker(() => sleep(1)));
  // Each square below 100 calls for the squares of its two successors.
  const queue = [2], seen = [];
  let open = 0;
  const next = () => queue.length > 0 ? { value: queue.shift(), open: open++ } : { done: open === 0 };
  const assignment = { work: SQUARES, setup: null, units: { [Symbol.iterator]: () => ({ next }) }, threads: 3 };
  const ledger = new Ledger(...[2, 5, 6, 26, 27, 37, 38].map((n) => numbered("units", n)));
  const account = { ...counted(0), ledger, unordered: () => true };
  for await (const { piece } of runWork({ ...assignment, ...account }, { policy: EVERY_THREAD })) {
    const [square] = piece ? valuesOf(piece) : [];
    if (square < 100) queue.push(square + 1, square + 2);
    piece ? seen.push(square) : open--;
  }
  deepEqual(seen.sort((a, b) => a - b), [2, 5, 6, 26, 27, 37, 38].map((n) => n * n));
});
