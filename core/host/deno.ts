/** Deno, where each thing is done only if it is already permitted. */

import { withinCgroup } from "./cgroup.ts";
import type { Host } from "./host.ts";
import { turnEventLoop, workerUrl } from "./node.ts";
import { granted, grantedAll, importPermission } from "./permissions.ts";
import { joinWebParent, startWebWorker } from "./web.ts";

const EARLY_PAUSES = 16;
/** While its event loop is busy, Deno hears from other threads once in so many turns, and an idle worker waits for that. */
const TURNS_WITH_WORKERS = 32;
let pauses = 0;
let turns: number | undefined;

export const DENO: Host = {
  name: "Deno",
  capacity() {
    const memory = granted({ name: "sys", kind: "systemMemoryInfo" }) ? Deno.systemMemoryInfo().total : Infinity;
    const whole = { cores: navigator.hardwareConcurrency, memory };
    return Deno.build.os === "linux" && grantedAll() ? withinCgroup(whole, Deno.readTextFileSync) : whole;
  },
  // A worker loads with the program's permissions, and Deno prints its failure to load even if that is handled.
  canStartWorkers() {
    const url = workerUrl();
    const { standalone } = Deno.build;
    try {
      if (url.protocol !== "file:") return standalone || granted(importPermission(url));
      return (standalone || granted({ name: "read", path: url })) && Deno.statSync(url).isFile;
    } catch {
      return false;
    }
  },
  startWorker(receive, fail) {
    turns = TURNS_WITH_WORKERS;
    return startWebWorker(receive, fail);
  },
  joinParent: joinWebParent,
  // Deno's timers take 15 ms to load, which a short job would feel. Any operation off the thread gives a turn too.
  pause: async () =>
    void await (pauses++ < EARLY_PAUSES ? crypto.subtle.digest("SHA-1", new Uint8Array(0)) : turnEventLoop(turns)),
};
