/** What an abort, a trap and a limit on the threads do to workers. */

import { deepEqual, equal, rejects, throws } from "node:assert/strict";
import { primesUpTo } from "../../core/engines/jobs/tuples.ts";
import { Slice } from "../../core/foundation/run/context.ts";
import { Ledger, numbered } from "../../core/foundation/run/ledger.ts";
import { runWork } from "../../core/foundation/run/run_work.ts";
import { serve } from "../../core/foundation/run/serve.ts";
import { openBlock } from "../../core/foundation/sieve/block.ts";
import { SieveMachine } from "../../core/foundation/sieve/kernels.ts";
import { LOCK_PLANE, LOCK_SIZE } from "../../core/foundation/sieve/layout.ts";
import { ALL_PRIMES } from "../../core/foundation/sieve/selection.ts";
import { allocateSharedTable, markSharedTable } from "../../core/foundation/sieve/shared_table.ts";
import { finishSteps } from "../../core/foundation/wasm/machine.ts";
import { HOST } from "../../core/host/host.ts";
import { WORKERS } from "../../core/host/workers.ts";
import { checkDraw } from "../../core/surface/queries/validate.ts";
import { asLines, EVERY_THREAD } from "../support/jobs.ts";
import { answer, openStream } from "../support/queries.ts";
import { tuplesBetween } from "../support/reference.ts";
import { replaced, replacedGetter } from "../support/replaced.ts";

Deno.test("a worker that its host cannot end stops at its next pause, once its call is aborted", async () => {
  const stop = new AbortController();
  let steps = 0;
  function* workerUnit() {
    for (; steps < 100; yield 0) if (++steps === 5) stop.abort(new Error("enough"));
  }
  // The worker runs on this thread, with slices of one step, and ignores being stopped as a busy one in Deno does.
  using _slices = replacedGetter(Slice.prototype, "isOver", () => true);
  using _workers = replaced(WORKERS, "startWorker", (receive) => {
    let send;
    using _ = replaced(HOST, "joinParent", (listen) => (send = listen, receive));
    serve({ endless: () => ({ modules: [], open: () => workerUnit }) });
    return { send, stop() {} };
  });
  const work = { name: "endless", modules: [], open: () => function* () {} };
  const account = { units: [1, 2], ledger: new Ledger(numbered("units", 1, 2)), coverOf: (n) => numbered("units", n) };
  const context = { signal: stop.signal, policy: EVERY_THREAD };
  await rejects(Array.fromAsync(runWork({ work, setup: null, ...account, threads: 2 }, context)), /enough/);
  await HOST.pause();
  equal(steps, 5);
});

Deno.test("a thread that traps while it holds a plane's lock leaves no other waiting for it", () => {
  const block = openBlock({ selection: ALL_PRIMES, memory: 2 ** 26, maxPlanes: 48 }, 10n ** 9n, 10n ** 9n + 10n ** 6n);
  const { memory } = allocateSharedTable(block);
  const mark = () => finishSteps(markSharedTable(new SieveMachine(), block, { memory, primes: "resident" }));
  // The first plane now seems to lie outside the memory, so whoever takes its lock traps.
  new Uint32Array(memory.buffer)[(LOCK_SIZE + LOCK_PLANE) / 4] = 2 ** 31;
  throws(mark, WebAssembly.RuntimeError);
  equal(new Uint32Array(memory.buffer)[LOCK_SIZE / 4], 1);
  throws(mark, /Another thread failed/);
});

Deno.test("a search and the proofs of its primes together keep to the limit on threads", async () => {
  const { startWorker } = WORKERS;
  let live = 0, most = 0;
  WORKERS.startWorker = (...args) => {
    const { send, stop } = startWorker(...args);
    most = Math.max(most, ++live);
    return { send, stop: () => (live--, stop()) };
  };
  using _ = { [Symbol.dispose]: () => WORKERS.startWorker = startWorker };
  const options = { threads: 3, policy: EVERY_THREAD }, start = 10n ** 40n;
  for (const [patterns, width] of [[[[0]], 2000n], [[[0, 2]], 30000n]]) {
    const query = { command: "list", start, ...primesUpTo(start + width), patterns, format: "text", prove: true };
    const pieces = await Array.fromAsync(openStream(query, options).pieces());
    equal(await new Blob(pieces).text(), asLines(tuplesBetween(start, start + width, { patterns })));
  }
  equal((await answer({ command: "random", ...checkDraw({ bits: 200 }), count: 4, prove: true }, options)).length, 4);
  deepEqual([most, live], [2, 0]);
});
