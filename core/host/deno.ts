/** Deno as a host. It uses only the permissions that the program already has, so it never prompts. */

import { withinCgroup } from "./cgroup.ts";
import type { Host } from "./contract.ts";
import { turnEventLoop } from "./node.ts";
import { granted, grantedAll } from "./permissions.ts";
import { joinWebParent } from "./web.ts";

/** This many pauses do without Deno's timers, which take 10 ms to load and save 0.1 ms in each pause. */
const EARLY_PAUSES = 128;
/**
 * The turns of the event loop in one pause, once a worker exists. A busy Deno collects other threads' messages only
 * once in this many turns, and an idle worker would wait for that.
 */
const TURNS_WITH_WORKERS = 32;
let pauses = 0;
let turns: number | undefined;

/** Notes that a worker exists, whose messages each pause must let through. */
export function expectMessages(): void {
  turns = TURNS_WITH_WORKERS;
}

export const DENO: Host = {
  name: "Deno",
  sharesMemory: true,
  sharesOutput: true,
  // Workers cannot help with this: Deno 2.9 makes a worker's worker wait a second for a debugger.
  workerNs: { held: 17e6, later: 12e6 },
  capacity() {
    const memory = granted({ name: "sys", kind: "systemMemoryInfo" }) ? Deno.systemMemoryInfo().total : Infinity;
    const whole = { cores: navigator.hardwareConcurrency, memory };
    return Deno.build.os === "linux" && grantedAll() ? withinCgroup(whole, Deno.readTextFileSync) : whole;
  },
  joinParent: joinWebParent,
  async pause() {
    // Any operation that runs off the thread gives the event loop a turn, and an empty digest is the cheapest.
    pauses++;
    if (pauses <= EARLY_PAUSES) await crypto.subtle.digest("SHA-1", new Uint8Array(0));
    else await turnEventLoop(turns);
  },
};
