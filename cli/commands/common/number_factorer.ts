/** Factors the numbers of a command one after another. The engines are loaded only for a number that needs them. */

import { typedFactors } from "../../../core/api/grammar/expression.ts";
import { MAX_U64 } from "../../../core/arithmetic/integers.ts";
import { InputError } from "../../../core/errors.ts";
import { Factorization } from "../../../core/factoring/factorization.ts";
import { FactoringMachine } from "../../../core/factoring/kernels.ts";
import type { LineFormat } from "../../../core/factoring/lines.ts";
import type { FactorSettings } from "../../../core/factoring/settings.ts";
import type { Inputs } from "../../input/inputs.ts";
import type { CommandContext } from "./context.ts";

/**
 * Returns a function that factors a number which was read from `text`. The factorization is incomplete if time ran out,
 * or if less `isEnough`. An interruption shows what was found in the `format`.
 */
export function numberFactorer(
  context: CommandContext,
  format: LineFormat,
  isEnough?: FactorSettings["isEnough"],
): (n: bigint, text: string) => Promise<Factorization> {
  // Bad options are refused before any number is answered.
  context.inputs.settings();
  context.inputs.seconds("time-limit");
  const machine = new FactoringMachine();
  let finish: ((factorization: Factorization) => Promise<void>) | undefined;
  return async (n, text) => {
    const factorization = new Factorization(
      machine,
      n,
      undefined,
      n > MAX_U64 && !context.inputs.has("hex") ? typedFactors(text) : [],
    );
    if (factorization.cofactors.length === 0) return factorization;
    finish ??= (await import("./watched_factoring.ts")).finisher(context, format, machine, isEnough);
    await finish(factorization);
    return factorization;
  };
}

/** Throws if an option that only a range takes was given. */
export function refuseRangeOptions(inputs: Inputs): void {
  if (inputs.has("dist") || (inputs.text("method")?.trim() ?? "auto") !== "auto") {
    throw new InputError(`--${inputs.has("dist") ? "dist" : "method"} is for a range: add --range, or leave it out`);
  }
}
