/** Node and Bun as hosts. Built-in modules are fetched at run time, so that a bundler for browsers never meets them. */

import { withinCgroup } from "./cgroup.ts";
import type { Host } from "./contract.ts";
import { EMBEDDED_WORKER, workerUrl } from "./worker_script.ts";

declare function setImmediate(callback: () => void): unknown;

/** A signal or a message may take several turns of the event loop to arrive. */
const TURNS = 8;

/** Runs turns of the event loop. A zero timeout would sleep, and a posted message would starve timers and signals. */
export async function turnEventLoop(turns: number = TURNS): Promise<void> {
  for (let turn = 0; turn < turns; turn++) await new Promise<void>((resolve) => setImmediate(resolve));
}

export const NODE: Host = {
  name: "Node",
  sharesMemory: true,
  workerNs: { held: 1e6, later: 35e6 },
  capacity() {
    const os = globalThis.process.getBuiltinModule("node:os");
    const fs = globalThis.process.getBuiltinModule("node:fs");
    return withinCgroup(
      { cores: os.availableParallelism(), memory: os.totalmem() },
      (path) => fs.readFileSync(path, "utf8"),
    );
  },
  canStartWorkers: () => true,
  startWorker(receive, fail) {
    const { Worker } = globalThis.process.getBuiltinModule("node:worker_threads");
    // The program's own flags, such as --input-type or --import, must not reach the worker.
    const text = EMBEDDED_WORKER.text?.();
    const worker = new Worker(text ?? workerUrl(), { eval: text !== undefined, execArgv: [] });
    worker.on("message", receive);
    worker.on("messageerror", () => fail("its message could not be read"));
    worker.on("error", (error: Error) => fail(error.message));
    worker.on("exit", () => fail("it ended"));
    return { send: (message, transfer) => worker.postMessage(message, transfer), stop: () => void worker.terminate() };
  },
  joinParent(receive) {
    const port = globalThis.process.getBuiltinModule("node:worker_threads").parentPort!;
    port.on("message", receive);
    return (message, transfer) => port.postMessage(message, transfer);
  },
  pause: turnEventLoop,
};
