/** `circlesieve next`: finds the least prime above a number. */

import { questionOptions, readAdjacent } from "../input/questions.ts";
import type { Command } from "./common/context.ts";
import { printNth, SEARCH_OPTIONS } from "./common/nth_primes.ts";

export const NEXT_COMMAND: Command = {
  operands: "X",
  summary: "find the least prime above X",
  details: "Exits with 1 if there is none below 2^65536.",
  options: [...questionOptions("nth", "after", "before"), ...SEARCH_OPTIONS],
  examples: ["2^64", "1e30", "0 --form 'k*2^500±1'"],
  run: (context) => printNth(context, readAdjacent(context.inputs, "after")),
};
