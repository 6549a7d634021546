/** Answers the numbers of a NewPGen, ABC or ABCD file on standard input. */

import { CandidateReader, inOwnGrammar, isHeader } from "../../../core/engines/search/files/layouts.ts";
import { InputError } from "../../../core/errors.ts";
import { MAX_NUMBER_TEXT } from "../../../core/foundation/grammar/limits.ts";
import type { NumberLines } from "./number_lines.ts";

/** Long numbers are tested together, on all threads, but no more than these at a time. */
const HELD_ROWS = 4096;

/** `text` is what has been read already. Returns false, and takes no more, unless its first line is a header. */
export async function answerCandidateFile(
  answers: NumberLines,
  text: string,
  chunks: AsyncIterator<string>,
): Promise<boolean> {
  if (!isHeader(text.trimStart().split(/[\r\n]/, 1)[0])) return false;
  const reader = new CandidateReader();
  for (let isLast = false;;) {
    const lines = text.split(/[\r\n]+/);
    text = isLast || lines.at(-1)!.length > MAX_NUMBER_TEXT ? "" : lines.pop()!;
    for (const [index, line] of lines.entries()) {
      try {
        for (const expression of reader.read(line)) {
          await answers.answerExpression(expression, inOwnGrammar(expression));
        }
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        await answers.answer(error, line);
      }
      if (index % HELD_ROWS === HELD_ROWS - 1) await answers.flush();
    }
    await answers.flush();
    if (isLast) return true;
    const { done, value = "" } = await chunks.next();
    text = text + value;
    isLast = done ?? false;
  }
}
