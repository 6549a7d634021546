/** The line that `factor` and `merge` print for a factorization, with the proofs that --prove asks for. */

import { PROVEN_BELOW } from "../../../core/arithmetic/primality.ts";
import type { Factorization } from "../../../core/factoring/factorization.ts";
import { type LineFormat, lineOf } from "../../../core/factoring/lines.ts";
import type { QueryOptions } from "../../../core/queries/query.ts";
import type { CommandContext } from "./context.ts";
import type { Line } from "./number_lines.ts";

/** Returns a function that gives the line of a factorization, on which work was `begun` at that time. */
export function factorLiner(
  context: CommandContext,
  format: LineFormat,
): (factorization: Factorization, begun: number) => Promise<Line> {
  let settings: QueryOptions | undefined;
  return async (factorization, begun) => {
    const top = factorization.powers.at(-1)?.prime ?? 0n;
    const needsProof = top >= PROVEN_BELOW && context.inputs.has("prove");
    const spent = (performance.now() - begun) / 1000;
    const isProven = needsProof &&
      await (await import("./proving.ts")).proveFactors(context, factorization, settings ??= context.settings(), spent);
    if (!isProven) context.noteProbable(top);
    const fails = factorization.cofactors.length > 0 || (needsProof && !isProven);
    return { line: lineOf(factorization, format, isProven), fails };
  };
}
