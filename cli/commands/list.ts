import { MAX_U64 } from "../../core/arithmetic/integers.ts";
import { InputError } from "../../core/errors.ts";
import { explainJob } from "../../core/intervals/explain.ts";
import { runPieces } from "../../core/intervals/run_job.ts";
import { checkMethod } from "../../core/intervals/schedule.ts";
import { LIST, openList } from "../../core/jobs/list.ts";
import type { Format } from "../../core/jobs/printer.ts";
import { RAMPED_LENGTH } from "../../core/sieve/tuning.ts";
import { quote } from "../arguments.ts";
import type { Runner } from "../definitions.ts";
import type { Inputs } from "../inputs.ts";

function formatOf(inputs: Inputs, stop: bigint): Format {
  const format = inputs.text("format")?.trim() ?? "text";
  if (format === "text") return inputs.has("json") ? "json" : "text";
  if (format !== "u64") throw new InputError(`--format ${quote(format)} is unknown: give text or u64`);
  inputs.refuseBoth("format", "json");
  if (stop > MAX_U64) throw new InputError(`STOP ${stop} does not fit --format u64: it may be at most 2^64-1`);
  return format;
}

export const list: Runner = async (session) => {
  const { inputs } = session;
  const whole = inputs.interval();
  const { head, tasks } = openList({ ...inputs.tuples(whole.stop), format: formatOf(inputs, whole.stop) }, whole.start);
  // A reader such as `head` may want only the first lines of a listing that would never end.
  const settings = { ...session.settings(whole, true), ramp: whole.stop - whole.start > RAMPED_LENGTH };
  const sieved = { start: tasks[0].interval.start, stop: tasks.at(-1)!.interval.stop };
  if (inputs.has("explain")) return await session.explain(explainJob(LIST, tasks[0].spec, sieved, settings));
  checkMethod(LIST, tasks[0].spec, sieved, settings);
  const output = await session.open();
  session.noteProbable(whole.stop);
  for (const piece of head()) await output.write(piece);
  for (const { spec, interval } of tasks) {
    for await (const piece of runPieces(LIST, spec, interval, settings)) await output.write(piece);
  }
  await session.finish(output);
};
