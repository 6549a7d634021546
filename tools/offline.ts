/** The executable that needs no downloaded runtime: launcher.sh, then this Deno and the program in an archive. */

import { createHash } from "node:crypto";
import { dirname } from "node:path";
import { writeWhole } from "../core/foundation/store/atomic_file.ts";
import { RUN_FLAGS } from "./deno.ts";
import { bundledPrograms, isEager, type Programs, unbundledPrograms } from "./programs.ts";
import { tarball } from "./tar.ts";

/** The flags of `deno run`. Nothing in the caller's folder or on the network may take part in a run. */
export const OFFLINE_FLAGS: string[] = ["--quiet", "--no-config", "--no-lock", "--no-npm", "--no-remote", ...RUN_FLAGS];

/**
 * Makes V8 compile every function of a script as it loads. The young heap starts with room for that bytecode and for
 * the planner's garbage, which saves a short job its collections.
 */
export const EAGER_FLAG = "--v8-flags=--no-lazy,--min-semi-space-size=2";

function launcher(id: string, { files, entries }: Programs, flags: string[]): Uint8Array {
  const cases = entries.map(({ pattern, path }) =>
    `${pattern}) main=${path} eager=${isEager(path) ? EAGER_FLAG : ""} ;;`
  );
  const fields = {
    ID: id,
    FILES: files.map(({ path }) => path).join(" "),
    ENTRIES: cases.join("\n  "),
    FLAGS: flags.join(" "),
  };
  const template = Deno.readTextFileSync(new URL("launcher.sh", import.meta.url));
  const text = template.replace(/@(ID|FILES|ENTRIES|FLAGS)@/g, (_, name: keyof typeof fields) => fields[name]);
  // Padded to its placeholder's width, the payload's position does not move the payload.
  return new TextEncoder().encode(text.replace("@PAYLOAD@", (slot) => String(text.length + 1).padEnd(slot.length)));
}

/** Any `extraFlags` go to `deno run`, as shell words. */
export async function writeOffline(output: string, extraFlags: string[] = []): Promise<void> {
  const bundled = await bundledPrograms();
  if (!bundled) {
    console.error("Deno's bundler is not available, so the modules go in one by one, and start-up is a little slower.");
  }
  const programs = bundled ?? unbundledPrograms();
  const deno = { path: "deno", bytes: await Deno.readFile(Deno.execPath()), mode: 0o700 };
  const payload = await tarball([deno, ...programs.files.map((file) => ({ ...file, mode: 0o600 }))]);
  const id = createHash("sha256").update(payload).digest("hex").slice(0, 32);
  await Deno.mkdir(dirname(output), { recursive: true });
  writeWhole(output, [launcher(id, programs, [...OFFLINE_FLAGS, ...extraFlags]), payload], 0o755);
}
