/** The executable that the benchmark times. It is built afresh, so that it is always that of this source. */

import { join } from "node:path";
import { writeOffline } from "../tools/offline.ts";
import { denoScript, type Program } from "./process.ts";

let built: string | undefined;

/** Builds the offline form in a temporary folder. Windows has no such form, and runs the source in its place. */
export async function buildExecutable(): Promise<void> {
  if (Deno.build.os === "windows") return;
  const folder = Deno.makeTempDirSync();
  addEventListener("unload", () => Deno.removeSync(folder, { recursive: true }));
  built = join(folder, "circlesieve");
  await writeOffline(built);
}

export function fromSource(line: string, answer?: string): Program {
  return { argv: denoScript("../../main.ts", line.split(" ")), answer };
}

export function executable(line: string, answer?: string): Program {
  return built ? { argv: [built, ...line.split(" ")], answer } : fromSource(line, answer);
}
