/** The files of the npm package, which package.json lists. */

import { join } from "node:path";
import manifest from "../package.json" with { type: "json" };
import config from "../deno.json" with { type: "json" };

import { BUNDLED_WORKER, requiredBundle } from "./bundle.ts";
import { declarations } from "./declarations.ts";
import { MAIN, ROOT, WORKER } from "./deno.ts";
import { moduleFiles } from "./modules.ts";
import { pageFile } from "./page_file.ts";
import type { Entry } from "./tar.ts";

export const TARBALL_NAME = `${manifest.name}-${manifest.version}.tgz`;

/** Each file that is built, by its name. The worker imports nothing, so it can be copied beside any bundle. */
export async function builtFiles(): Promise<Record<string, string>> {
  const worker = JSON.stringify(await requiredBundle(WORKER, ["--minify", "--format", "iife"]));
  const forNode = async (format: string): Promise<string> =>
    (await requiredBundle("tools/node_entry.ts", ["--format", format])).replace('"@WORKER@"', () => worker);
  const types = declarations().replaceAll(`from "${config.name}"`, `from "${manifest.name}"`);
  return {
    "index.js": await requiredBundle("core/mod.ts"),
    "index.d.ts": types,
    "index.cjs": await forNode("cjs"),
    "index.d.cts": types,
    "node.js": await forNode("esm"),
    [BUNDLED_WORKER]: await requiredBundle(WORKER),
    [BUNDLED_WORKER.replace(".js", ".d.ts")]:
      "/** The script of the library's workers. It exports nothing. */\nexport {};\n",
    "command.js": `#!/usr/bin/env node\n${await requiredBundle(MAIN, ["--minify"])}`,
    "example.html": await pageFile(),
    ...moduleFiles(),
  };
}

/** The whole package. Only an install from git needs the manifest's script, which builds the files. */
export async function packageEntries(): Promise<Entry[]> {
  const built = {
    ...await builtFiles(),
    "package.json": `${JSON.stringify({ ...manifest, scripts: undefined }, null, 2)}\n`,
  };
  const docs = Array.from(Deno.readDirSync(join(ROOT, "docs")), ({ name }) => `docs/${name}`).sort();
  return [
    ...Object.entries(built).map(([path, text]) => ({ path, bytes: new TextEncoder().encode(text) })),
    ...["README.md", "LICENSE", ...docs].map((path) => ({ path, bytes: Deno.readFileSync(join(ROOT, path)) })),
  ].map(({ path, bytes }) => ({
    path: `package/${path}`,
    bytes,
    mode: path === manifest.bin.circlesieve ? 0o755 : 0o644,
  }));
}
