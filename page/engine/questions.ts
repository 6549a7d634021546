/** The commands that the calculator takes, with the operands and options that they have on the command line. */

import type { Inputs } from "../../cli/input/inputs.ts";
import { type OptionName, type Syntax, TUPLE_OPTIONS } from "../../cli/input/options.ts";
import { countInterval, listInterval } from "./intervals.ts";
import { factorEach, proveOne, testEach } from "./numbers.ts";
import { drawPrime, findAdjacentPrime, findNthPrime } from "./searches.ts";

export interface Question extends Syntax {
  answer(inputs: Inputs): Promise<void>;
}

function question(operands: string, options: OptionName[], answer: Question["answer"]): () => Promise<Question> {
  const syntax = { operands, options: [...options, "threads" as const, "memory" as const, "help" as const] };

  return () => Promise.resolve({ ...syntax, summary: "", details: "", examples: [], answer });
}

export const QUESTIONS: Record<string, () => Promise<Question>> = {
  factor: question("N...", [], factorEach),
  isprime: question("N...", ["prove"], testEach),
  prove: question("N", [], proveOne),
  next: question("X", ["mod", "residue"], (inputs) => findAdjacentPrime(inputs, 1n)),
  prev: question("X", ["mod", "residue"], (inputs) => findAdjacentPrime(inputs, -1n)),
  nth: question("N", ["after", "before", "mod", "residue"], findNthPrime),
  random: question(
    "--bits B | --digits D | [START] STOP",
    ["bits", "digits", "dist", "safe", "mod", "residue", "seed"],
    drawPrime,
  ),
  count: question("[START] STOP", TUPLE_OPTIONS, countInterval),
  list: question("[START] STOP", TUPLE_OPTIONS, listInterval),
};
