/** Reads a command line as a question, by the descriptions of its command. The calculator's lines come here too. */

import { InputError } from "../../core/errors.ts";
import { MAX_NUMBER } from "../../core/foundation/arithmetic/integers.ts";
import type { Description, Question } from "../../core/surface/queries/description.ts";
import {
  checkGiven,
  type Parameter,
  type ParameterName,
  type Unchecked,
} from "../../core/surface/queries/parameters.ts";
import type { Query } from "../../core/surface/queries/query.ts";
import { descriptionsOf, pickDescription } from "../../core/surface/queries/registry.ts";
import { type Inputs, missingOption } from "./inputs.ts";
import type { OptionName } from "./options.ts";

/** The parameters that are operands, with the options that say how those are written. */
const OPERANDS: Partial<Record<ParameterName, OptionName[]>> = {
  start: ["dist"],
  stop: ["hex"],
  x: ["hex"],
  n: ["hex"],
};

/** The options whose names differ from those of their parameters. */
const RENAMED: Partial<Record<ParameterName, OptionName>> = { modulus: "mod", forms: "form", records: "no-records" };

function optionFor(name: ParameterName): OptionName {
  return RENAMED[name] ?? name as OptionName;
}

function namesOf({ parameters }: Description): ParameterName[] {
  return Object.keys(parameters) as ParameterName[];
}

function optionsOf(description: Description, fixed: string[] = []): OptionName[] {
  const own = namesOf(description).flatMap((name) => OPERANDS[name] ?? (fixed.includes(name) ? [] : optionFor(name)));
  return description.verify ? [...own, "verify"] : own;
}

/** The options that ask a command's questions, but for the parameters that its own operands have `fixed`. */
export function questionOptions(command: string, ...fixed: ParameterName[]): OptionName[] {
  return [...new Set(descriptionsOf(command).toReversed().flatMap((description) => optionsOf(description, fixed)))];
}

/** Throws if an option was given that belongs only to another description of the command than the `picked` one. */
function refuseOthers(inputs: Inputs, picked: Description): void {
  const own = optionsOf(picked);
  for (const other of descriptionsOf(picked.command).toReversed()) {
    const stray = optionsOf(other).find((option) => inputs.has(option) && !own.includes(option));
    if (!stray) continue;
    const needed = other.pickedBy && optionFor(other.pickedBy.name);
    if (needed && !inputs.has(needed)) throw missingOption(stray, needed);
    throw new InputError(`give either --${optionFor(picked.pickedBy!.name)} or --${stray}, not both`);
  }
}

/** The value of a parameter that is an option. Without its `parameter`, a number stays a text. */
function readOption(inputs: Inputs, name: ParameterName, parameter?: Parameter): unknown {
  const option = optionFor(name);
  if (!inputs.has(option)) return undefined;
  if (name === "records") return false;
  if (name === "forms") return inputs.forms;
  if (name === "pattern") return parameter ? inputs.pattern() : "";
  if (name === "residue" && parameter) return inputs.residueClass().residue;
  if (parameter?.type === "integer") return inputs.number(option, parameter.least, parameter.most);
  if (parameter?.type === "flag") return true;
  return parameter?.type === "choice" ? inputs.text(option)!.trim() : inputs.text(option);
}

function readOperands(inputs: Inputs, { parameters }: Description, fixed: Unchecked): Unchecked {
  const name = (["stop", "x", "n"] as const).find((name) => name in parameters && !(name in fixed));
  const parameter = name && parameters[name];
  if (!name || parameter?.type !== "integer") return {};
  const most = BigInt(parameter.most);
  if (name !== "stop") return { [name]: inputs.operand(name.toUpperCase(), BigInt(parameter.least), most) };
  // With --count, a single operand is the start, and there need be no end.
  const operands = "count" in parameters && inputs.has("count") ? inputs.numberOperands(0, 2) : undefined;
  if (operands && operands.length < 2 && !inputs.has("dist")) {
    return { start: inputs.read("START", operands[0] ?? "0", 0n, most), stop: most };
  }
  const isGiven = parameter.isRequired || inputs.has("dist") || inputs.numberOperands(0, 2).length > 0;
  return isGiven ? inputs.bounds(most) : {};
}

/** The question that the inputs ask of a `command`. The values that are `fixed` are not read. */
export function readQuestion<Q extends Query = Query>(
  inputs: Inputs,
  command: string,
  fixed: Unchecked = {},
): Question<Q> {
  const names = descriptionsOf(command).flatMap(namesOf).filter((name) => !(name in OPERANDS));
  const description = pickDescription(
    command,
    Object.fromEntries(names.map((name) => [name, readOption(inputs, name)])),
  )!;
  refuseOthers(inputs, description);
  const { parameters } = description;
  const values = readOperands(inputs, description, fixed);
  for (const name of names) if (name in parameters) values[name] = readOption(inputs, name, parameters[name]);
  return { description, query: description.read(checkGiven(parameters, values, fixed)) } as unknown as Question<Q>;
}

/** The question of `next`, or of `prev`: the first prime `after` the operand, or `before` it. */
export function readAdjacent(inputs: Inputs, side: "after" | "before"): Question {
  return readQuestion(inputs, "nth", { n: 1n, [side]: inputs.operand("X", 0n, MAX_NUMBER) });
}
