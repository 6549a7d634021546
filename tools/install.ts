/** `deno task install`: puts an executable that needs neither Deno nor this folder where Deno installs commands. */

import { basename, delimiter, join, resolve } from "node:path";
import { runTool } from "./deno.ts";
import { writeNative } from "./native.ts";
import { writeOffline } from "./offline.ts";

await runTool(async () => {
  const windows = Deno.build.os === "windows";
  const home = Deno.env.get(windows ? "USERPROFILE" : "HOME");
  const root = Deno.env.get("DENO_INSTALL_ROOT") || (home && join(home, ".deno"));
  if (!root) throw new Error("there is no home folder: set DENO_INSTALL_ROOT");
  const folder = resolve(root, basename(root) === "bin" ? "" : "bin");
  const output = join(folder, windows ? "circlesieve.exe" : "circlesieve");

  if (!windows) await writeOffline(output);
  else if (!await writeNative(output, undefined)) throw new Error("Deno could not download its runtime");
  console.error(`Installed ${output}`);
  const onPath = Deno.env.get("PATH")?.split(delimiter).some((entry) => resolve(entry) === folder);
  if (!onPath) console.error(`Add ${folder} to PATH to run it by name.`);
});
