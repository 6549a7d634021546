/** Runs a command that answers numbers one by one. */

import { MAX_FACTORED } from "../../../core/arithmetic/integers.ts";
import type { LineFormat } from "../../../core/factoring/lines.ts";
import { parseNumber } from "../../input/numbers.ts";
import type { CommandContext } from "./context.ts";
import { type Answer, NumberLines } from "./number_lines.ts";

/** Answers the operands, or standard input if there are none, and returns the exit code. */
export async function answerEach(context: CommandContext, format: LineFormat, answer: Answer): Promise<number> {
  const operands = context.inputs.operands(0, Infinity);
  const lines = new NumberLines(context, await context.open(), answer);
  for (const text of operands) await lines.answerOne(() => parseNumber("N", text, 0n, MAX_FACTORED));
  if (operands.length === 0) {
    const { NumberStream } = await import("./number_stream.ts");
    await new NumberStream(lines, format).run();
  }
  await context.finish(lines.output);
  return lines.code;
}
