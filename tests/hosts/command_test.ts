/** The package's command, on Node and on Bun, under the same tests as on Deno. */

import { equal } from "node:assert/strict";
import { join } from "node:path";
import { ROOT } from "../../tools/deno.ts";
import { run, temporaryFolder } from "../support/cli.ts";
import { BUN, CURRENT_NODE, installedProject } from "../support/project.ts";

const project = await installedProject([CURRENT_NODE, BUN]);

const TESTS = [
  ...["cli", "factor_cli", "failures", "pasted"].map((name) => `cli/${name}`),
  ...["formats", "resuming", "shards"].map((name) => `store/${name}`),
  "proving/proving_cli",
  "packaged/unix",
].map((name) => join(ROOT, "tests", `${name}_test.ts`));

const RUNTIMES = { "this machine's Node": undefined, "a current Node": project.node, "Bun": project.bun };

for (const [name, program] of Object.entries(RUNTIMES)) {
  Deno.test(`the command-line tests pass on ${name}`, async () => {
    // The command's first line finds this runtime under the name node.
    using bin = temporaryFolder();
    if (program) Deno.symlinkSync(program(), bin.file("node"));
    const env = {
      CIRCLESIEVE: project.file("node_modules/.bin/circlesieve"),
      PATH: `${bin.path}:${Deno.env.get("PATH")}`,
    };
    const { code, out } = await run(["test", "--allow-all", "--no-check", "--parallel", ...TESTS], {
      command: [Deno.execPath()],
      env,
    });
    equal(code, 0, out.slice(out.indexOf("ERRORS")));
  });
}
