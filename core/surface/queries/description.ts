/**
 * A description has all that is particular to one query: how it is asked, answered, stored, verified and presented.
 * The library, the command line, the calculator, checkpoints and shards all read it, and know no query by themselves.
 */

import type { Primality } from "../../foundation/arithmetic/primality.ts";
import type { Codec } from "../../foundation/store/codec.ts";
import type { Method } from "./method.ts";
import type { MethodRows } from "./method_names.ts";
import type { Given, ParameterList, ParameterName, Unchecked } from "./parameters.ts";
import type { AnswerOptions, ItemOf, Query, ResultOf } from "./query.ts";

/** The options with which a shard was made, and with which `merge` prints in turn. */
export interface Looks {
  json: boolean;
  exponents?: boolean;
  values?: boolean;
  layout?: string;
}

export type MethodOf<Q extends Query> = Method<Q, ResultOf<Q>, ItemOf<Q>>;

/** The library gives a `Value` for the whole answer, and an `Entry` for each line of a long one. */
export interface Description<Q extends Query = Query, Value = unknown, Entry = unknown> {
  /** The `command` member of its queries, under which files store them. */
  name: Q["command"];
  /** The command that asks it, on the command line and in a job for `runShard`. */
  command: string;
  /** If that command has several descriptions: the parameter that picks this one, by being given or by a `test`. */
  pickedBy?: { name: ParameterName; test?(values: Unchecked): boolean };
  parameters: ParameterList;
  read(given: Given): Q;

  /** Its methods under each name of `--method`. The last of each row accepts whatever the others leave. */
  methods(): Promise<MethodRows<MethodOf<Q>>>;
  /** The method with a step that proves its primes, for a query with `prove`, unless the method has its own. */
  withProofs?(method: MethodOf<Q>): Promise<MethodOf<Q>>;
  /** Answers by the method, and throws MismatchError unless a second route confirms the answer. */
  verify?(method: MethodOf<Q>, query: Q, options: AnswerOptions<Q>): Promise<ResultOf<Q>>;
  /** What the answer rests on. Without a `result`, what it may rest on. */
  primality(query: Q, result?: ResultOf<Q>): Primality;

  /** The format of its checkpoints and shards, if it has its own. */
  codec?: Codec;
  /** What every shard of it notes about how it was asked. */
  looks?: Partial<Looks>;
  /** Whether a stored job of its `name` is this one's, if several descriptions have that name. */
  describes?(job: Q, looks: Partial<Looks>): boolean;
  /** The `command` of what `mergeShards` returns. Without this, it has no shards. */
  mergedAs?(query: Q): string;

  /** The entries that one item of a long answer stands for. They must not refer to the item, which is reused. */
  entriesOf?(query: Q, item: ItemOf<Q>): Entry[];
  present(query: Q, result: ResultOf<Q>, entries: Entry[]): Value;
}

/** A query with its description. */
export interface Question<Q extends Query = Query> {
  description: Description<Q>;
  query: Q;
}
