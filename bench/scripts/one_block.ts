/** `one_block.ts START STOP OVERRIDES PROFILE`: counts one block on one thread. Prints the count, or a Profile. */

import { openBlocks, runPart } from "../../core/engines/intervals/task.ts";
import { COUNT } from "../../core/engines/jobs/count.ts";
import { primesUpTo } from "../../core/engines/jobs/tuples.ts";
import { type Kernels, SieveMachine } from "../../core/foundation/sieve/kernels.ts";
import type { Plan } from "../../core/foundation/sieve/plan/request.ts";
import { MAX_MACHINE_BYTES } from "../../core/foundation/wasm/machine.ts";

export interface Profile {
  count: string;
  /** Seconds for finding the base and its offsets, with all TypeScript; and for marking and counting. */
  setUp: number;
  sieving: number;
  /** Seconds by group of kernels. */
  groups: Record<string, number>;
  bytes: number;
  plan: Plan;
}

/** The kernels that do the sieving proper, by the start of their names. The rest are set-up. */
const SIEVING: Record<string, string> = {
  applyMasks: "masks",
  stripes: "stripes",
  orInto: "stripes",
  strides: "g_k",
  turnCircles: "circles",
  turnRunners: "runners",
  markSingleHits: "runners",
  emptyBin: "runners",
  countClear: "count",
};
const SET_UP: Record<string, string> = {
  fillBuckets: "fill",
  packRun: "base",
  takePrimes: "base",
  gather: "base",
};
const SEGMENT_GROUPS = ["masks", "stripes", "g_k", "circles"];

/** Times every kernel, and returns a function that gives the groups. */
function instrument(machine: SieveMachine): () => Record<string, number> {
  // The sieves of the base use the same kernels. They are told apart by their masks, which lie above the block's.
  const byMasks = new Map<number, Record<string, number>>([[Infinity, {}]]);
  let current = byMasks.get(Infinity)!;
  const timed = Object.entries(machine.kernels).map(([name, kernel]) => {
    const stem = name.replace(/\d+$/, "");
    const group = SIEVING[stem] ?? SET_UP[stem] ?? "offsets";
    return [name, (...args: number[]): unknown => {
      if (stem === "applyMasks") {
        current = byMasks.get(args[0]) ?? {};
        byMasks.set(args[0], current);
      }
      const begun = performance.now();
      const result = kernel(...args);
      current[group] = (current[group] ?? 0) + (performance.now() - begun) / 1000;
      return result;
    }];
  });
  machine.kernels = Object.fromEntries(timed) as Kernels;
  return () => {
    const groups: Record<string, number> = {};
    const own = Math.min(...byMasks.keys());
    for (const [masks, seconds] of byMasks) {
      for (const group in seconds) {
        const name = masks !== own && SEGMENT_GROUPS.includes(group) ? "base" : group;
        groups[name] = (groups[name] ?? 0) + seconds[group];
      }
    }
    return groups;
  };
}

const [start, stop] = Deno.args.slice(0, 2).map(BigInt);
const overrides = JSON.parse(Deno.args[2]);
const begun = performance.now();
const machine = new SieveMachine(overrides.logSegment);
const report = Deno.args[3] === "true" ? instrument(machine) : undefined;
const task = { job: COUNT, spec: primesUpTo(stop), overrides, memory: MAX_MACHINE_BYTES };
const piece = [...runPart(machine, task, { start, stop })].find((step) => typeof step !== "number")!;
const count = String(new Float64Array(piece.buffer)[0]);
const seconds = (performance.now() - begun) / 1000;
if (report) {
  const groups = report();
  const sum = (names: Iterable<string>): number => [...names].reduce((a, b) => a + (groups[b] ?? 0), 0);
  const sieving = sum(new Set(Object.values(SIEVING)));
  groups.other = seconds - sum(Object.keys(groups));
  const profile: Profile = {
    count,
    setUp: seconds - sieving,
    sieving,
    groups,
    bytes: machine.peakBytes,
    plan: openBlocks(task, { start, stop })[0].plan,
  };
  console.log(JSON.stringify(profile));
} else {
  console.log(count);
}
