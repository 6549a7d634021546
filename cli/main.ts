/** Runs a command line, and turns every way in which it can end into an exit code. */

import { InputError, MismatchError, TimeLimitError } from "../core/errors.ts";
import { COMMANDS, loadCommands } from "./commands/commands.ts";
import { type Command, CommandContext } from "./commands/common/context.ts";
import { type Invocation, parseArguments } from "./input/arguments.ts";
import { Inputs } from "./input/inputs.ts";
import { Output, ReaderGone } from "./output/output.ts";
import type { System } from "./process/contract.ts";
import { EXIT } from "./process/exit_codes.ts";
import { handleSignals } from "./process/signals.ts";
import { writeError } from "./process/streams.ts";

export const VERSION = "0.1.0";

/** The text of --help or --version. */
async function describeSelf({ name, command, options }: Invocation): Promise<string> {
  if (!options.has("help")) return `circlesieve ${VERSION}\n`;
  const { commandHelp, generalHelp } = await import("./output/help.ts");
  return command ? commandHelp(name!, command) : generalHelp(await loadCommands());
}

async function runCommand(invocation: Invocation<Command>, system: System): Promise<number> {
  const { command, options } = invocation;
  if (options.has("help") || options.has("version")) {
    await new Output(system).write(await describeSelf(invocation));
    return 0;
  }
  if (!command) throw new InputError(`a command is missing: use one of ${Object.keys(COMMANDS).join(", ")}, or --help`);

  const context: CommandContext = new CommandContext(
    new Inputs(invocation, (message) => context.note(`warning: ${message}`)),
    system,
  );
  handleSignals(system, (signal) => context.interrupt(signal === "SIGINT" || signal === "SIGBREAK"));
  try {
    const code = await command.run(context);
    if (options.has("time")) context.note(`took ${(performance.now() / 1000).toFixed(3)} s`);
    return code ?? 0;
  } catch (error) {
    if (!(error instanceof TimeLimitError)) throw error;
    await context.forecast();
    throw new Error(`${error.message}: ${context.howToGoOn()}`);
  } finally {
    context.close();
  }
}

/** Runs the command line of a `system`, through its streams. */
export async function main(system: System): Promise<number> {
  try {
    return await runCommand(await parseArguments(system.args(), COMMANDS), system);
  } catch (error) {
    if (error instanceof ReaderGone) return 0;
    const [line] = String((error as InputError)?.forCommand ?? (error instanceof Error ? error.message : error)).split(
      "\n",
    );
    writeError(system, `circlesieve: ${line.replace(/^[A-Z](?=[a-z ])/, (initial) => initial.toLowerCase())}\n`);
    if (error instanceof InputError) return EXIT.badInput;
    return error instanceof MismatchError ? EXIT.mismatch : EXIT.failed;
  }
}
