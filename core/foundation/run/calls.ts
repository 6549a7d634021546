/**
 * Work that is made of calls: each names a procedure, and has one result. A script is a computation that asks for such
 * calls, several at a time, and leaves it to its caller where they run.
 */

import { asShare, type Steps } from "../wasm/machine.ts";
import { type RunContext, unreported } from "./context.ts";
import { type Cover, Ledger, numbered } from "./ledger.ts";
import { runWork } from "./run_work.ts";
import { finishInSlices } from "./time_slices.ts";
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

function perform(procedures: Procedures, { name, input }: Call): Steps<unknown> {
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

/** A call with its number among all those of its run. */
type NumberedCall = Call & { place: number };

function coverOf({ place }: NumberedCall): Cover {
  return numbered("calls", place);
}

/** A call that waits for a thread, or for its result. */
interface Waiting {
  call: NumberedCall;
  /** Is given the result. It may throw, to stop all the work. */
  take(result: unknown): void;
  /** The text of the result, as far as it has come. */
  json: string;
}

/**
 * Follows a script on a pool. The script may leave independent calls behind as it goes. Workers take those first, since
 * they need no thread to wait for another. The calling thread takes the script's own calls.
 */
export class ScriptRun {
  readonly #planned: Waiting[] = [];
  readonly #behind: Waiting[] = [];
  readonly #running = new Map<Call, Waiting>();
  readonly #ledger = new Ledger();
  #calls = 0;
  #ownCall?: Call;
  #isFollowing = true;
  /** The results of the calls that the script last asked for, and how many of them are still to come. */
  #results: unknown[] = [];
  #open = 0;

  constructor(private readonly work: Work<null, Call>, private readonly threads: number) {}

  /** How many of the script's calls could start now. */
  get width(): number {
    return Math.max(1, this.threads - this.#running.size - this.#behind.length);
  }

  leaveBehind(call: Call, take: Waiting["take"]): void {
    this.#behind.push(this.#ask(call, take));
  }

  #ask(call: Call, take: Waiting["take"]): Waiting {
    const numberedCall = { ...call, place: this.#calls };
    this.#calls++;
    this.#ledger.ask(coverOf(numberedCall));
    return { call: numberedCall, take, json: "" };
  }

  /** Resolves once the script has ended, and every call has its result. */
  async follow(script: Script<void>, context: RunContext): Promise<void> {
    const quiet = unreported(context);
    const units = { [Symbol.iterator]: () => ({ next: (isCaller: boolean = true) => this.#next(isCaller) }) };
    await finishInSlices(this.#plan(script), quiet);
    const { work, threads } = this;
    const assignment = { work, setup: null, units, ledger: this.#ledger, coverOf, threads, unordered: () => true };
    for await (const { unit, piece } of runWork(assignment, quiet)) {
      const waiting = this.#running.get(unit)!;
      waiting.json += new TextDecoder().decode(piece);
      if (piece) continue;
      this.#running.delete(unit);
      waiting.take(JSON.parse(waiting.json, (_key, item) => typeof item === "string" ? BigInt(item) : item));
      await finishInSlices(this.#plan(script), quiet);
    }
  }

  /** Once the script has all its results, runs it until it asks for more calls or ends. */
  *#plan(script: Script<void>): Steps {
    while (this.#open === 0 && this.#isFollowing) {
      const { done, value } = script.next(this.#results);
      const calls = Array.isArray(value) ? value : [];
      this.#results = [];
      this.#open = calls.length;
      this.#isFollowing = !done;
      for (const [index, call] of calls.entries()) {
        this.#planned.push(this.#ask(call, (result) => {
          this.#results[index] = result;
          this.#open--;
        }));
      }
      if (calls.length === 0) yield 0;
    }
  }

  #next(isCaller: boolean): IteratorResult<NumberedCall | undefined> {
    // A worker leaves the last of the script's calls to the calling thread, if that is free to take it.
    const mayHelp = this.#planned.length > 1 || this.#running.has(this.#ownCall!);
    const waiting = isCaller && this.#isFollowing
      ? this.#planned.shift()
      : this.#behind.shift() ?? (mayHelp ? this.#planned.shift() : undefined);
    if (waiting) this.#running.set(waiting.call, waiting);
    if (isCaller) this.#ownCall = waiting?.call;
    if (this.#isFollowing || this.#running.size > 0) return { value: waiting?.call };
    return { done: true, value: undefined };
  }
}
