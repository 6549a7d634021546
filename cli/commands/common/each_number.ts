/** Runs a command that answers numbers one by one. */

import type { CommandContext } from "./context.ts";
import { type Answerer, NumberLines } from "./number_lines.ts";

const MAX_COLUMN = 1e6;

/** Answers the operands, or standard input if there are none, and returns the exit code. */
export async function answerEach(context: CommandContext, answerer: Answerer): Promise<number> {
  const operands = context.inputs.numberOperands(0, Infinity);
  context.inputs.refuseBoth("lines", "column");
  const column = context.inputs.number("column", 1, MAX_COLUMN);
  if (column && operands.length > 0) throw context.inputs.usageError("--column reads standard input, so give no N");
  const lines = new NumberLines(context, await context.open(), answerer);
  // The shell has cut a list such as [12, 15, 97] at its spaces.
  const isList = operands[0]?.startsWith("[") && operands.at(-1)!.endsWith("]");
  for (const text of operands) {
    const item = isList ? text.replace(/^\[|\]$/g, "") : text;
    if (item === "" && isList) continue;
    for (const one of lines.textsIn(item)) await lines.answer(lines.read(one), one);
  }
  await lines.flush();
  if (operands.length === 0) {
    const { NumberStream } = await import("./number_stream.ts");
    await new NumberStream(lines, Number(column ?? 0)).run();
  }
  await context.finish(lines.output);
  return lines.code;
}
