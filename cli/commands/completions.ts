/** `circlesieve completions`: prints a script that completes the command line in a shell. */

import { InputError } from "../../core/errors.ts";
import { quote } from "../../core/surface/queries/validate.ts";
import { type CommandTable, GLOBAL_OPTIONS } from "../input/options.ts";
import { SCRIPTS } from "../output/completion_scripts.ts";
import type { Command, CommandContext } from "./common/context.ts";

async function run(context: CommandContext, loadCommands: () => Promise<CommandTable>): Promise<number | void> {
  const [shell] = context.inputs.operands(1, 1);
  const script = SCRIPTS.get(shell);
  if (!script) throw new InputError(`shell ${quote(shell)} is unknown: give one of ${[...SCRIPTS.keys()].join(", ")}`);
  await context.finish(await context.open(), script(await loadCommands()));
}

/** The command, given the way to load all the commands that it describes. */
export function completionsCommand(loadCommands: () => Promise<CommandTable>): Command {
  return {
    operands: "bash|zsh|fish",
    completes: ["bash", "zsh", "fish"],
    summary: "print a completion script for a shell",
    details: "Source it, or save it where the shell looks for completions.",
    options: ["output", ...GLOBAL_OPTIONS],
    examples: ["bash", "fish -o circlesieve.fish"],
    run: (context) => run(context, loadCommands),
  };
}
