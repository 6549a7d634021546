/** Joins an entry point and its modules into one file of JavaScript. */

import { basename, join } from "node:path";
import { runDeno, WORKER } from "./deno.ts";

const TIMEOUT_MS = 20_000;

/** The name under which a bundle looks for its worker, beside itself. */
export const BUNDLED_WORKER: string = basename(WORKER).replace(/\.ts$/, ".js");

/** A script that looks for that worker. */
export function withBundledWorker(script: string): string {
  return script.replaceAll(`"./${basename(WORKER)}"`, `"./${BUNDLED_WORKER}"`);
}

/**
 * The bundle's text, or undefined if bundling fails. Deno fetches its bundler on first use, so it can fail for want of
 * a network.
 */
export async function bundle(entry: string, flags: string[] = []): Promise<string | undefined> {
  const folder = await Deno.makeTempDir();
  const output = join(folder, "bundle.js");
  try {
    const { success } = await runDeno(["bundle", ...flags, "-o", output, entry], AbortSignal.timeout(TIMEOUT_MS));
    if (!success) return undefined;
    const script = withBundledWorker(await Deno.readTextFile(output));
    // A script that names itself as a worker is built twice by Vite.
    return entry === WORKER ? script.replaceAll(`"./${BUNDLED_WORKER}"`, "self.location.href") : script;
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}

export async function requiredBundle(entry: string, flags?: string[]): Promise<string> {
  const script = await bundle(entry, flags);
  if (!script) throw new Error(`deno bundle failed on ${entry}: it must be able to fetch its bundler once`);
  return script;
}
