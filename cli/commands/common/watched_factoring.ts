/** What every way of factoring shares on the command line: progress, time limits and interruptions. */

import { MAX_NUMBER } from "../../../core/arithmetic/integers.ts";
import { Factorer } from "../../../core/factoring/factorer.ts";
import type { Factorization } from "../../../core/factoring/factorization.ts";
import type { FactoringMachine } from "../../../core/factoring/kernels.ts";
import { type LineFormat, lineOf } from "../../../core/factoring/lines.ts";
import type { FactoringStatus } from "../../../core/factoring/settings.ts";
import { answer } from "../../../core/queries/answer.ts";
import type { QueryOptions } from "../../../core/queries/query.ts";
import { numberFrom } from "../../input/numbers.ts";
import type { CommandContext } from "./context.ts";
import type { Answer } from "./number_lines.ts";
import { TimeLimit } from "./time_limit.ts";

export function soleNumber({ inputs }: CommandContext): bigint {
  return numberFrom("N", inputs.numberOperands(1, 1)[0], 0n, MAX_NUMBER);
}

/** Returns a listener that shows on the progress line what is being done to each cofactor. */
function stageShower(context: CommandContext): (status: FactoringStatus) => void {
  let warnedOf: bigint | undefined;
  return ({ cofactor, activity, whole, beyondReach }) => {
    const digits = String(cofactor).length;
    if (beyondReach && warnedOf !== cofactor && !context.inputs.has("quiet")) {
      warnedOf = cofactor;
      context.note(
        `a composite of ${digits} digits is beyond reach: only a lucky curve can split it. Ctrl-C shows what was found`,
      );
    }
    context.showStage(`${digits} digits left: ${activity}`, whole);
  };
}

/** Returns a function that factors one number, under the options' time limit and with progress shown. Its `complete`
 * does the work, and it gives the line to print, even if time ran out.
 */
export function watchedFactoring(
  context: CommandContext,
  format: LineFormat,
): (factorization: Factorization, complete: (settings: QueryOptions) => Promise<void>) => ReturnType<Answer> {
  const seconds = context.inputs.seconds("time-limit");
  const settings = { ...context.settings(), onStatus: stageShower(context) };
  let current: Factorization | undefined;
  let limit: TimeLimit | undefined;

  settings.signal!.addEventListener("abort", () => {
    limit?.interrupt();
    if (current) context.note(`interrupted: ${lineOf(current, format).trimEnd()}`);
  });
  return async (factorization, complete) => {
    const isHard = factorization.cofactors.length > 0;
    const own = limit = new TimeLimit(isHard ? seconds : undefined, context.inputs.has("checkpoint"));
    current = factorization;
    try {
      await complete({ ...settings, signal: own.signal, onGain: () => own.gain() });
    } catch (error) {
      if (!own.signal.aborted) throw error;
      if (own.hasExpired) context.note(describeExpiry(context, seconds!, factorization));
    } finally {
      current = undefined;
      own.close();
    }
    context.noteProbable(factorization.powers.at(-1)?.prime ?? 0n);
    return { line: lineOf(factorization, format), fails: factorization.cofactors.length > 0 };
  };
}

/** Returns a function that completes one factorization after another on the `machine`, and gives each one's line. */
export function finisher(
  context: CommandContext,
  format: LineFormat,
  machine: FactoringMachine,
): (factorization: Factorization) => ReturnType<Answer> {
  const factorer = new Factorer(machine);
  const watched = watchedFactoring(context, format);
  return (factorization) =>
    watched(factorization, (settings) => answer({ command: "factor", factorer, factorization }, settings));
}

function describeExpiry(context: CommandContext, seconds: number, { cofactors }: Factorization): string {
  const digits = cofactors.map(({ n }) => String(n).length).join(" and ");
  const left = `${cofactors.length > 1 ? "composites" : "a composite"} of ${digits} digits`;
  const remedy = context.howToResume() ?? "give more time, or a --checkpoint to go on from";
  return `the time limit of ${seconds} s ran out, with ${left} left: ${remedy}`;
}
