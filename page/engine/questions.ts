/** The commands that the calculator takes, with the operands and options that they have on the command line. */

import type { Inputs } from "../../cli/input/inputs.ts";
import { type OptionName, type Syntax, TUPLE_OPTIONS } from "../../cli/input/options.ts";
import { countTally, sumTally } from "../../cli/input/tallies.ts";
import type { COMMAND_NAMES } from "../messages.ts";
import { countSolutions, findSolution, listSolutions } from "./forms.ts";
import { findGaps, surveyGaps } from "./gaps.ts";
import { verifyGoldbach } from "./goldbach.ts";
import { listPrimes } from "./lists.ts";
import { factorEach, proveOne, testEach } from "./numbers.ts";
import { surveyDensity } from "./sampling.ts";
import { adjacentSearch, drawPrime, findPrime, type Search } from "./searches.ts";
import { addUp, countPrimes, mertensOf } from "./tallies.ts";
import { surveyMertens, surveyRace } from "./trends.ts";

type Task = (inputs: Inputs) => void | Promise<void>;

/** Its `operands` are an example of them. */
export interface Question extends Syntax {
  answer: Task;
  survey?: Task;
}

function question(operands: string, own: OptionName[], answer: Task, survey?: Task): () => Promise<Question> {
  const options: OptionName[] = [...own, "threads", "memory", "help"];
  return () => Promise.resolve({ operands, options, summary: "", details: "", examples: [], answer, survey });
}

/** The task that is `ofForms` if there is a form, and `ofPrimes` otherwise. */
function either(ofPrimes: Task, ofForms?: Task): Task {
  return (inputs) => inputs.has("form") ? ofForms?.(inputs) : ofPrimes(inputs);
}

function searching(read: (inputs: Inputs) => Search): Task {
  return either((inputs) => findPrime(inputs, read(inputs)), (inputs) => findSolution(inputs, read(inputs)));
}

const SEARCH_OPTIONS: OptionName[] = ["mod", "residue", "form", "prove"];

export const QUESTIONS: Record<typeof COMMAND_NAMES[number], () => Promise<Question>> = {
  factor: question("2^128+1", [], factorEach),
  isprime: question("2^127-1", ["prove"], testEach),
  prove: question("10^50+151", [], proveOne),
  next: question("1e100", SEARCH_OPTIONS, searching((inputs) => adjacentSearch(inputs, 1n))),
  prev: question("2^64", SEARCH_OPTIONS, searching((inputs) => adjacentSearch(inputs, -1n))),
  nth: question("1e6", ["after", "before", ...SEARCH_OPTIONS], searching((inputs) => inputs.nthSearch())),
  random: question("--bits 256", ["bits", "digits", "dist", "safe", "mod", "residue", "seed"], drawPrime),
  count: question(
    "1000 2000",
    [...TUPLE_OPTIONS, "step", "form", "prove"],
    either(countPrimes, countSolutions),
    either((inputs) => inputs.isByClass ? surveyRace(countTally(inputs)) : surveyDensity(inputs)),
  ),
  list: question(
    "1000 2000",
    [...TUPLE_OPTIONS, "form", "values", "prove"],
    either(listPrimes, listSolutions),
    either(surveyDensity),
  ),
  sum: question("2e6", [...TUPLE_OPTIONS, "power", "of", "step"], (inputs) => addUp(inputs, sumTally(inputs))),
  mertens: question(
    "1e9",
    ["step"],
    (inputs) => addUp(inputs, mertensOf(inputs)),
    (inputs) => surveyMertens(mertensOf(inputs)),
  ),
  gaps: question("1e9", ["dist", "min", "histogram"], findGaps, surveyGaps),
  goldbach: question("1e9", ["dist", "no-records", "witnesses"], verifyGoldbach),
};
