/** The names that `--method` and the library's `method` option take, and how a table of methods answers to them. */

import type { SieveContext } from "../../engines/intervals/schedule.ts";
import { InputError } from "../../errors.ts";

export const METHOD_NAMES = ["auto", "sieve", "circles", "combinatorial"] as const;
export type MethodName = typeof METHOD_NAMES[number];

/** A command's methods in order of preference: under each name that it takes, or one list if it ignores the name. */
export type MethodRows<Method> = Partial<Record<MethodName, Method[]>> | Method[];

/** The refusal of a name that is not among those `taken`. */
export function notAmong(name: string, taken: string[]): InputError {
  const use = `use the method ${taken.slice(0, -1).join(", ")} or ${taken.at(-1)}`;
  const cause = name === "combinatorial" ? "only counts primes, sums them and finds the n-th" : "does not do this job";
  return new InputError(`the method ${name} ${cause}: ${use}`);
}

export function methodsNamed<Method>(rows: MethodRows<Method>, name: MethodName = "auto"): Method[] {
  const row = Array.isArray(rows) ? rows : rows[name];
  if (!row) throw notAmong(name, Object.keys(rows));
  return row;
}

/** The same method, with the options that make it run the paper's algorithm: the whole base, in circles. */
export function asInPaper<Method extends object>(method: Method): Method {
  type Call = (query: unknown, options: SieveContext, ...rest: unknown[]) => unknown;
  const forced = (call: Call): Call => (query, options, ...rest) =>
    call(query, { ...options, overrides: { ...options.overrides, asInPaper: true } }, ...rest);
  return Object.fromEntries(Object.entries(method).map(([name, call]) => [name, forced(call)])) as Method;
}

/** The rows of a query that only the sieve answers. The last of the methods can use circles. */
export function bySieve<Method extends object>(...methods: Method[]): Partial<Record<MethodName, Method[]>> {
  return { auto: methods, sieve: methods, circles: [asInPaper(methods.at(-1)!)] };
}
