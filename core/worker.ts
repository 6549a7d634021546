/** Every kind of work that a worker can do, under the name of its `Work`. */

import { intervalWork } from "./intervals/task.ts";
import type { Works } from "./run/serve.ts";

export const WORKS: Works = {
  count: async () => intervalWork((await import("./jobs/count.ts")).COUNT),
  list: async () => intervalWork((await import("./jobs/list.ts")).LIST),
  table: async () => intervalWork((await import("./jobs/table.ts")).TABLE),
  gaps: async () => intervalWork((await import("./jobs/gaps.ts")).GAPS),
  goldbach: async () => intervalWork((await import("./jobs/goldbach.ts")).GOLDBACH),
  cover: async () => (await import("./goldbach/work.ts")).COVER,
  sharedCover: async () => (await import("./goldbach/work.ts")).SHARED_COVER,
  sharedCoverTable: async () => (await import("./goldbach/work.ts")).SHARED_COVER_TABLE,
  tally: async () => intervalWork((await import("./jobs/tally/tally.ts")).TALLY),
  histogram: async () => intervalWork((await import("./jobs/tally/histogram.ts")).HISTOGRAM),
  mertens: async () => (await import("./mertens/work.ts")).MERTENS_SUM,
  moebiusTally: async () => (await import("./mertens/work.ts")).MOEBIUS_TALLY,
  long: async () => (await import("./long_numbers/work.ts")).LONG_PARTS,
  verdicts: async () => (await import("./long_numbers/verdicts.ts")).VERDICTS,
  draws: async () => (await import("./random/sieved_draws.ts")).DRAWS,
  counting: async () => (await import("./counting/work.ts")).COUNTING,
  sharedCounting: async () => (await import("./counting/work.ts")).SHARED_COUNTING,
  attempts: async () => (await import("./factoring/curves/attempts.ts")).ATTEMPTS,
  families: async () => (await import("./factoring/quadratic/polynomial_sieve.ts")).FAMILIES,
  ecpp: async () => (await import("./proving/ecpp/ecpp.ts")).ECPP_CALLS,
  proofs: async () => (await import("./proving/proofs.ts")).PROOFS,
  formSearch: async () => (await import("./forms/search_work.ts")).FORM_SEARCH,
  provenFormSearch: async () => (await import("./forms/proven_work.ts")).PROVEN_FORM_SEARCH,
  candidates: async () => (await import("./forms/candidates/work.ts")).CANDIDATE_UNITS,
  range: async () => (await import("./factoring/range/range_sieve.ts")).RANGE,
  values: async () => (await import("./factoring/functions/value_sieve.ts")).VALUES,
};
