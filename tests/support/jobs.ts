/** Runs jobs below the library, where a test can take choices away from the planner. */

import { runJob } from "../../core/engines/intervals/run_job.ts";
import { LIST, openList } from "../../core/engines/jobs/list.ts";
import { primesUpTo } from "../../core/engines/jobs/tuples.ts";
import { withCodecs } from "../../core/surface/queries/answer.ts";
import { gathered, questionOf } from "./queries.ts";

export { finishSteps as finish } from "../../core/foundation/wasm/machine.ts";

/** The policy by which work gets all the threads that it may have, however short it is, and waits for them to start. */
export const EVERY_THREAD = { choose: (_nsOn, most) => most(), beforeWork: (workers) => Promise.all(workers) };

/** The answer of the segmented sieve, whatever method the chooser would take. */
export async function sieved(query, options) {
  const method = (await questionOf(query).description.methods())[options.method ?? "sieve"].at(-1);
  return await gathered(query, await withCodecs(options), (options) => method.answer(query, options));
}

export async function count(start, stop, settings = {}, tuples = {}) {
  return (await sieved({ command: "count", start, ...primesUpTo(stop), ...tuples }, settings)).count;
}

export async function collect(job, spec, interval, settings, pieces = []) {
  const overrides = { ...settings.overrides, asInPaper: settings.method === "circles" };
  for await (const { piece } of runJob({ job, spec, interval }, { ...settings, overrides })) {
    if (piece) pieces.push(piece.slice());
  }
  return new Uint8Array(await new Blob(pieces).arrayBuffer());
}

export async function list(start, stop, settings = {}, tuples = {}, format = "text") {
  const { head, tasks } = openList({ ...primesUpTo(stop), ...tuples, format }, start);
  let bytes = await new Blob(head()).bytes();
  for (const { spec, interval } of tasks) bytes = await collect(LIST, spec, interval, settings, [bytes]);
  return format === "u64" ? [...new BigUint64Array(bytes.buffer)] : new TextDecoder().decode(bytes);
}

export function asLines(rows) {
  return rows.map((row) => `${[row].flat().join(" ")}\n`).join("");
}

/** Threads, memory and engine choices. `wheels` are the wheels that the job allows. */
export function randomSettings(random, wheels = [2, 3, 5, 7]) {
  return {
    method: random.pick(undefined, "auto", "sieve"),
    threads: random.pick(1, 1, 1, 2, 3, 5),
    memory: random.pick(undefined, 2 ** 23, 2 ** 26, 2 ** 28),
    policy: EVERY_THREAD,
    ramp: random.pick(false, false, true),
    overrides: {
      logSegment: random.pick(undefined, random.int(6, 16), random.int(4, 30)),
      wheelPrime: random.pick(undefined, ...wheels),
      circles: random.pick(undefined, true, false),
      resident: random.pick(undefined, random.int(17, 300), random.int(300, 30000)),
    },
  };
}
