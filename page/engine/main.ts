/** The script of all the calculator's workers: the engine that takes a question, and the threads that it starts. */

import { parseArguments } from "../../cli/input/arguments.ts";
import { Inputs } from "../../cli/input/inputs.ts";
import { InputError } from "../../core/errors.ts";
import { EMBEDDED_WORKER } from "../../core/host/worker_script.ts";
import { type Assignment, ENGINE_NAME } from "../messages.ts";
import { QUESTIONS } from "./questions.ts";
import { reply } from "./replies.ts";
import { survey } from "./survey.ts";

async function follow({ task, tokens, script }: Assignment): Promise<void> {
  EMBEDDED_WORKER.text = () => script;
  const invocation = await parseArguments(tokens, QUESTIONS);
  const { command } = invocation;
  if (!command || invocation.options.has("help")) throw new InputError("give a number, or a line as in the list below");
  const inputs = new Inputs(invocation, (warning) => reply({ warning }));
  if (task === "answer") await command.answer(inputs);
  else survey(inputs.interval(), (found) => reply({ survey: found }));
}

/** The command line's advice names a program that the page's user has not got. */
function forPage(message: string): string {
  return message.replace(/see circlesieve .*/, "see the list below").replace("Usage: circlesieve", "Write:");
}

async function take(event: Event): Promise<void> {
  try {
    await follow((event as MessageEvent<Assignment>).data);
    reply({ end: {} });
  } catch (error) {
    const message = forPage((error as Error).message);
    reply({ end: error instanceof RangeError ? { refusal: message } : { failure: message } });
  }
}

if (globalThis.name === ENGINE_NAME) addEventListener("message", take);
else void import("../../core/worker.ts");
