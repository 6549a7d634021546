/** Mertens's function: at one point, or as a table, which is a tally of the Möbius function. */

import type { Interval } from "../../../engines/jobs/job.ts";
import { MERTENS_CODEC } from "../../../engines/mertens/codec.ts";
import { MAX_MERTENS } from "../../../engines/mertens/segments.ts";
import { SMALL_LENGTH } from "../../../foundation/sieve/tuning.ts";
import type { Description, MethodOf } from "../description.ts";
import { lazily } from "../method.ts";
import { bySieve } from "../method_names.ts";
import { requiredInteger } from "../parameters.ts";
import type { AnswerOptions, Queries, Query, ResultOf } from "../query.ts";
import { onlyTotal, readTally, STEP, type TallyDescription, tallyMembers } from "./tallies.ts";

const X = requiredInteger(0n, MAX_MERTENS);

const loadTables = lazily(() => import("../methods/moebius_tally.ts"));

/** Verifies an answer whose sum up to `x` is what `sumIn` gives. */
async function verifySum<Q extends Query>(
  [method, query, options]: [MethodOf<Q>, Q, AnswerOptions<Q>],
  x: bigint,
  sumIn: (result: ResultOf<Q>) => bigint,
): Promise<ResultOf<Q>> {
  const { refuseShard, verifyClaim } = await import("../verify.ts");
  refuseShard(options);
  return await verifyClaim<Q, Queries["mertens"]>(method, query, options, (result) => ({
    description: MERTENS,
    query: { command: "mertens", x },
    interval: { start: 1n, stop: x },
    totals: [sumIn(result)],
    totalsIn: ({ sum }) => [sum],
  }));
}

export const MERTENS: Description<Queries["mertens"], bigint> = {
  name: "mertens",
  command: "mertens",
  parameters: { x: X },
  read: ({ x }) => ({ command: "mertens", x }),
  methods: lazily(async () => {
    const [{ MERTENS_BY_SUM }, { SIEVED_MERTENS }] = await Promise.all([import("../methods/mertens.ts"), loadTables()]);
    return { auto: [MERTENS_BY_SUM], sieve: [SIEVED_MERTENS], combinatorial: [MERTENS_BY_SUM] };
  }),
  verify: (...answering) => verifySum(answering, answering[1].x, ({ sum }) => sum),
  primality: () => "proven",
  codec: MERTENS_CODEC,
  mergedAs: () => "mertens",
  present: (_query, { sum }) => sum,
};

export const MERTENS_TABLE: TallyDescription<bigint> = {
  ...tallyMembers("mertens", onlyTotal),
  command: "mertens",
  pickedBy: { name: "step" },
  parameters: { x: X, step: STEP },
  read: (given) => readTally({ ...given, start: 0n, stop: given.x }, { of: "moebius", classes: 1 }),
  methods: lazily(async () => {
    const { SIEVED_MOEBIUS, SUMMED_MOEBIUS } = await loadTables();
    const isLong = ({ start, stop }: Interval): boolean => stop - start >= SMALL_LENGTH;
    return {
      ...bySieve(SIEVED_MOEBIUS),
      auto: [{ ...SUMMED_MOEBIUS, accepts: isLong }, SIEVED_MOEBIUS],
      combinatorial: [SUMMED_MOEBIUS],
    };
  }),
  verify: (...answering) => verifySum(answering, answering[1].stop, ({ totals }) => totals[0] ?? 0n),
  describes: ({ of }) => of === "moebius",
};
