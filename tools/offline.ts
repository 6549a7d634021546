/** The executable that needs no downloaded runtime: launcher.sh, then this Deno and the program in an archive. */

import { createHash } from "node:crypto";
import { dirname } from "node:path";
import { writeWhole } from "../core/foundation/store/atomic_file.ts";
import { bundle, BUNDLED_WORKER } from "./bundle.ts";
import { MAIN, modulesUnder, readProjectFile, RUN_FLAGS, WORKER } from "./deno.ts";
import { tarball } from "./tar.ts";

/** The flags of `deno run`. Nothing in the caller's folder or on the network may take part in a run. */
export const OFFLINE_FLAGS: string[] = ["--quiet", "--no-config", "--no-lock", "--no-npm", "--no-remote", ...RUN_FLAGS];

/**
 * One character beyond ASCII doubles the size of a script in V8, which adds 5 ms to its start. The bundler leaves them
 * only in regular expressions and their raw source, where an escape means the same.
 */
function toAscii(script: string): string {
  return script.replace(/[^\t-~]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** The text of each script, by its path. The first is the entry point. */
async function scripts(): Promise<Record<string, string>> {
  const main = await bundle(MAIN, ["--minify"]);
  const worker = main && await bundle(WORKER, ["--minify"]);
  if (main && worker) return { "main.js": toAscii(main), [BUNDLED_WORKER]: toAscii(worker) };
  console.error("Deno's bundler is not available, so the modules go in one by one, and start-up is a little slower.");
  const paths = [MAIN, ...modulesUnder("cli"), ...modulesUnder("core")];
  return Object.fromEntries(paths.map((path) => [path, readProjectFile(path)]));
}

function launcher(id: string, paths: string[], flags: string[]): Uint8Array {
  const fields = { ID: id, FILES: paths.join(" "), MAIN: paths[0], FLAGS: flags.join(" ") };
  const template = Deno.readTextFileSync(new URL("launcher.sh", import.meta.url));
  const text = template.replace(/@(ID|FILES|MAIN|FLAGS)@/g, (_, name: keyof typeof fields) => fields[name]);
  // Padded to its placeholder's width, the payload's position does not move the payload.
  return new TextEncoder().encode(text.replace("@PAYLOAD@", (slot) => String(text.length + 1).padEnd(slot.length)));
}

/** Any `extraFlags` go to `deno run`, as shell words. */
export async function writeOffline(output: string, extraFlags: string[] = []): Promise<void> {
  const texts = await scripts();
  const files = Object.entries(texts).map(([path, text]) => ({
    path,
    bytes: new TextEncoder().encode(text),
    mode: 0o600,
  }));
  const deno = { path: "deno", bytes: await Deno.readFile(Deno.execPath()), mode: 0o700 };
  const payload = await tarball([deno, ...files]);
  const id = createHash("sha256").update(payload).digest("hex").slice(0, 32);
  await Deno.mkdir(dirname(output), { recursive: true });
  writeWhole(output, [launcher(id, Object.keys(texts), [...OFFLINE_FLAGS, ...extraFlags]), payload], 0o755);
}
