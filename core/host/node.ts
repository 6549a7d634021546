/** Node and Bun as hosts. Built-in modules are fetched at run time, so that a bundler for browsers never meets them. */

import { withinCgroup } from "./cgroup.ts";
import type { Host } from "./contract.ts";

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
  joinParent(receive) {
    const port = globalThis.process.getBuiltinModule("node:worker_threads").parentPort!;
    port.on("message", receive);
    return (message, transfer) => port.postMessage(message, transfer);
  },
  pause: turnEventLoop,
};
