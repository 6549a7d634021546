/** `circlesieve list`: prints the primes or tuples in an interval. */

import type { Format } from "../../core/engines/jobs/printer.ts";
import { InputError } from "../../core/errors.ts";
import { abridged, MAX_U64 } from "../../core/foundation/arithmetic/integers.ts";
import { RAMPED_LENGTH } from "../../core/sieve/tuning.ts";
import { quote } from "../../core/surface/api/numbers.ts";
import { openStream } from "../../core/surface/queries/choose_sync.ts";
import { readStream } from "../../core/surface/queries/streams.ts";
import type { Inputs } from "../input/inputs.ts";
import { RESUMABLE_OPTIONS, TUPLE_OPTIONS } from "../input/options.ts";
import type { Command, CommandContext } from "./common/context.ts";

function formatOf(inputs: Inputs, stop: bigint): Format {
  const format = inputs.text("format")?.trim() ?? "text";
  if (format === "text") return inputs.has("json") ? "json" : "text";
  if (format !== "u64") throw new InputError(`--format ${quote(format)} is unknown: give text or u64`);
  inputs.refuseBoth("format", "json");
  if (stop > MAX_U64) {
    throw new InputError(`STOP ${abridged(stop)} does not fit --format u64: it may be at most 2^64-1`);
  }
  return format;
}

async function run(context: CommandContext): Promise<number | void> {
  const { inputs } = context;
  const whole = inputs.interval();
  if (inputs.has("form")) {
    const { listSolutions } = await import("./common/form_queries.ts");
    return await listSolutions(context, formatOf(inputs, whole.stop) === "u64" ? "u64" : undefined);
  }
  for (const option of ["values", "shard"] as const) inputs.refuseWithout(option, "form");
  const spec = { ...inputs.tuplesIn(whole), format: formatOf(inputs, whole.stop) };
  // A reader such as `head` may want only the first lines of a listing that would never end.
  const settings = { ...context.options(whole, true), ramp: whole.stop - whole.start > RAMPED_LENGTH };
  const query = { command: "list" as const, ...spec, prove: inputs.has("prove") };
  const stream = openStream(query, settings);
  if (await context.explains((given) => openStream(query, given).plan(), settings)) return;
  const output = await context.open();
  if (!inputs.has("prove")) context.noteProbable(whole.stop);
  const write = (piece: Uint8Array): Promise<void> =>
    spec.format === "u64" ? output.write(piece) : output.writeLines(piece);
  await readStream(query, settings, write, stream);
  await context.finish(output);
}

export const LIST_COMMAND: Command = {
  operands: "[START] STOP",
  summary: "list the primes or tuples in an interval",
  details: "One a line, ascending. Both ends are included. The members of a tuple share a line.",
  options: [...TUPLE_OPTIONS, "form", "values", "format", "prove", ...RESUMABLE_OPTIONS],
  examples: [
    "100",
    "2^64 --dist 200",
    "1000 --pattern 0,2,6",
    "1e6 --format u64 -o primes.bin",
    "1e5 --form 'k*2^100±1'",
  ],
  run,
};
