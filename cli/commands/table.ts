/** `circlesieve table`: writes the paper's bit table of the odd numbers. */

import { firstSegmentAround, tableBytes } from "../../core/engines/jobs/table.ts";
import { InputError } from "../../core/errors.ts";
import { MAX_U128 } from "../../core/foundation/arithmetic/integers.ts";
import { primalityOf } from "../../core/foundation/arithmetic/primality.ts";
import { folderOf } from "../../core/foundation/store/files.ts";
import { HOST } from "../../core/host/host.ts";
import { granted } from "../../core/host/permissions.ts";
import { openTable } from "../../core/surface/queries/methods/sieved_streams.ts";
import { checkTable } from "../../core/surface/queries/validate.ts";
import { SIEVING_OPTIONS } from "../input/options.ts";
import { isStandardOutput, temporaryFolder } from "../output/output.ts";
import type { Command, CommandContext } from "./common/context.ts";
import { printStream } from "./common/streams.ts";

/** The free space is checked for tables from this size on. A smaller table fails soon, and need not load node:fs. */
const CHECKED_BYTES = 2n ** 26n;

async function checkRoom(path: string, target: string, bytes: bigint): Promise<void> {
  const allowed = HOST.name !== "Deno" || granted({ name: "sys", kind: "statfs" });
  if (bytes < CHECKED_BYTES || !allowed) return;
  const { statfsSync } = await import("node:fs");
  const { bavail, bsize } = statfsSync(folderOf(target) || ".", { bigint: true });
  if (bytes > bavail * bsize) {
    throw new Error(
      `Cannot write ${path}: the table takes ${bytes} bytes, and its disk has space for ${bavail * bsize}`,
    );
  }
}

async function run(context: CommandContext): Promise<number | void> {
  const { inputs } = context;
  inputs.operands(0, 0);
  inputs.refuseBoth("first", "midpoint");
  const l = inputs.logSegment();
  const all = MAX_U128 + 1n >> BigInt((l ?? 0) + 1);
  const segments = inputs.number("segments", 1n, all);
  const midpoint = inputs.number("midpoint", 0n, MAX_U128);
  if (l === undefined || segments === undefined) throw inputs.usageError(`${l ? "-n" : "-l"} is missing`);
  const first = midpoint === undefined
    ? inputs.number("first", 0n, all - 1n)
    : firstSegmentAround(l, midpoint, segments);
  if (first === undefined) throw inputs.usageError("-f or --midpoint is missing");
  const interval = checkTable(l, first, segments);
  const bytes = tableBytes(interval);
  const given = inputs.text("output");
  const piped = given !== undefined && isStandardOutput(given);
  if (piped && inputs.has("json")) throw new InputError("--json describes a file: give it without -o -");
  const settings = context.options(interval, piped);
  const query = { command: "table" as const, ...interval };
  const primality = primalityOf(interval.stop);
  const path = given ?? `${temporaryFolder()}circlesieve-l${l}-f${first}-n${segments}.bits`;
  const isWritten = await printStream(context, openTable, query, settings, async () => {
    const output = await context.open(path, given !== undefined);
    if (output.target !== undefined) await checkRoom(path, output.target, bytes);
    context.notePrimality(primality);
    return { output, isText: false };
  });
  if (piped || !isWritten) return;
  const [f, n, start, stop, size] = [first, segments, interval.start + 1n, interval.stop, bytes].map(String);
  const json = JSON.stringify({ path, l, f, n, start, stop, bytes: size, primality });
  await context.finish(await context.open("-"), `${inputs.has("json") ? json : path}\n`);
}

export const TABLE_COMMAND: Command = {
  operands: "-l L (-f F | --midpoint X) -n N",
  summary: "write the bit table of odd numbers, and print its path",
  details: "N * 2^L bits, least significant first. Bit j is 0 exactly when 2(F * 2^L + j) + 1 is prime.\n" +
    "The default file is circlesieve-l{L}-f{F}-n{N}.bits in the temporary folder.",
  options: ["first", "midpoint", "segments", "checkpoint", "time-limit", ...SIEVING_OPTIONS],
  examples: ["-l 20 -f 0 -n 16", "-l 22 --midpoint 1e12 -n 8 -o table.bits"],
  run,
};
