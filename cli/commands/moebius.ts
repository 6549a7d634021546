/** `circlesieve moebius`: Möbius's μ. */

import type { Command } from "./common/context.ts";
import { FUNCTION_OPERANDS, FUNCTION_OPTIONS, printValues } from "./common/function_values.ts";

export const MOEBIUS_COMMAND: Command = {
  operands: FUNCTION_OPERANDS,
  summary: "the Moebius function: 0 if a square divides N, or -1 to the number of its primes",
  details: 'Prints "30: -1" for each. With no N, numbers come from standard input.',
  options: FUNCTION_OPTIONS,
  examples: ["30", "--range 100"],
  run: (context) => printValues(context, { name: "moebius" }),
};
