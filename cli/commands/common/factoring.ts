/** What every way of factoring shares on the command line: progress, interruptions, and what is said of a result. */

import type { Outlook } from "../../../core/engines/factoring/curves/series.ts";
import type { Factors, Unsplit } from "../../../core/engines/factoring/factorization.ts";
import { type LineFormat, lineOf } from "../../../core/engines/factoring/lines.ts";
import type { FactorProgress } from "../../../core/engines/factoring/progress.ts";
import { InputError } from "../../../core/errors.ts";
import type { Progress } from "../../../core/foundation/run/context.ts";
import { answer, planQuery, type QueryAnswer } from "../../../core/surface/queries/answer.ts";
import { FACTORS } from "../../../core/surface/queries/descriptions/numbers.ts";
import type { Queries, QueryOptions } from "../../../core/surface/queries/query.ts";
import type { Inputs } from "../../input/inputs.ts";
import { describeDuration } from "../../output/durations.ts";
import type { CommandContext } from "./context.ts";
import type { Line } from "./number_lines.ts";

/** What curves have ruled out is noted only before a level that takes this long. */
const NOTED_SECONDS = 2;

/** What curves have shown of a composite that is too long for the quadratic sieve. */
export function describeOutlook(cofactor: bigint, outlook?: Outlook): string {
  const tooLong = `a composite of ${String(cofactor).length} digits is too long for the quadratic sieve`;
  if (!outlook) return tooLong;
  return `${tooLong}. Curves have all but ruled out factors of up to ${outlook.ruledOut} digits, ` +
    `and those of up to ${outlook.next} take about ${describeDuration(outlook.ns / 1e9)} more`;
}

function describeUnsplit(cofactors: Unsplit[]): string {
  const digits = cofactors.map(({ n }) => String(n).length).join(" and ");
  const noun = cofactors.some(({ isUntested }) => isUntested) ? "part" : "composite";
  return `${cofactors.length > 1 ? `${noun}s` : `a ${noun}`} of ${digits} digits`;
}

/** Factors the numbers of one command, one after another. */
export class Factoring {
  /** The command's options, with reports that go to this object first. */
  readonly options: QueryOptions;
  /** What is known of the number that is being factored. */
  #current?: Factors;
  /** The last cofactor whose time has been estimated. */
  #foreseen = 0n;
  #shown = { cofactor: 0n, digits: 0, ruledOut: 0 };

  /** An interruption shows what was found in the `format`. */
  constructor(private readonly context: CommandContext, private readonly format: LineFormat) {
    const options = context.options();
    const report = (progress: Progress): void => {
      const shown = this.#note(progress);
      options.report?.(shown);
    };
    this.options = { ...options, report };
    options.signal!.addEventListener("abort", () => {
      if (this.#current) context.note(`interrupted: ${lineOf(this.#current, format).trimEnd()}`);
    });
  }

  async factor(query: Queries["factor"]): Promise<QueryAnswer<Queries["factor"]>> {
    return this.conclude(await answer({ description: FACTORS, query }, this.options));
  }

  /** Says why an answer falls short, if it does, and returns it. */
  conclude(found: QueryAnswer<Queries["factor"]>): typeof found {
    const { context } = this;
    const { stoppedBy, cofactors } = found.result;
    this.#current = undefined;
    if (stoppedBy instanceof InputError) context.note(stoppedBy.forCommand ?? stoppedBy.message);
    else if (stoppedBy && cofactors.length === 0) context.note(`${stoppedBy.message} before the factors were proven`);
    else if (stoppedBy) {
      context.note(`${stoppedBy.message}, with ${describeUnsplit(cofactors)} left: ${context.howToGoOn()}`);
    }
    return found;
  }

  /** The line that `factor` and `merge` print. */
  lineFor({ result, primality }: QueryAnswer<Queries["factor"]>): Line {
    const { cofactors, isProven, stoppedBy } = result;
    this.context.notePrimality(primality);
    return { line: lineOf(result, this.format, isProven), fails: cofactors.length > 0 || stoppedBy !== undefined };
  }

  /** Keeps what a report has found, notes what curves have ruled out, and returns what the progress line is to show. */
  #note(progress: Partial<FactorProgress>): Progress {
    const { factors, cofactor, activity, outlook } = progress;
    const { inputs } = this.context;
    this.#current = factors ?? this.#current;
    if (!cofactor) return progress;
    if (progress.secondsLeft && cofactor !== this.#foreseen) {
      this.#foreseen = cofactor;
      const query = { command: "factor" as const, n: cofactor };
      const planner = (given: QueryOptions) =>
        planQuery({ description: FACTORS, query }, { ...given, checkpoint: undefined });
      this.context.foresee(planner, this.options);
    }
    if (cofactor !== this.#shown.cofactor) this.#shown = { cofactor, digits: String(cofactor).length, ruledOut: 0 };
    if (outlook && outlook.ruledOut > this.#shown.ruledOut && outlook.ns > 1e9 * NOTED_SECONDS) {
      this.#shown.ruledOut = outlook.ruledOut;
      const others = inputs.has("shard") ? ", if the other shards keep pace" : ". Ctrl-C shows what was found";
      if (!inputs.has("quiet")) this.context.note(describeOutlook(cofactor, outlook) + others);
    }
    return { ...progress, activity: `${this.#shown.digits} digits left: ${activity}` };
  }
}

/** Throws if an option that only a range takes was given. */
export function refuseRangeOptions(inputs: Inputs): void {
  if (inputs.has("dist") || (inputs.text("method")?.trim() ?? "auto") !== "auto") {
    throw new InputError(`--${inputs.has("dist") ? "dist" : "method"} is for a range: add --range, or leave it out`);
  }
}

/** Prints the plan for the only operand. */
export async function explainNumber(context: CommandContext): Promise<void> {
  const query = context.inputs.factoring(context.inputs.numberOperands(1, 1)[0]);
  await context.explains((given) => planQuery({ description: FACTORS, query }, given), context.options());
}
