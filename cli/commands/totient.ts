/** `circlesieve totient`: Euler's φ. */

import type { Command } from "./common/context.ts";
import { FUNCTION_OPERANDS, FUNCTION_OPTIONS, printValues } from "./common/function_values.ts";

export const TOTIENT_COMMAND: Command = {
  operands: FUNCTION_OPERANDS,
  summary: "Euler's totient: how many numbers up to N are coprime to it",
  details: 'Prints "12: 4" for each. With no N, numbers come from standard input.',
  options: FUNCTION_OPTIONS,
  examples: ["12", "2^128+1", "--range 1e12 --dist 10"],
  run: (context) => printValues(context, { name: "totient" }),
};
