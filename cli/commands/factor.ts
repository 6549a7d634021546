import { MAX_FACTORED, MAX_U64 } from "../../core/arithmetic/integers.ts";
import { PROVEN_BELOW } from "../../core/arithmetic/primality.ts";
import { InputError } from "../../core/errors.ts";
import { Factorer, type FactorSettings, type Stage } from "../../core/factoring/factorer.ts";
import { Factorization } from "../../core/factoring/factorization.ts";
import { type LineFormat, lineOf } from "../../core/factoring/lines.ts";
import type { Document, FactorContent } from "../../core/store/document.ts";
import { type Answer, Answers } from "../answers.ts";
import type { Runner } from "../definitions.ts";
import { parseNumber } from "../numbers.ts";
import type { Output } from "../output.ts";
import type { Session } from "../session.ts";

function lineFormatOf({ inputs }: Session): LineFormat {
  return inputs.has("json") ? "json" : inputs.has("exponents") ? "exponents" : "text";
}

/** Shows the stages of one number after another. */
function stageShower(session: Session): (stage: Stage) => void {
  let warnedOf: bigint | undefined;
  return ({ part, activity, fraction, beyondReach }) => {
    const digits = String(part).length;
    if (beyondReach && warnedOf !== part && !session.inputs.has("quiet")) {
      warnedOf = part;
      session.note(
        `a composite of ${digits} digits is beyond reach: only a lucky curve can split it. Ctrl-C shows what was found`,
      );
    }
    session.showStage(`${digits} digits left: ${activity}`, fraction);
  };
}

/** Factors with what the options say about time and interruptions. `complete` does the work. */
function watchedFactoring(
  session: Session,
  format: LineFormat,
): (factorization: Factorization, complete: (settings: FactorSettings) => Promise<void>) => ReturnType<Answer> {
  const seconds = session.inputs.seconds("time-limit"),
    settings = { ...session.settings(), onStage: stageShower(session) };
  let current: Factorization | undefined, limit: AbortController | undefined, noted = false;
  settings.signal!.addEventListener("abort", () => {
    limit?.abort();
    if (current) session.note(`interrupted: ${lineOf(current, format).trimEnd()}`);
  });
  return async (factorization, complete) => {
    const { signal } = limit = new AbortController(), isHard = factorization.parts.length > 0;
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
    return { line: lineOf(factorization, format), fails: factorization.parts.length > 0 };
  };
}

async function factorWholeRange(session: Session): Promise<void> {
  const { inputs } = session, interval = inputs.interval(), format = lineFormatOf(session);
  if (interval.stop > MAX_U64) {
    throw new InputError(
      `--range ends at 2^64-1, not ${interval.stop}: send larger numbers to standard input, as from seq`,
    );
  }
  const { checkRangeMethod, explainRange, factorRange } = await import("../../core/factoring/range_plan.ts");
  const settings = session.settings(interval, true);
  checkRangeMethod(interval, settings);
  if (inputs.has("explain")) return await session.explain(explainRange(interval, format, settings));
  const output = await session.open();
  for await (const piece of factorRange(interval, format, settings)) await output.write(piece);
  await session.finish(output);
}

function numberOf(text: string): bigint {
  return parseNumber("N", text, 0n, MAX_FACTORED);
}

async function explainNumbers(session: Session): Promise<void> {
  const { inputs } = session, { explainFactoring } = await import("../../core/factoring/explain.ts");
  const factorization = new Factorization(new Factorer().machine, numberOf(inputs.operands(1, 1)[0]));
  await session.explain(explainFactoring(factorization, inputs.settings(), inputs.shard()?.count ?? 1));
}

/** One number, with --checkpoint or --shard. A shard whose time runs out prints the relations that it has. */
async function factorStored(session: Session, format: LineFormat): Promise<number> {
  const { inputs } = session, shard = inputs.shard(), checkpoint = session.checkpoint(), factorer = new Factorer();
  const factorization = new Factorization(factorer.machine, numberOf(inputs.operands(1, 1)[0]));
  const watched = watchedFactoring(session, format), output = await session.open();
  const { factorWith } = await import("../../core/queries/factor.ts");
  let isDone = false;
  const { line, fails } = await watched(factorization, async (settings) => {
    await factorWith(factorer, factorization, { ...settings, checkpoint, shard });
    isDone = true;
  });
  if (!shard) return await session.finish(output, line).then(() => Number(fails));
  const { writeSieved } = await import("../../core/store/sieved.ts");
  const looks = { json: inputs.has("json"), exponents: inputs.has("exponents") };
  session.clearProgress();
  for (const chunk of writeSieved(factorization, shard, looks)) await output.write(chunk);
  await session.finish(output);
  return Number(!isDone);
}

/** Finishes what the shards began, and prints its line. */
export async function mergeFactoring(
  session: Session,
  output: Output,
  shards: Document<FactorContent>[],
  json: boolean,
): Promise<void> {
  const exponents = session.inputs.has("exponents") || shards.every((shard) => shard.exponents === true);
  const factorer = new Factorer(), factorization = new Factorization(factorer.machine, shards[0].job.n);
  const { restoreSieved } = await import("../../core/store/sieved.ts");
  const watched = watchedFactoring(session, json ? "json" : exponents ? "exponents" : "text");
  const { line } = await watched(factorization, async (settings) => {
    await restoreSieved(shards, factorer, factorization, settings);
    await factorer.complete(factorization, settings);
  });
  await session.finish(output, line);
}

export const factor: Runner = async (session) => {
  const { inputs } = session, format = lineFormatOf(session);
  const stored = (["shard", "checkpoint"] as const).find((name) => inputs.has(name));
  if (stored && (inputs.has("range") || inputs.operands(0, Infinity).length !== 1)) {
    throw new InputError(`--${stored} is for one number, which must be an argument`);
  }
  if (inputs.has("range")) return await factorWholeRange(session);
  if (inputs.has("dist") || (inputs.text("method")?.trim() ?? "auto") !== "auto") {
    throw new InputError(`--${inputs.has("dist") ? "dist" : "method"} is for a range: add --range, or leave it out`);
  }
  if (inputs.has("explain")) return await explainNumbers(session);
  if (stored) return await factorStored(session, format);
  const factorer = new Factorer(), watched = watchedFactoring(session, format);
  const answer: Answer = (n) => {
    const factorization = new Factorization(factorer.machine, n);
    return watched(factorization, (settings) => factorer.complete(factorization, settings));
  };
  return await new Answers(session, await session.open(), factorer.machine, format, answer).run(
    inputs.operands(0, Infinity),
  );
};
