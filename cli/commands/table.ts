import { checkTable } from "../../core/api/validate.ts";
import { primalityOf } from "../../core/arithmetic/primality.ts";
import { InputError } from "../../core/errors.ts";
import { granted } from "../../core/host/permissions.ts";
import { explainJob } from "../../core/intervals/explain.ts";
import { runPieces } from "../../core/intervals/run_job.ts";
import { checkMethod } from "../../core/intervals/schedule.ts";
import { firstSegmentAround, TABLE, tableBytes } from "../../core/jobs/table.ts";
import { folderOf } from "../../core/store/files.ts";
import type { Runner } from "../definitions.ts";
import { isStandardOutput, temporaryFolder } from "../output.ts";

/** Smaller tables fail soon enough by themselves, and save loading node:fs. */
const CHECKED_BYTES = 2n ** 26n;

async function checkRoom(path: string, target: string, bytes: bigint): Promise<void> {
  const allowed = granted({ name: "sys", kind: "statfs" });
  if (bytes < CHECKED_BYTES || !allowed) return;
  const { statfsSync } = await import("node:fs");
  const { bavail, bsize } = statfsSync(folderOf(target) || ".", { bigint: true });
  if (bytes > bavail * bsize) {
    throw new Error(
      `Cannot write ${path}: the table takes ${bytes} bytes, and its disk has space for ${bavail * bsize}`,
    );
  }
}

export const table: Runner = async (session) => {
  const { inputs } = session;
  inputs.operands(0, 0);
  inputs.refuseBoth("first", "midpoint");
  const l = inputs.logSegment();
  const segments = inputs.number("segments", 1n);
  const midpoint = inputs.number("midpoint");
  if (l === undefined || segments === undefined) throw inputs.usageError(`${l ? "-n" : "-l"} is missing`);
  const first = midpoint === undefined ? inputs.number("first") : firstSegmentAround(l, midpoint, segments);
  if (first === undefined) throw inputs.usageError("-f or --midpoint is missing");
  const interval = checkTable(l, first, segments);
  const bytes = tableBytes(interval);
  const given = inputs.text("output");
  const piped = given !== undefined && isStandardOutput(given);
  if (piped && inputs.has("json")) throw new InputError("--json describes a file: give it without -o -");
  // L places the table. The sieve keeps its own segment size.
  const settings = { ...session.settings(interval, piped), overrides: {} };
  if (inputs.has("explain")) return await session.explain(explainJob(TABLE, null, interval, settings));
  checkMethod(TABLE, null, interval, settings);

  const path = given ?? `${temporaryFolder()}circlesieve-l${l}-f${first}-n${segments}.bits`;
  const output = await session.open(path, given !== undefined);
  if (output.target !== undefined) await checkRoom(path, output.target, bytes);
  session.noteProbable(interval.stop);
  for await (const piece of runPieces(TABLE, null, interval, settings)) await output.write(piece);
  await session.finish(output);
  if (piped) return;
  const [f, n, start, stop, size] = [first, segments, interval.start + 1n, interval.stop, bytes].map(String);
  const json = JSON.stringify({ path, l, f, n, start, stop, bytes: size, primality: primalityOf(interval.stop) });
  await session.finish(await session.open("-"), `${inputs.has("json") ? json : path}\n`);
};
