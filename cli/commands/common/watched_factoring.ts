/** What every way of factoring shares on the command line: progress, time limits and interruptions. */

import { typedFactors } from "../../../core/api/grammar/expression.ts";
import { MAX_NUMBER } from "../../../core/arithmetic/integers.ts";
import type { Outlook } from "../../../core/factoring/curves/series.ts";
import { Factorer } from "../../../core/factoring/factorer.ts";
import { Factorization } from "../../../core/factoring/factorization.ts";
import type { FactoringMachine } from "../../../core/factoring/kernels.ts";
import { type LineFormat, lineOf } from "../../../core/factoring/lines.ts";
import type { FactoringStatus, FactorSettings } from "../../../core/factoring/settings.ts";
import { answer } from "../../../core/queries/answer.ts";
import type { QueryOptions } from "../../../core/queries/query.ts";
import { describeDuration } from "../../output/durations.ts";
import type { CommandContext } from "./context.ts";
import { TimeLimit } from "./time_limit.ts";

/** The start of a factorization of the command's only operand. */
export function soleFactorization({ inputs }: CommandContext, { machine }: Factorer): Factorization {
  const [text] = inputs.numberOperands(1, 1);
  return new Factorization(
    machine,
    inputs.read("N", text, 0n, MAX_NUMBER),
    undefined,
    inputs.has("hex") ? [] : typedFactors(text),
  );
}

/** What curves have ruled out is noted only before a level that takes this long. */
const NOTED_SECONDS = 2;

export function describeTooLong(cofactor: bigint): string {
  return `a composite of ${String(cofactor).length} digits is too long for the quadratic sieve`;
}

/** What curves have shown of such a composite. */
export function describeOutlook(cofactor: bigint, { ruledOut, next, ns }: Outlook): string {
  return `${describeTooLong(cofactor)}. Curves have all but ruled out factors of up to ${ruledOut} digits, ` +
    `and those of up to ${next} take about ${describeDuration(ns / 1e9)} more`;
}

/** Returns a listener that shows on the progress line what is being done to each cofactor. */
function stageShower(context: CommandContext): (status: FactoringStatus) => void {
  let shown = { cofactor: 0n, digits: 0, ruledOut: 0 };
  return ({ cofactor, activity, whole, outlook }) => {
    if (cofactor !== shown.cofactor) shown = { cofactor, digits: String(cofactor).length, ruledOut: 0 };
    if (outlook && outlook.ruledOut > shown.ruledOut && outlook.ns > 1e9 * NOTED_SECONDS) {
      shown.ruledOut = outlook.ruledOut;
      const others = context.inputs.has("shard") ? ", if the other shards keep pace" : ". Ctrl-C shows what was found";
      if (!context.inputs.has("quiet")) context.note(describeOutlook(cofactor, outlook) + others);
    }
    context.showStage(`${shown.digits} digits left: ${activity}`, whole);
  };
}

/**
 * Returns a function that factors one number, under the options' time limit and with progress shown. Its `complete`
 * does the work. It returns whether that ended in time.
 */
export function watchedFactoring(
  context: CommandContext,
  format: LineFormat,
): (factorization: Factorization, complete: (settings: QueryOptions) => Promise<void>) => Promise<boolean> {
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
      return true;
    } catch (error) {
      if (!own.signal.aborted) throw error;
      if (own.hasExpired) context.note(describeExpiry(context, seconds!, factorization));
      return false;
    } finally {
      current = undefined;
      own.close();
    }
  };
}

/** Returns a function that completes one factorization after another on the `machine`. */
export function finisher(
  context: CommandContext,
  format: LineFormat,
  machine: FactoringMachine,
  isEnough?: FactorSettings["isEnough"],
): (factorization: Factorization) => Promise<void> {
  const factorer = new Factorer(machine);
  const watched = watchedFactoring(context, format);
  return async (factorization) => {
    const query = { command: "factor" as const, factorer, factorization };
    await watched(factorization, (settings) => answer(query, { ...settings, isEnough }));
  };
}

function describeExpiry(context: CommandContext, seconds: number, { cofactors }: Factorization): string {
  const digits = cofactors.map(({ n }) => String(n).length).join(" and ");
  const noun = cofactors.some(({ isUntested }) => isUntested) ? "part" : "composite";
  const left = `${cofactors.length > 1 ? `${noun}s` : `a ${noun}`} of ${digits} digits`;

  return `the time limit of ${seconds} s ran out, with ${left} left: ${context.howToGoOn()}`;
}
