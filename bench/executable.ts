/** The executable that the benchmark times. It is built afresh, so that it is always that of this source. */

import { join } from "node:path";
import { writeOffline } from "../tools/offline.ts";
import type { Program } from "./process.ts";
import { BASELINE, circlesieve, type Count } from "./programs.ts";

let built: string | undefined;

/** Builds the offline form in a temporary folder. Windows has no such form, and runs the source in its place. */
export async function buildExecutable(): Promise<void> {
  if (Deno.build.os === "windows") return;
  const folder = Deno.makeTempDirSync();
  addEventListener("unload", () => Deno.removeSync(folder, { recursive: true }));
  built = join(folder, "circlesieve");
  await writeOffline(built);
}

export function executable(line: string, answer?: string): Program {
  return built ? { argv: [built, ...line.split(" ")], answer } : circlesieve(line, answer);
}

/** The executable in the baseline's dist/, or none if there is no baseline. */
export function baselineExecutable(line: string, answer: string): Program[] {
  return BASELINE ? [{ argv: [join(BASELINE, "dist", "circlesieve"), ...line.split(" ")], answer }] : [];
}

/** The command line that sieves a count. */
export function sievingLine({ start, length, threads = 1 }: Count, method: "sieve" | "circles" = "sieve"): string {
  return `count ${start} -d ${length} -t ${threads} --method ${method}`;
}
