/**
 * `deno task timeline ARGUMENTS...`: shows where one command's time goes, from the start of the executable to its exit.
 * It builds the offline form with a probe in it, which adds about 2 ms. Each row is a median.
 */

import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { runTool } from "../tools/deno.ts";
import { OFFLINE_FLAGS, writeOffline } from "../tools/offline.ts";
import { median } from "./process.ts";
import { figure, startTable } from "./report.ts";
import type { Milestone, Trace } from "./scripts/timeline_probe.ts";

const ROUNDS = 21;
const PROBE = ["--preload", fileURLToPath(new URL("scripts/timeline_probe.ts", import.meta.url))];

function now(): number {
  return performance.timeOrigin + performance.now();
}

/** Runs a command. The trace's times count from its start, and end with its exit. */
function trace([command, ...args]: string[], env?: Record<string, string>): Trace {
  const begun = now();
  const { stderr } = new Deno.Command(command, { args, env, clearEnv: env !== undefined, stdin: "null" }).outputSync();
  const ended = now();
  const said = new TextDecoder().decode(stderr);
  const last = said.split("\n").at(-1)!;
  if (!last.startsWith("{")) throw new Error(`the command left no trace: ${said}`);
  const found: Trace = JSON.parse(last);
  const milestones = found.milestones.toSorted((a, b) => a.at - b.at);
  milestones.push({ ...milestones.at(-1)!, label: "ending the process", owner: "runtime", at: ended });
  return { ...found, milestones: milestones.map((milestone) => ({ ...milestone, at: milestone.at - begun })) };
}

/** The launcher's time is how much sooner Deno is up when it is started directly. */
function printTimeline(runs: Milestone[][], direct: Milestone[][]): void {
  const print = startTable(`circlesieve ${Deno.args.join(" ")}, in milliseconds`, [
    ["Stretch", 34],
    ["Whose", 7],
    ["Ends at", 7],
    ["Takes", 6],
    ["In kernels", 10],
  ]);
  const launcher = median(runs.map(([started], round) => started.at - direct[round][0].at));
  print(["the launcher", "ours", figure(launcher, 1), figure(launcher, 1), "-"]);
  // Where threads race, the milestones may differ from run to run. Only runs with the commonest order are used.
  const orders = Map.groupBy(runs, (run) => run.map(({ label }) => label).join());
  const [usual] = [...orders.values()].sort((a, b) => b.length - a.length);
  usual[0].forEach(({ label, owner }, i) => {
    const ends = median(usual.map((run) => run[i].at));
    const takes = median(usual.map((run) => run[i].at - (run[i - 1]?.at ?? launcher)));
    const inKernels = median(usual.map((run) => run[i].inKernels - (run[i - 1]?.inKernels ?? 0)));
    print([label, owner, figure(ends, 1), figure(takes, 1), figure(inKernels || undefined, 1)]);
  });
}

await runTool(async () => {
  const folder = Deno.makeTempDirSync();
  try {
    const executable = join(folder, "circlesieve");
    await writeOffline(executable, PROBE);
    const launched = (): Trace => trace([executable, ...Deno.args], { XDG_CACHE_HOME: folder });
    const { argv: [deno, main], env } = launched();
    const runs: Milestone[][] = [];
    const direct: Milestone[][] = [];
    for (let round = 0; round < ROUNDS; round++) {
      runs.push(launched().milestones);
      direct.push(trace([deno, "run", ...OFFLINE_FLAGS, ...PROBE, main, ...Deno.args], env).milestones);
    }
    printTimeline(runs, direct);
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
});
