/** Runs jobs below the library, where a test can take choices away from the planner. */

import { runPieces } from "../../core/intervals/run_job.ts";
import { SHORT_ENGINE } from "../../core/intervals/short_engine.ts";
import { COUNT } from "../../core/jobs/count.ts";
import { LIST, openList } from "../../core/jobs/list.ts";
import { primesUpTo } from "../../core/jobs/tuples.ts";
import { sieveInterval } from "../../core/queries/methods/sieve_interval.ts";

export { finishSteps as finish } from "../../core/wasm/machine.ts";

export async function count(start, stop, settings = {}, tuples = {}) {
  return (await sieveInterval(
    SHORT_ENGINE,
    COUNT,
    { command: "count", start, ...primesUpTo(stop), ...tuples },
    settings,
  )).count;
}

export async function collect(job, spec, interval, settings, pieces = []) {
  for await (const piece of runPieces(job, spec, interval, settings)) pieces.push(piece.slice());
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
    awaitWorkers: true,
    ramp: random.pick(false, false, true),
    overrides: {
      logSegment: random.pick(undefined, random.int(6, 16), random.int(4, 30)),
      wheelPrime: random.pick(undefined, ...wheels),
      circles: random.pick(undefined, true, false),
      resident: random.pick(undefined, random.int(17, 300), random.int(300, 30000)),
    },
  };
}
