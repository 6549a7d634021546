/** `circlesieve next`: finds the least prime above a number. */

import { SEARCH_OPTIONS } from "../input/options.ts";
import type { Command } from "./common/context.ts";
import { printAdjacent } from "./common/prime_search.ts";

export const NEXT_COMMAND: Command = {
  operands: "X",
  summary: "find the least prime above X",
  details: "Exits with 1 if there is none below 2^65536.",
  options: ["hex", ...SEARCH_OPTIONS],
  examples: ["2^64", "1e30", "0 --form 'k*2^500±1'"],
  run: (context) => printAdjacent(context, 1n),
};
