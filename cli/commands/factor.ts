import { MAX_U64 } from "../../core/arithmetic/integers.ts";
import { InputError } from "../../core/errors.ts";
import { Factorer } from "../../core/factoring/factorer.ts";
import { Factorization } from "../../core/factoring/factorization.ts";
import type { LineFormat } from "../../core/factoring/lines.ts";
import { type Answer, Answers } from "../answers.ts";
import type { Runner } from "../definitions.ts";
import { soleNumber, watchedFactoring } from "../factoring.ts";
import type { Session } from "../session.ts";

function lineFormatOf({ inputs }: Session): LineFormat {
  return inputs.has("json") ? "json" : inputs.has("exponents") ? "exponents" : "text";
}

async function factorWholeRange(session: Session): Promise<void> {
  const { inputs } = session;
  const interval = inputs.interval();
  const format = lineFormatOf(session);
  if (interval.stop > MAX_U64) {
    throw new InputError(
      `--range ends at 2^64-1, not ${interval.stop}: send larger numbers to standard input, as from seq`,
    );
  }
  const { checkRangeMethod, explainRange } = await import("../../core/factoring/range/range_plan.ts");
  const { factorRange } = await import("../../core/factoring/range/run_range.ts");
  const settings = session.settings(interval, true);
  checkRangeMethod(interval, settings);
  if (inputs.has("explain")) return await session.explain(explainRange(interval, format, settings));
  const output = await session.open();
  for await (const piece of factorRange(interval, format, settings)) await output.write(piece);
  await session.finish(output);
}

async function explainNumber(session: Session): Promise<void> {
  const { inputs } = session;
  const { explainFactoring } = await import("../../core/factoring/explain.ts");
  const factorization = new Factorization(new Factorer().machine, soleNumber(session));
  await session.explain(explainFactoring(factorization, inputs.settings(), inputs.shard()?.count ?? 1));
}

export const factor: Runner = async (session) => {
  const { inputs } = session;
  const format = lineFormatOf(session);
  const stored = (["shard", "checkpoint"] as const).find((name) => inputs.has(name));
  if (stored && (inputs.has("range") || inputs.operands(0, Infinity).length !== 1)) {
    throw new InputError(`--${stored} is for one number, which must be an argument`);
  }
  if (inputs.has("range")) return await factorWholeRange(session);
  if (inputs.has("dist") || (inputs.text("method")?.trim() ?? "auto") !== "auto") {
    throw new InputError(`--${inputs.has("dist") ? "dist" : "method"} is for a range: add --range, or leave it out`);
  }
  if (inputs.has("explain")) return await explainNumber(session);
  if (stored) return await (await import("../factor_stored.ts")).factorStored(session, format);
  const factorer = new Factorer();
  const watched = watchedFactoring(session, format);
  const answer: Answer = (n) => {
    const factorization = new Factorization(factorer.machine, n);
    return watched(factorization, (settings) => factorer.complete(factorization, settings));
  };
  return await new Answers(session, await session.open(), factorer.machine, format, answer).run(
    inputs.operands(0, Infinity),
  );
};
