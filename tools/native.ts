/** The executable that `deno compile` makes. */

import { basename, dirname, join } from "node:path";
import { MAIN, PERMISSIONS, runDeno, WORKER } from "./deno.ts";

/** A worker is not part of the module graph, so it must be named. */
export const COMPILE_FLAGS: string[] = ["--no-npm", ...PERMISSIONS, "--include", WORKER];

/** Returns false if Deno could not download its runtime, and throws on any other failure. */
export async function writeNative(output: string, target: string | undefined): Promise<boolean> {
  // Deno overwrites no file but its own kind, and the offline form may be in its way.
  await Deno.mkdir(dirname(output), { recursive: true });
  const folder = await Deno.makeTempDir({ dir: dirname(output) });
  const draft = join(folder, basename(output));
  try {
    const args = ["compile", ...COMPILE_FLAGS, "--output", draft];
    const { success, log } = await runDeno([...args, ...target ? ["--target", target] : [], MAIN]);
    if (!success && /^Download .*denort[^]*Setting up base binary/m.test(log)) return false;
    console.error(log.trimEnd());
    if (!success) throw new Error("deno compile failed");
    await Deno.rename(draft, output);
    return true;
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}
