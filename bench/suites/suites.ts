/** Every suite of the benchmark, by the name that selects it. */

import { comparing } from "../compare.ts";
import type { Suite } from "../suite.ts";
import { generalRows, smallCallsRows, startUpRows } from "./calls.ts";
import { countingRows, termsTable } from "./counting.ts";
import { CURVES } from "./curves.ts";
import { factoringRows, rangeRows } from "./factoring.ts";
import { formRows, functionRows } from "./forms.ts";
import { LAYOUTS } from "./layouts.ts";
import { longRows, longThreadRows } from "./long_numbers.ts";
import { longTestRows } from "./long_tests.ts";
import { PAPER } from "./paper_table.ts";
import { proofRows, spreadTable } from "./proofs.ts";
import { digitsChart, quadraticRows, stageTables, threadRows } from "./quadratic.ts";
import { SCALING } from "./scaling.ts";
import { searchRows } from "./searches.ts";
import { circlesRows, jobsRows, memoryRows, patternsRows, speedRows, wideRows } from "./sieving.ts";
import { onePassRows, sumRows } from "./sums.ts";

export const SUITES: Record<string, Suite> = {
  paper: PAPER,
  scaling: SCALING,
  layouts: LAYOUTS,
  speed: comparing({ title: "Sieving, over primesieve", seconds: [30, 900], rows: speedRows }),
  start: comparing({
    title: "Short jobs, over an empty Deno script or the peer",
    seconds: [5, 100],
    rows: startUpRows,
    beside: "Over baseline",
  }),
  memory: comparing({ title: "Memory and length, over ourselves", seconds: [5, 420], rows: memoryRows }),
  circles: comparing({ title: "The paper's circles, over primesieve", seconds: [10, 300], rows: circlesRows }),
  wide: comparing({ title: "Narrow windows, and past 2^64", seconds: [10, 300], rows: wideRows }),
  patterns: comparing({ title: "Patterns, over primesieve", seconds: [10, 120], rows: patternsRows }),
  jobs: comparing({ title: "Gaps, Goldbach's conjecture and iterators", seconds: [25, 240], rows: jobsRows }),
  counting: comparing({
    title: "Counting, over primecount",
    seconds: [10, 300],
    rows: countingRows,
    beside: "Over newest",
    after: termsTable,
  }),
  sums: comparing({ title: "Classes and sums, by formula", seconds: [60, 240], rows: sumRows }),
  tallies: comparing({ title: "One pass of the sieve, over a plain count", seconds: [30, 150], rows: onePassRows }),
  searches: comparing({ title: "Primes of a form, over mtsieve and PARI", seconds: [90, 900], rows: searchRows }),
  long: comparing({
    title: "Long numbers, over their peers",
    seconds: [240, 720],
    rows: longRows,
    beside: "Over unfused",
  }),
  "long-threads": comparing({
    title: "Long numbers on two threads, over one",
    seconds: [120, 360],
    rows: longThreadRows,
  }),
  "long-tests": comparing({
    title: "Tests by transform, over a modular power in PARI",
    seconds: [30, 400],
    rows: longTestRows,
    beside: "Over unfused",
  }),
  proofs: comparing({ title: "Proofs, over PARI", seconds: [60, 420], rows: proofRows, after: spreadTable }),
  factoring: comparing({ title: "Factoring, over GNU factor and PARI", seconds: [60, 720], rows: factoringRows }),
  curves: CURVES,
  forms: comparing({ title: "Factoring numbers with a form", seconds: [5, 15], rows: formRows }),
  functions: comparing({ title: "The Möbius function, over Math::Prime::Util", seconds: [15, 45], rows: functionRows }),
  range: comparing({ title: "Factoring a range with circles, over without", seconds: [10, 120], rows: rangeRows }),
  quadratic: comparing({
    title: "The quadratic sieve, over PARI",
    seconds: [30, 1800],
    rows: quadraticRows,
    beside: "Over yafu",
    chart: digitsChart,
  }),
  stages: comparing({
    title: "The quadratic sieve on two threads, over one",
    seconds: [15, 240],
    rows: threadRows,
    after: stageTables,
  }),
  small: comparing({ title: "Small calls, over a plain sieve in JavaScript", seconds: [5, 20], rows: smallCallsRows }),
  general: comparing({ title: "The general sieve, over a plain strided loop", seconds: [10, 80], rows: generalRows }),
};

/** The suites behind docs/performance.md, and about how many seconds they take with --manual. */
export const MANUAL = {
  suites: `speed wide patterns start small jobs counting sums tallies searches long long-tests proofs factoring curves
    forms functions quadratic general scaling`.split(/\s+/),
  seconds: 2400,
};
