/**
 * `deno task pack [--output FOLDER]`: writes the npm package as a tarball. With `--in-place` its files are built beside
 * package.json instead, which is what npm asks for when it installs from git.
 */

import { dirname, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { writeWhole } from "../core/foundation/store/atomic_file.ts";
import { ROOT, runTool } from "./deno.ts";
import { builtFiles, packageEntries, TARBALL_NAME } from "./package.ts";
import { tarball } from "./tar.ts";

await runTool(async () => {
  const options = { output: { type: "string", default: join(ROOT, "dist") }, "in-place": { type: "boolean" } } as const;
  const { output, "in-place": isInPlace } = parseArgs({ args: Deno.args, options }).values;
  if (isInPlace) {
    for (const [name, text] of Object.entries(await builtFiles())) {
      Deno.mkdirSync(dirname(join(ROOT, name)), { recursive: true });
      writeWhole(join(ROOT, name), [text], 0o644);
    }
    return;
  }
  const path = resolve(output, TARBALL_NAME);
  await Deno.mkdir(output, { recursive: true });
  writeWhole(path, [await tarball(await packageEntries())], 0o644);
  console.error(`Wrote ${path}`);
});
