/** The script of all the calculator's workers: the engine that takes a question, and the threads that it starts. */

import { parseArguments } from "../../cli/input/arguments.ts";
import { Inputs } from "../../cli/input/inputs.ts";
import { InputError } from "../../core/errors.ts";
import { EMBEDDED_WORKER } from "../../core/host/workers.ts";
import { type Assignment, ENGINE_NAME } from "../messages.ts";
import { ListIsFull } from "./lists.ts";
import { PAGE_COMMANDS } from "./questions.ts";
import { reply } from "./replies.ts";
import { watchCircles } from "./watch.ts";

/** The command line's messages speak of its help and of the names in its usage, which the page does not show. */
const REWORDINGS: [RegExp, string][] = [
  [
    /^unknown command (".*"): (use one of.*|did you mean help.)/,
    "$1 is no number and no command. Type a number such as 2^128+1, or a line such as next 1000.",
  ],
  [/see circlesieve .*/, "see the examples below"],
  [/Usage: circlesieve/, "For example:"],
  [/^(?:N|X|START|STOP) "/, '"'],
  [/^start (.*) is above stop ([^:]*).*/, "the interval ends at $2, before it starts at $1"],
  [/\bN may be/, "the place of the prime may be"],
  [/(needs a value):.*/, "$1"],
  [/\bcandidates (sieves|goes)/, "the command line's $&"],
];

async function follow({ task, tokens, script }: Assignment): Promise<void> {
  if (task === "watch") return reply({ states: watchCircles(tokens[0], tokens[1]) });
  EMBEDDED_WORKER.text = () => script;
  const invocation = await parseArguments(tokens, PAGE_COMMANDS);
  const { command } = invocation;
  if (!command || invocation.options.has("help")) {
    throw new InputError("type a number, or a line like the examples below");
  }
  await command.answer(new Inputs(invocation, (warning) => reply({ warning })));
}

async function take(event: Event): Promise<void> {
  try {
    await follow((event as MessageEvent<Assignment>).data);
    reply({ end: {} });
  } catch (error) {
    const message = REWORDINGS.reduce((text, rewording) => text.replace(...rewording), (error as Error).message);
    const kind = error instanceof ListIsFull ? "limit" : error instanceof RangeError ? "refusal" : "failure";
    reply({ end: { [kind]: message } });
  }
}

if (globalThis.name === ENGINE_NAME) addEventListener("message", take);
else void import("../../core/host/circlesieve_worker.ts");
