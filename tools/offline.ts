/** The executable that needs no downloaded runtime: launcher.sh, then this Deno and the program in an archive. */

import { dirname, join } from "node:path";
import { writeWhole } from "../core/store/atomic_file.ts";
import { bundle, BUNDLED_WORKER } from "./bundle.ts";
import { MAIN, ROOT, RUN_FLAGS, WORKER } from "./deno.ts";
import { type Entry, tarball } from "./tar.ts";

/** Nothing in the caller's folder or on the network may take part in a run. */
const ISOLATION = ["--quiet", "--no-config", "--no-lock", "--no-npm", "--no-remote"];

/** The entry point comes first, and the worker second. */
type Program = Omit<Entry, "mode">[];

/** Two files start a quarter quicker than eighty. */
async function bundled(): Promise<Program | undefined> {
  const main = await bundle(MAIN, ["--minify"]);
  const worker = main && await bundle(WORKER, ["--minify"]);
  const entry = (path: string, text: string): Program[0] => ({ path, bytes: new TextEncoder().encode(text) });
  return main && worker ? [entry("main.js", main), entry(BUNDLED_WORKER, worker)] : undefined;
}

function modulesUnder(folder: string): string[] {
  return [...Deno.readDirSync(join(ROOT, folder))].flatMap(({ name, isDirectory }) =>
    isDirectory ? modulesUnder(`${folder}/${name}`) : name.endsWith(".ts") ? [`${folder}/${name}`] : []
  );
}

function unbundled(): Program {
  console.error("Deno's bundler is not available, so the modules go in one by one, and start-up is a little slower.");
  const paths = new Set([MAIN, WORKER, ...["cli", "core"].flatMap(modulesUnder).sort()]);
  return [...paths].map((path) => ({ path, bytes: Deno.readFileSync(join(ROOT, path)) }));
}

function launcher(id: string, [main, worker]: Program): Uint8Array {
  const fields = { ID: id, MAIN: main.path, WORKER: worker.path, FLAGS: [...ISOLATION, ...RUN_FLAGS].join(" ") };
  const template = Deno.readTextFileSync(new URL("launcher.sh", import.meta.url));
  const text = template.replace(/@(ID|MAIN|WORKER|FLAGS)@/g, (_, name: keyof typeof fields) => fields[name]);
  // Padded to its placeholder's width, the payload's position does not move the payload.
  return new TextEncoder().encode(text.replace("@PAYLOAD@", (slot) => String(text.length + 1).padEnd(slot.length)));
}

export async function writeOffline(output: string): Promise<void> {
  const program = await bundled() ?? unbundled();
  const deno = { path: "deno", bytes: await Deno.readFile(Deno.execPath()), mode: 0o700 };
  const payload = await tarball([deno, ...program.map((file) => ({ ...file, mode: 0o600 }))]);
  const id = new Uint8Array(await crypto.subtle.digest("SHA-256", payload)).toHex().slice(0, 32);
  await Deno.mkdir(dirname(output), { recursive: true });
  writeWhole(output, [launcher(id, program), payload], 0o755);
}
