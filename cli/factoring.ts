/** What every way of factoring shares on the command line: progress, time limits and interruptions. */

import { MAX_FACTORED } from "../core/arithmetic/integers.ts";
import { PROVEN_BELOW } from "../core/arithmetic/primality.ts";
import type { Factorization } from "../core/factoring/factorization.ts";
import { type LineFormat, lineOf } from "../core/factoring/lines.ts";
import type { FactoringStatus, FactorSettings } from "../core/factoring/settings.ts";
import type { Answer } from "./answers.ts";
import { parseNumber } from "./numbers.ts";
import type { Session } from "./session.ts";

export function soleNumber({ inputs }: Session): bigint {
  return parseNumber("N", inputs.operands(1, 1)[0], 0n, MAX_FACTORED);
}

/** Shows the stages of one number after another. */
function stageShower(session: Session): (stage: FactoringStatus) => void {
  let warnedOf: bigint | undefined;
  return ({ cofactor, activity, fraction, beyondReach }) => {
    const digits = String(cofactor).length;
    if (beyondReach && warnedOf !== cofactor && !session.inputs.has("quiet")) {
      warnedOf = cofactor;
      session.note(
        `a composite of ${digits} digits is beyond reach: only a lucky curve can split it. Ctrl-C shows what was found`,
      );
    }
    session.showStage(`${digits} digits left: ${activity}`, fraction);
  };
}

/** Factors with what the options say about time and interruptions. `complete` does the work. */
export function watchedFactoring(
  session: Session,
  format: LineFormat,
): (factorization: Factorization, complete: (settings: FactorSettings) => Promise<void>) => ReturnType<Answer> {
  const seconds = session.inputs.seconds("time-limit");
  const settings = { ...session.settings(), onStatus: stageShower(session) };
  let current: Factorization | undefined;
  let limit: AbortController | undefined;
  let noted = false;
  settings.signal!.addEventListener("abort", () => {
    limit?.abort();
    if (current) session.note(`interrupted: ${lineOf(current, format).trimEnd()}`);
  });
  return async (factorization, complete) => {
    const { signal } = limit = new AbortController();
    const isHard = factorization.cofactors.length > 0;
    const timer = seconds !== undefined && isHard ? setTimeout(() => limit!.abort(), 1000 * seconds) : undefined;
    current = factorization;
    try {
      await complete({ ...settings, signal });
    } catch (error) {
      if (!signal.aborted) throw error;
    } finally {
      current = undefined;
      if (timer !== undefined) clearTimeout(timer);
    }
    const top = factorization.powers.at(-1)?.prime ?? 0n;
    if (!noted) session.noteProbable(top);
    noted ||= top >= PROVEN_BELOW;
    return { line: lineOf(factorization, format), fails: factorization.cofactors.length > 0 };
  };
}
