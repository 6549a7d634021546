/** Turns the library's arguments into checked queries. */

import { InputError } from "../../errors.ts";
import { MAX_NUMBER } from "../../foundation/arithmetic/integers.ts";
import { Slice } from "../../foundation/run/context.ts";
import { inTurn } from "../../foundation/run/quotas.ts";
import { HOST } from "../../host/host.ts";
import { answer } from "../queries/answer.ts";
import type { Queries, Query, QueryOptions, ResultOf } from "../queries/query.ts";
import type {
  CheckpointOptions,
  Integer,
  PatternOptions,
  ProveOptions,
  ResidueOptions,
  VerifyOptions,
} from "./options.ts";
import {
  checkClass,
  checkFlag,
  checkInteger,
  checkInterval,
  checkLongInterval,
  checkSettings,
  checkTuples,
} from "./validate.ts";

export function countQuery(start: Integer, stop: Integer, options: PatternOptions): Queries["count"] {
  const interval = checkLongInterval(start, stop);
  return { command: "count", ...interval, ...checkTuples(interval.stop, options) };
}

export function gapsQuery(start: Integer, stop: Integer, options: { min?: Integer }): Queries["gaps"] {
  const { min } = options;
  return {
    command: "gaps",
    ...checkLongInterval(start, stop),
    min: min === undefined ? null : checkInteger("min", min, 1n),
  };
}

export function goldbachQuery(
  start: Integer,
  stop: Integer,
  { records = true }: { records?: boolean },
): Queries["goldbach" | "goldbach-verdict"] {
  const interval = checkInterval(start, stop);
  if (checkFlag("records", records)) return { command: "goldbach", ...interval };
  return { command: "goldbach-verdict", ...interval, witnesses: 0 };
}

/** A search for the `n`-th of something. Without `after` or `before`, it looks upwards from `bottom`. */
export function checkSearch(
  n: Integer,
  options: { after?: Integer; before?: Integer } & ProveOptions & ResidueOptions,
  bottom: bigint,
): Omit<Queries["nth"], "command"> {
  const { after, before } = options;
  const search = { n: checkInteger("n", n, 1n), ...checkClass(options), prove: checkFlag("prove", options.prove) };
  if (before === undefined) {
    const from = (after ?? null) === null ? bottom : checkInteger("after", after, 0n, MAX_NUMBER);
    return { ...search, from, direction: 1n };
  }
  if (after !== undefined) throw new InputError("give either after or before, not both");
  return { ...search, from: checkInteger("before", before, 0n, MAX_NUMBER), direction: -1n };
}

export function checkResumable(options: CheckpointOptions): QueryOptions {
  const settings = checkSettings(options);
  const { checkpoint } = options;
  if (checkpoint === undefined) return settings;
  if (typeof checkpoint !== "string" || checkpoint === "") throw new TypeError("checkpoint must be a file's path");
  if (HOST.name === "browser") {
    throw new TypeError("checkpoint needs files, and a browser has none: use runShard, and keep its texts");
  }
  return { ...settings, checkpoint };
}

export function checkVerify({ verify }: VerifyOptions): { verify?: () => void } {
  return checkFlag("verify", verify) ? { verify: () => {} } : {};
}

/** All calls share one time slice, so that the event loop turns even if each of them is short. */
let slice: Slice | undefined;

/** Runs a call of the library, where any number of them may be made at once. */
export function inItsTurn<Result>(
  options: QueryOptions,
  call: (options: QueryOptions) => Promise<Result>,
): Promise<Result> {
  return inTurn(options.signal, () => call({ ...options, slice: slice ??= new Slice() }));
}

export function answerInTurn<Q extends Query>(query: Q, options: QueryOptions): Promise<ResultOf<Q>> {
  return inItsTurn(options, (options) => answer(query, options));
}
