/** Runs a command line, and turns every way in which it can end into an exit code. */

import { InputError, MismatchError } from "../core/errors.ts";
import { type Invocation, parseArguments } from "./arguments.ts";
import { COMMANDS, VERSION } from "./definitions.ts";
import { Inputs } from "./inputs.ts";
import { Output, ReaderGone } from "./output.ts";
import { Session } from "./session.ts";
import { handleSignals } from "./signals.ts";
import { writeError } from "./streams.ts";

const FAILED = 1;
const BAD_INPUT = 2;
const MISMATCH = 4;

async function describeSelf({ command, options }: Invocation): Promise<string> {
  if (!options.has("help")) return `circlesieve ${VERSION}\n`;
  const { commandHelp, generalHelp } = await import("./help.ts");
  return command ? commandHelp(command) : generalHelp();
}

async function runCommand(invocation: Invocation): Promise<number> {
  const { command, options } = invocation;
  if (options.has("help") || options.has("version")) {
    await new Output().write(await describeSelf(invocation));
    return 0;
  }
  if (!command) throw new InputError(`a command is missing: use one of ${Object.keys(COMMANDS).join(", ")}, or --help`);

  const session = new Session(new Inputs(invocation));
  handleSignals(() => session.close());
  try {
    const code = await (await COMMANDS[command].load())(session);
    if (options.has("time")) session.note(`took ${(performance.now() / 1000).toFixed(3)} s`);
    return code ?? 0;
  } finally {
    session.close();
  }
}

export async function main(args: readonly string[]): Promise<number> {
  try {
    return await runCommand(parseArguments(args));
  } catch (error) {
    if (error instanceof ReaderGone) return 0;
    const [line] = String(error instanceof Error ? error.message : error).split("\n");
    writeError(`circlesieve: ${line.replace(/^[A-Z](?=[a-z ])/, (initial) => initial.toLowerCase())}\n`);
    return error instanceof InputError ? BAD_INPUT : error instanceof MismatchError ? MISMATCH : FAILED;
  }
}
