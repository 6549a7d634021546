/** The files of the npm package. */

import { join } from "node:path";
import config from "../deno.json" with { type: "json" };
import { bundle, BUNDLED_WORKER } from "./bundle.ts";
import { declarations } from "./declarations.ts";
import { ROOT, WORKER } from "./deno.ts";

export const MANIFEST = {
  name: "circlesieve",
  version: config.version,
  description: "Exact primes at native speed, on hand-written WebAssembly",
  keywords: ["primes", "sieve", "number-theory", "webassembly"],
  author: "The circlesieve authors",
  license: config.license,
  type: "module",
  types: "./index.d.ts",
  exports: {
    ".": { types: "./index.d.ts", default: "./index.js" },
    "./worker": `./${BUNDLED_WORKER}`,
    "./package.json": "./package.json",
  },
  sideEffects: [`./${BUNDLED_WORKER}`],
  // The first with process.getBuiltinModule.
  engines: { node: "^20.16.0 || >=22.3.0" },
};

/** Each file's text by its name. The worker imports nothing, so it can be copied beside any bundle. */
export async function packageFiles(): Promise<Record<string, string>> {
  const library = await bundle("core/mod.ts");
  const worker = await bundle(WORKER);
  if (!library || !worker) throw new Error("deno bundle failed: it must be able to fetch its bundler once");
  const read = (path: string): string => Deno.readTextFileSync(join(ROOT, path));
  const renamed = (text: string): string => text.replaceAll(`from "${config.name}"`, `from "${MANIFEST.name}"`);
  return {
    "package.json": JSON.stringify(MANIFEST, null, 2) + "\n",
    "index.js": library,
    "index.d.ts": renamed(declarations()),
    [BUNDLED_WORKER]: worker,
    "example.html": read("example/example.html"),
    "README.md": renamed(read("docs/library.md")).replace(/\[([^\]]*)\]\((?!https:|#)[^)]*\)/g, "$1"),
    "LICENSE": read("LICENSE"),
  };
}
