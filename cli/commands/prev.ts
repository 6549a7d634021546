/** `circlesieve prev`: finds the greatest prime below a number. */

import { SEARCH_OPTIONS } from "../input/options.ts";
import type { Command } from "./common/context.ts";
import { printAdjacent } from "./common/prime_search.ts";

export const PREV_COMMAND: Command = {
  operands: "X",
  summary: "find the greatest prime below X",
  details: "Exits with 1 if there is none.",
  options: ["hex", ...SEARCH_OPTIONS],
  examples: ["2^64", "1e30"],
  run: (context) => printAdjacent(context, -1n),
};
