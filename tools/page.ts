/** `deno task page [--output FOLDER]`: writes the calculator, as index.html. */

import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { writeWhole } from "../core/foundation/store/atomic_file.ts";
import { ROOT, runTool } from "./deno.ts";
import { pageFile } from "./page_file.ts";

await runTool(async () => {
  const options = { output: { type: "string", default: join(ROOT, "dist", "page") } } as const;
  const { output } = parseArgs({ args: Deno.args, options }).values;
  const path = resolve(output, "index.html");
  await Deno.mkdir(output, { recursive: true });
  writeWhole(path, [await pageFile()], 0o644);
  console.error(`Wrote ${path}`);
});
