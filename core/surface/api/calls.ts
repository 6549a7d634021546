/** Turns a call of the library into a question, by the query's description, and the answer into its value. */

import { Slice } from "../../foundation/run/context.ts";
import { inTurn } from "../../foundation/run/quotas.ts";
import { HOST } from "../../host/host.ts";
import { answer, type QueryAnswer } from "../queries/answer.ts";
import type { Description, Question } from "../queries/description.ts";
import { checkGiven, type Unchecked } from "../queries/parameters.ts";
import type { AnswerOptions, ItemOf, Query, QueryOptions, ResultOf } from "../queries/query.ts";
import { checkFlag, checkSettings } from "../queries/validate.ts";
import { checkOptions } from "./known_options.ts";
import type { CheckpointOptions, VerifyOptions } from "./options.ts";

/** A call of the function `callee`. Its arguments, and what its name implies, are `fixed`: no options give those. */
export interface Call {
  callee: string;
  fixed: Unchecked;
  options: CheckpointOptions & VerifyOptions;
}

/** How a query is to run. An option that it has no use for is ignored, so that calls can share their options. */
export function settingsFor(
  { codec, verify }: { codec?: unknown; verify?: unknown },
  options: Call["options"],
): QueryOptions {
  const settings = checkSettings(options);
  if (verify && checkFlag("verify", options.verify)) settings.verify = () => {};
  const { checkpoint } = options;
  if (checkpoint === undefined || !codec) return settings;
  if (typeof checkpoint !== "string" || checkpoint === "") throw new TypeError("checkpoint must be a file's path");
  if (HOST.name === "browser") {
    throw new TypeError("checkpoint needs files, and a browser has none: use runShard, and keep its texts");
  }
  return { ...settings, checkpoint };
}

/** The query of a call. Throws for an argument or an option that it does not take. */
export function readCall<Q extends Query>(description: Description<Q>, { callee, fixed, options }: Call): Q {
  const { command, parameters } = description;
  checkOptions(options, callee, Object.keys(parameters).filter((name) => !(name in fixed)), { command, ...fixed });
  return description.read(checkGiven(parameters, options as Unchecked, fixed));
}

/** All calls share one time slice, so that the event loop turns even if each of them is short. */
let slice: Slice | undefined;

/** Runs a call of the library, where any number of them may be made at once. */
export function inItsTurn<Options extends QueryOptions, Result>(
  options: Options,
  call: (options: Options) => Promise<Result>,
): Promise<Result> {
  slice ??= new Slice();
  return inTurn(options.signal, () => call({ ...options, slice }));
}

export async function resultInTurn<Q extends Query>(
  question: Question<Q>,
  options: QueryOptions,
): Promise<ResultOf<Q>> {
  return (await inItsTurn(options, (options) => answer(question, options))).result;
}

/** The library's value of the answer that `find` gives, with all the entries that it has handed on. */
export async function presented<Q extends Query, Value, Entry>(
  description: Description<Q, Value, Entry>,
  query: Q,
  options: QueryOptions,
  find: (options: AnswerOptions<Q>) => Promise<QueryAnswer<Q>> = (options) => answer({ description, query }, options),
): Promise<Value> {
  const entries: Entry[] = [];
  function take(items: ItemOf<Q>[]): void {
    for (const item of items) for (const entry of description.entriesOf!(query, item)) entries.push(entry);
  }
  const { result } = await inItsTurn<AnswerOptions<Q>, QueryAnswer<Q>>({ ...options, take }, find);
  return description.present(query, result, entries);
}

/** Checks a call, and resolves to its value. */
export async function answerCall<Q extends Query, Value, Entry>(
  description: Description<Q, Value, Entry>,
  callee: string,
  fixed: Unchecked,
  options: Call["options"],
): Promise<Value> {
  const query = readCall(description, { callee, fixed, options });
  return await presented(description, query, settingsFor(description, options));
}
