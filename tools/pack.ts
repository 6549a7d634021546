/** `deno task pack [--output FOLDER]`: writes the npm package. */

import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { writeWhole } from "../core/store/atomic_file.ts";
import { ROOT, runTool } from "./deno.ts";
import { MANIFEST, packageFiles } from "./package.ts";
import { tarball } from "./tar.ts";

await runTool(async () => {
  const { output = join(ROOT, "dist") } =
    parseArgs({ args: Deno.args, options: { output: { type: "string" } } }).values;
  const entries = Object.entries(await packageFiles()).map(([name, text]) => ({
    path: `package/${name}`,
    bytes: new TextEncoder().encode(text),
    mode: 0o644,
  }));
  const path = resolve(output, `${MANIFEST.name}-${MANIFEST.version}.tgz`);
  await Deno.mkdir(output, { recursive: true });
  writeWhole(path, [await tarball(entries)], 0o644);
  console.error(`Wrote ${path}`);
});
