/** The commands that the calculator takes, and how it shows the answer to each query. */

import type { Inputs } from "../../cli/input/inputs.ts";
import type { OptionName, Syntax } from "../../cli/input/options.ts";
import { questionOptions, readAdjacent, readQuestion } from "../../cli/input/questions.ts";
import type { Question } from "../../core/surface/queries/description.ts";
import type { Queries } from "../../core/surface/queries/query.ts";
import type { COMMAND_NAMES } from "../messages.ts";
import { countSolutions, findSolution, listSolutions } from "./forms.ts";
import { countGaps, findGaps } from "./gaps.ts";
import { verifyGoldbach } from "./goldbach.ts";
import { listPrimes } from "./lists.ts";
import { factorEach, proveEach, testEach } from "./numbers.ts";
import { drawPrime, findPrime } from "./searches.ts";
import { addUp, countPrimes, findMertens } from "./tallies.ts";

type Action = (inputs: Inputs) => void | Promise<void>;

/** What to do for each query. */
type Actions = {
  [Name in keyof Queries]?: (question: Question<Queries[Name]>, inputs: Inputs) => void | Promise<void>;
};

const ANSWERS: Actions = {
  "count": countPrimes,
  "tally": addUp,
  "mertens": findMertens,
  "tuples": listPrimes,
  "nth": findPrime,
  "random": drawPrime,
  "gaps": findGaps,
  "histogram": countGaps,
  "goldbach": verifyGoldbach,
  "goldbach-verdict": verifyGoldbach,
  "form-count": countSolutions,
  "form-list": listSolutions,
  "form-nth": findSolution,
};

/** A command of the calculator. Its `operands` are an example of them. */
export interface PageCommand extends Syntax {
  answer: Action;
}

function command(operands: string, own: OptionName[], answer: Action): () => Promise<PageCommand> {
  const options: OptionName[] = [...own, "threads", "memory", "help"];
  return () => Promise.resolve({ operands, options, summary: "", details: "", examples: [], answer });
}

/** A command with one question, which `read` gives. */
function asking(operands: string, own: OptionName[], read: (inputs: Inputs) => Question): () => Promise<PageCommand> {
  return command(operands, own, (inputs) => {
    const question = read(inputs);
    return ANSWERS[question.query.command]?.(question as never, inputs);
  });
}

function named(name: string, operands: string, ...looks: OptionName[]): () => Promise<PageCommand> {
  return asking(operands, [...questionOptions(name), ...looks], (inputs) => readQuestion(inputs, name));
}

const ADJACENT_OPTIONS = questionOptions("nth", "after", "before");

export const PAGE_COMMANDS: Record<typeof COMMAND_NAMES[number], () => Promise<PageCommand>> = {
  factor: command("2^128+1", questionOptions("factor"), factorEach),
  isprime: command("2^127-1", questionOptions("isprime"), testEach),
  prove: command("10^50+151", questionOptions("prove"), proveEach),
  next: asking("1e100", ADJACENT_OPTIONS, (inputs) => readAdjacent(inputs, "after")),
  prev: asking("2^64", ADJACENT_OPTIONS, (inputs) => readAdjacent(inputs, "before")),
  nth: named("nth", "1e6"),
  random: named("random", "--bits 256"),
  count: named("count", "1000 2000"),
  list: named("list", "1000 2000", "values"),
  sum: named("sum", "2e6"),
  mertens: named("mertens", "1e9"),
  gaps: named("gaps", "1e9"),
  goldbach: named("goldbach", "1e9"),
};
