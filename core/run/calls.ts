/**
 * Work that is made of calls: each names a procedure, and has one result. A script is a computation that asks for such
 * calls, several at a time, and leaves it to its caller where they run.
 */

import { asShare, type Steps } from "../wasm/machine.ts";
import { PIECE_BYTES } from "./tuning.ts";
import type { Pieces, Work } from "./work.ts";

/** An input and a result are plain data. A result may hold bigints, but no strings. */
export type Procedures = Record<string, (input: never) => Steps<unknown>>;

export interface Call {
  name: string;
  input: unknown;
}

/** Yields numbers to pause, as `Steps` do, and lists of calls, for which it is sent the list of their results. */
export type Script<Result> = Generator<number | Call[], Result, unknown[] | void>;

/** Steps as a part of a script. They ask for no calls, so they ignore what they are sent. */
export function inScript<Result>(steps: Steps<Result>): Script<Result> {
  return steps as Script<Result>;
}

export function perform(procedures: Procedures, { name, input }: Call): Steps<unknown> {
  return procedures[name](input as never);
}

/** Follows a script on this thread alone. */
export function* followAlone<Result>(procedures: Procedures, script: Script<Result>): Steps<Result> {
  for (let next = script.next();;) {
    if (next.done) return next.value;
    const results = [];
    if (typeof next.value === "number") yield 0;
    else for (const call of next.value) results.push(yield* asShare(0, perform(procedures, call)));
    next = script.next(results);
  }
}

/** The work in which a unit is a call, and its output the result as JSON. */
export function workOfCalls(name: string, procedures: Procedures): Work<null, Call> {
  function* runCall(call: Call): Pieces {
    const result = yield* perform(procedures, call);
    const json = JSON.stringify(result, (_key, item) => typeof item === "bigint" ? String(item) : item);
    const bytes = new TextEncoder().encode(json);
    for (let at = 0; at < bytes.length; at += PIECE_BYTES) yield bytes.subarray(at, at + PIECE_BYTES);
  }
  return { name, modules: [], open: () => runCall };
}

/** The result, from the text of a call's pieces. */
export function parseResult(json: string): unknown {
  return JSON.parse(json, (_key, item) => typeof item === "string" ? BigInt(item) : item);
}
