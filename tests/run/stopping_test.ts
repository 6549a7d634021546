/** What an abort and a limit on the threads do to real workers. */

import { deepEqual, equal } from "node:assert/strict";
import { checkDraw } from "../../core/api/validate.ts";
import { HOST } from "../../core/host/host.ts";
import { primesUpTo } from "../../core/jobs/tuples.ts";
import { answer } from "../../core/queries/answer.ts";
import { openStream } from "../../core/queries/choose_sync.ts";
import { succeeds, temporaryFolder } from "../support/cli.ts";
import { asLines, EVERY_THREAD } from "../support/jobs.ts";
import { tuplesBetween } from "../support/reference.ts";

Deno.test("a worker in the middle of a long unit stops once its call is aborted", async () => {
  using folder = temporaryFolder();
  // The worker's unit never ends, and counts its steps where the test can see them. The caller's own unit ends at once.
  const [serve, runWork, script] = ["run/serve.ts", "run/run_work.ts", "host/worker_script.ts"]
    .map((path) => JSON.stringify(new URL(`../../core/${path}`, import.meta.url)));
  const worker = `import { serve } from ${serve};
    const open = (steps) => function* () { for (;; yield 0) Atomics.add(steps, 0, 1); };
    serve({ endless: () => ({ modules: [], open }) });`;
  Deno.writeTextFileSync(
    folder.file("main.js"),
    `import { runWork } from ${runWork};
    import { EMBEDDED_WORKER } from ${script};
    EMBEDDED_WORKER.text = () => ${JSON.stringify(worker)};
    const steps = new Int32Array(new SharedArrayBuffer(4)), stop = new AbortController();
    const work = { name: "endless", modules: [], open: () => function* () {} };
    const context = { signal: stop.signal, policy: { beforeWork: (all) => Promise.all(all) } };
    const sleep = () => new Promise((resolve) => setTimeout(resolve, 100));
    const running = Array.fromAsync(runWork({ work, setup: steps, units: [1, 2], threads: 2 }, context)).catch(() => {});
    while (Atomics.load(steps, 0) === 0) await sleep();
    stop.abort();
    await running;
    // Deno kills a worker that ignores it after about two seconds, so the wait must end before that.
    let waits = 0;
    for (let before = -1; before !== (before = Atomics.load(steps, 0)) && waits < 15; waits++) await sleep();
    console.log(waits < 15 ? "stopped" : "running");
    Deno.exit();`,
  );
  equal(await succeeds(["run", "-A", folder.file("main.js")], { command: [Deno.execPath()] }), "stopped\n");
});

Deno.test("a search and the proofs of its primes together keep to the limit on threads", async () => {
  const { startWorker } = HOST;
  let live = 0, most = 0;
  HOST.startWorker = (...args) => {
    const { send, stop } = startWorker(...args);
    most = Math.max(most, ++live);
    return { send, stop: () => (live--, stop()) };
  };
  using _ = { [Symbol.dispose]: () => HOST.startWorker = startWorker };
  const options = { threads: 3, policy: EVERY_THREAD }, start = 10n ** 40n;
  for (const [patterns, width] of [[[[0]], 2000n], [[[0, 2]], 30000n]]) {
    const query = { command: "list", start, ...primesUpTo(start + width), patterns, format: "text", prove: true };
    const pieces = await Array.fromAsync(openStream(query, options).pieces());
    equal(await new Blob(pieces).text(), asLines(tuplesBetween(start, start + width, { patterns })));
  }
  equal((await answer({ command: "random", ...checkDraw({ bits: 200 }), count: 4, prove: true }, options)).length, 4);
  deepEqual([most, live], [2, 0]);
});
