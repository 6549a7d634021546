/** Answers the numbers of a NewPGen, ABC or ABCD file on standard input. */

import { expressionsOf, FileReader, inOwnGrammar } from "../../../core/engines/search/files/reading.ts";
import { InputError } from "../../../core/errors.ts";
import { MAX_NUMBER_TEXT } from "../../../core/foundation/grammar/limits.ts";
import type { NumberLines } from "./number_lines.ts";

/** Long numbers are tested together, on all threads, but no more than these at a time. */
const HELD_ROWS = 4096;

export { isHeader } from "../../../core/engines/search/files/reading.ts";

/** A comment by which OpenPFGW would leave some rows out. */
const DIRECTIVE = /\{\s*number_(?:primes|comps)\b[^}]*\}/;

/** `text` is what has been read already. Throws InputError if the file's first header cannot be read. */
export async function answerCandidateFile(
  answers: NumberLines,
  text: string,
  chunks: AsyncIterator<string>,
): Promise<void> {
  const { context } = answers;
  const reader = new FileReader();
  let hasBegun = false;
  answers.repeats = new Map();

  async function answerLine(line: string): Promise<void> {
    try {
      const { header, fields } = reader.read(line);
      hasBegun ||= header !== undefined;
      const [directive] = DIRECTIVE.exec(header?.text ?? "") ?? [];
      if (directive) context.inputs.warnOnce("directive", `${directive} is not obeyed: every row is tested`);
      for (const expression of fields ? expressionsOf(reader.header!, fields) : []) {
        await answers.answerExpression(expression, inOwnGrammar(expression));
      }
    } catch (error) {
      if (!(error instanceof InputError) || !hasBegun) throw error;
      await answers.answer(error, line);
    }
  }

  for (let isLast = false;;) {
    const lines = text.split(/[\r\n]+/);
    text = isLast || lines.at(-1)!.length > MAX_NUMBER_TEXT ? "" : lines.pop()!;
    for (const [index, line] of lines.entries()) {
      await answerLine(line);
      if (index % HELD_ROWS === HELD_ROWS - 1) await answers.flush();
    }
    await answers.flush();
    if (isLast) break;
    const { done, value = "" } = await chunks.next();
    text += value;
    isLast = done ?? false;
  }
  const repeated = [...answers.repeats.values()].reduce((sum, count) => sum + count, 0);
  if (repeated > 0) context.note(`${repeated} more ${repeated === 1 ? "was" : "were"} refused for the same cause`);
}
