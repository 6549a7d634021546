/**
 * The parameters of a question, by their names in the library. A description lists its own, and the library, the
 * command line and the calculator all take exactly those.
 */

import { MAX_TUPLET } from "../../engines/jobs/tuples.ts";
import { InputError } from "../../errors.ts";
import { MAX_NUMBER, MAX_U64 } from "../../foundation/arithmetic/integers.ts";
import { checkFlag, checkInteger } from "./validate.ts";

/** The values of a question. Those that are `unknown` have yet to be checked, together with others. */
export interface Given {
  start: bigint;
  stop: bigint;
  x: bigint;
  n: bigint;
  depth: bigint;
  forms?: unknown;
  from?: unknown;
  algebraic?: boolean;
  count?: bigint;
  tuplet?: bigint;
  pattern?: unknown;
  modulus?: bigint;
  residue?: bigint;
  step?: bigint;
  of?: string;
  power?: bigint;
  min?: bigint;
  histogram?: boolean;
  records?: boolean;
  witnesses?: bigint;
  after?: bigint;
  before?: bigint;
  bits?: bigint;
  digits?: bigint;
  safe?: boolean;
  seed?: unknown;
  prove?: boolean;
  format?: string;
}

export type ParameterName = keyof Given;

/** Values as a caller gives them. */
export type Unchecked = { [Name in ParameterName]?: unknown };

export type Parameter =
  | { type: "integer"; least: bigint | number; most: bigint | number; isRequired?: boolean }
  | { type: "choice"; choices: string[] }
  | { type: "flag" | "other" };

export type ParameterList = { [Name in ParameterName]?: Parameter };

export function integer(least: bigint | number, most: bigint | number): Parameter {
  return { type: "integer", least, most };
}

export function requiredInteger(least: bigint | number, most: bigint | number): Parameter {
  return { type: "integer", least, most, isRequired: true };
}

export const FLAG: Parameter = { type: "flag" };
export const OTHER: Parameter = { type: "other" };

export function intervalUpTo(most: bigint = MAX_NUMBER): ParameterList {
  return { start: requiredInteger(0n, most), stop: requiredInteger(0n, most) };
}

/** How many lines of a listing are wanted. */
export const FIRST_LINES: Parameter = { type: "integer", least: 1, most: Number.MAX_SAFE_INTEGER };

export const CLASS_PARAMETERS: ParameterList = {
  modulus: { type: "integer", least: 1n, most: MAX_U64 },
  residue: { type: "integer", least: 0n, most: MAX_U64 - 1n },
};

export const PATTERN_PARAMETERS: ParameterList = {
  tuplet: { type: "integer", least: 2, most: MAX_TUPLET },
  pattern: OTHER,
};

function checkValue(name: string, parameter: Parameter, value: unknown): unknown {
  const isAbsent = value === undefined || value === null;
  if (parameter.type === "integer") {
    return isAbsent && !parameter.isRequired ? undefined : checkInteger(name, value, parameter.least, parameter.most);
  }
  if (value === undefined) return undefined;
  if (parameter.type === "flag") return checkFlag(name, value);
  if (parameter.type !== "choice" || parameter.choices.includes(value as string)) return value;
  const refusal = `${name} ${JSON.stringify(String(value))} is unknown: give ${parameter.choices.join(" or ")}`;
  throw new InputError(refusal, { forCommand: `--${refusal}` });
}

/** Checks the value of each parameter. `fixed` values take the place of the `options`. */
export function checkGiven(parameters: ParameterList, options: Unchecked, fixed: Unchecked = {}): Given {
  const given: Unchecked = {};
  for (const name of Object.keys(parameters) as ParameterName[]) {
    given[name] = checkValue(name, parameters[name]!, name in fixed ? fixed[name] : options[name]);
  }
  return given as Given;
}
