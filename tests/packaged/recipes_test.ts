/** Runs every command of docs/recipes.md in a shell, and compares its output with the page's. */

import { equal, ok } from "node:assert/strict";
import { join } from "node:path";
import { ROOT } from "../../tools/deno.ts";
import { COMMAND, succeeds, temporaryFolder } from "../support/cli.ts";
import { gp, judge } from "../support/peers.ts";

/** The outside programs of the recipes, by the text that calls each. */
const JUDGES = { "| gp": gp, python3: await judge(["python3"]), openssl: await judge(["openssl", "dgst"]) };

const SCRIPTS = {
  circlesieve: `exec ${COMMAND.map((token) => `'${token}'`).join(" ")} "$@"`,
  // This stands in for Slurm, and runs the tasks in turn. .ci/cluster has the real one.
  sbatch: `while case $1 in --array=1-*) last=\${1#*1-} ;; --*) ;; *) false ;; esac; do shift; done
    for task in $(seq "$last"); do SLURM_ARRAY_TASK_ID=$task sh "$@"; done`,
};

/** A command starts with "$ ", and goes on in lines that start with "> ". The lines after those are its output. */
function stepsOf(recipe) {
  return Array.from(
    recipe.matchAll(/^\$ (.*\n(?:> .*\n)*)((?:(?!\$ |```).*\n)*)/gm),
    ([, command, output]) => [command.replace(/^> /gm, ""), output],
  );
}

const RECIPES = Deno.readTextFileSync(join(ROOT, "docs", "recipes.md")).split("\n## ").slice(1);

// `deno test --doc` runs the recipes in TypeScript.
for (const recipe of RECIPES.filter((recipe) => !recipe.includes("```ts"))) {
  const ignore = Object.entries(JUDGES).some(([call, { ignore }]) => ignore && recipe.includes(call));
  Deno.test(`the recipe prints what it shows: ${recipe.split("\n")[0]}`, { ignore }, async () => {
    using folder = temporaryFolder();
    for (const [name, text] of Object.entries(SCRIPTS)) {
      Deno.writeTextFileSync(folder.file(name), `#!/bin/sh\n${text}\n`, { mode: 0o755 });
    }
    Deno.symlinkSync(join(ROOT, "cluster"), folder.file("cluster"));
    const options = { command: ["/bin/sh"], cwd: folder.path, env: { PATH: `${folder.path}:${Deno.env.get("PATH")}` } };
    const steps = stepsOf(recipe);
    ok(steps.some(([, output]) => output !== ""));
    for (const [command, output] of steps) equal(await succeeds(["-c", command], options), output, command);
  });
}
