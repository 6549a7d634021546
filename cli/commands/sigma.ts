/** `circlesieve sigma`: the sum of the divisors, or of their powers. */

import { MAX_POWER } from "../../core/engines/factoring/functions/values.ts";
import type { Command } from "./common/context.ts";
import { FUNCTION_OPERANDS, FUNCTION_OPTIONS, printValues } from "./common/function_values.ts";

export const SIGMA_COMMAND: Command = {
  operands: FUNCTION_OPERANDS,
  summary: "the sum of the divisors, or of a power of each",
  details: 'Prints "12: 28" for each. With no N, numbers come from standard input.',
  options: ["power", ...FUNCTION_OPTIONS],
  examples: ["12", "12 --power 0", "--range 100"],
  run(context) {
    const power = Number(context.inputs.number("power", 0, MAX_POWER) ?? 1);
    return printValues(context, { name: "sigma", power });
  },
};
