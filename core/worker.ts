/** Every kind of work that a worker can do, under the name of its `Work`. */

import { intervalWork } from "./engines/intervals/task.ts";
import type { Works } from "./foundation/run/serve.ts";

export const WORKS: Works = {
  count: async () => intervalWork((await import("./engines/jobs/count.ts")).COUNT),
  list: async () => intervalWork((await import("./engines/jobs/list.ts")).LIST),
  table: async () => intervalWork((await import("./engines/jobs/table.ts")).TABLE),
  gaps: async () => intervalWork((await import("./engines/jobs/gaps.ts")).GAPS),
  goldbach: async () => intervalWork((await import("./engines/jobs/goldbach.ts")).GOLDBACH),
  cover: async () => (await import("./engines/goldbach/work.ts")).COVER,
  sharedCover: async () => (await import("./engines/goldbach/work.ts")).SHARED_COVER,
  sharedCoverTable: async () => (await import("./engines/goldbach/work.ts")).SHARED_COVER_TABLE,
  tally: async () => intervalWork((await import("./engines/jobs/tally/tally.ts")).TALLY),
  histogram: async () => intervalWork((await import("./engines/jobs/tally/histogram.ts")).HISTOGRAM),
  mertens: async () => (await import("./engines/mertens/work.ts")).MERTENS_SUM,
  moebiusTally: async () => (await import("./engines/mertens/work.ts")).MOEBIUS_TALLY,
  verdicts: async () => (await import("./engines/proving/verdicts.ts")).VERDICTS,
  draws: async () => (await import("./engines/random/sieved_draws.ts")).DRAWS,
  counting: async () => (await import("./engines/counting/work.ts")).COUNTING,
  sharedCounting: async () => (await import("./engines/counting/work.ts")).SHARED_COUNTING,
  attempts: async () => (await import("./engines/factoring/curves/attempts.ts")).ATTEMPTS,
  families: async () => (await import("./engines/factoring/quadratic/polynomial_sieve.ts")).FAMILIES,
  ecpp: async () => (await import("./engines/proving/ecpp/ecpp.ts")).ECPP_CALLS,
  proofs: async () => (await import("./engines/proving/proofs.ts")).PROOFS,
  search: async () => (await import("./engines/search/work.ts")).SEARCH,
  provenSearch: async () => (await import("./engines/search/proven_work.ts")).PROVEN_SEARCH,
  candidates: async () => (await import("./engines/search/candidates/work.ts")).CANDIDATE_UNITS,
  lots: async () => (await import("./engines/search/candidates/lot_work.ts")).LOT_UNITS,
  range: async () => (await import("./engines/factoring/range/range_sieve.ts")).RANGE,
  values: async () => (await import("./engines/factoring/functions/value_sieve.ts")).VALUES,
};
