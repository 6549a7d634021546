/** `circlesieve prev`: finds the greatest prime below a number. */

import { questionOptions, readAdjacent } from "../input/questions.ts";
import type { Command } from "./common/context.ts";
import { printNth, SEARCH_OPTIONS } from "./common/nth_primes.ts";

export const PREV_COMMAND: Command = {
  operands: "X",
  summary: "find the greatest prime below X",
  details: "Exits with 1 if there is none.",
  options: [...questionOptions("nth", "after", "before"), ...SEARCH_OPTIONS],
  examples: ["2^64", "1e30"],
  run: (context) => printNth(context, readAdjacent(context.inputs, "before")),
};
