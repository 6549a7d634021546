/** Each script is tried in its own shell, where that is installed. */

import { deepEqual, equal, ok } from "node:assert/strict";
import { loadCommands } from "../../cli/commands/commands.ts";
import { run, succeeds } from "../support/cli.ts";
import { judge } from "../support/peers.ts";

const ASK = {
  bash: (line) =>
    `COMP_WORDS=(${line}); COMP_CWORD=$((\${#COMP_WORDS[@]} - 1)); _circlesieve; printf '%s\\n' "\${COMPREPLY[@]}"`,
  fish: (line) => `complete -C '${line}' | string replace -r '\\t.*' ''`,
};

for (const [shell, ask] of Object.entries(ASK)) {
  Deno.test(
    `${shell} completes commands, their own options, and values`,
    await judge([shell]),
    async () => {
      const script = await succeeds(["completions", shell]);
      const cases = {
        "g": ["gaps", "goldbach"],
        "gaps --m": ["--memory", "--method", "--min"],
        "count --m": ["--memory", "--method", "--mod"],
        "list --format u": ["u64"],
        "completions z": ["zsh"],
      };
      for (const [typed, expected] of Object.entries(cases)) {
        const { out } = await run(["-c", `${script}\n${ask(`circlesieve ${typed}`)}`], { command: [shell] });
        deepEqual(out.trim().split("\n").sort(), expected);
      }
    },
  );
}

Deno.test("zsh is handed each command's options", await judge(["zsh"]), async () => {
  const stubs = `compdef() { :; }; _arguments() { printf '%s\\n' "$@"; }`, script = await succeeds("completions zsh");
  for (const [name, { options }] of Object.entries(await loadCommands())) {
    const ask = `words=(circlesieve ${name} -); CURRENT=3; _circlesieve`;
    const { out, err } = await run(["-fc", `${stubs}\n${script}\n${ask}`], { command: ["zsh"] });
    equal(err, "");
    for (const option of options) ok(out.includes(`\n--${option}[`));
  }
});
