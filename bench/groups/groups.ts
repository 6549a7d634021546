/** Every group of the benchmark, by the name that selects it. */

import type { Group } from "../group.ts";
import { generalRows, smallCallsRows, startUpRows } from "./calls.ts";
import { countingRows, termsTable } from "./counting.ts";
import { factoringRows, rangeRows } from "./factoring.ts";
import { formRows, functionRows } from "./forms.ts";
import { longRows, longThreadRows } from "./long_numbers.ts";
import { proofRows, spreadTable } from "./proofs.ts";
import { digitsChart, quadraticRows, stageTables, threadRows } from "./quadratic.ts";
import { circlesRows, jobsRows, memoryRows, patternsRows, speedRows, wideRows } from "./sieving.ts";

export const GROUPS: Record<string, Group> = {
  speed: { title: "Over primesieve", rows: speedRows },
  start: { title: "Short jobs, over an empty Deno script or the peer", rows: startUpRows, beside: "Over baseline" },
  memory: { title: "Memory and length, over ourselves", rows: memoryRows },
  circles: { title: "The paper's circles, over primesieve", rows: circlesRows },
  wide: { title: "Narrow windows, and past 2^64", rows: wideRows },
  long: { title: "Long numbers, over their peers", rows: longRows, beside: "Over unfused" },
  "long-threads": { title: "Long numbers on two threads, over one", rows: longThreadRows },
  proofs: { title: "Proofs, over PARI", rows: proofRows, after: spreadTable },
  patterns: { title: "Patterns, over primesieve", rows: patternsRows },
  jobs: { title: "Other jobs", rows: jobsRows },
  small: { title: "Small calls, over a plain sieve in JavaScript", rows: smallCallsRows },
  counting: { title: "Counting, over primecount", rows: countingRows, beside: "Over newest", after: termsTable },
  factoring: { title: "Factoring, over GNU factor and PARI", rows: factoringRows },
  forms: { title: "Numbers with a form", rows: formRows },
  functions: { title: "Arithmetic functions, over Math::Prime::Util", rows: functionRows },
  range: { title: "Factoring a range with circles, over without", rows: rangeRows },
  quadratic: { title: "The quadratic sieve, over PARI", rows: quadraticRows, beside: "Over yafu", chart: digitsChart },
  stages: { title: "The quadratic sieve on two threads, over one", rows: threadRows, after: stageTables },
  general: { title: "The general sieve, over a plain strided loop", rows: generalRows },
};
