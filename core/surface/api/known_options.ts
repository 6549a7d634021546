/** Refuses the options that a function does not take, since ignoring one would answer another question. */

import { nearest } from "./nearest.ts";

/** The options that cannot change an answer. Callers share one object among calls, so every function takes them. */
const HARMLESS = [
  "threads",
  "memory",
  "signal",
  "method",
  "checkpoint",
  "verify",
  "onProgress",
  "onFactor",
  "logSegment",
];

/** The values at which an option asks for nothing. */
const IDLE = { prove: false, safe: false };

/** The options among the further arguments of a function that may be given to `map`, which passes an index. */
export function optionsAmong<Options extends object>(given: Options | number | undefined): Partial<Options> {
  return typeof given === "object" && given !== null ? given : {};
}

/**
 * Returns the options of the function `callee`, or throws TypeError for one that is not among those `taken`. An option
 * may repeat what is `implied` by the call itself, so that a job for `runShard` can serve as its function's options.
 */
export function checkOptions<Options>(
  options: Options,
  callee: string,
  taken: readonly string[] = [],
  implied: object = {},
): Options {
  if (typeof options !== "object" || options === null) throw new TypeError("options must be an object");
  for (const name in options) {
    const value = options[name];
    if (value === undefined || taken.includes(name) || HARMLESS.includes(name)) continue;
    if (Object.entries({ ...IDLE, ...implied }).some(([key, idle]) => key === name && `${idle}` === String(value))) {
      continue;
    }
    const meant = nearest(name, [...taken, ...HARMLESS]);
    throw new TypeError(`${callee} takes no option ${JSON.stringify(name)}${meant ? `: did you mean ${meant}?` : ""}`);
  }
  return options;
}
