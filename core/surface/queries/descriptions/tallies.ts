/** Sums over the primes of an interval, counts by class, and tables of those. All are tallies. */

import { TALLY_CODEC } from "../../../engines/counting/codec.ts";
import {
  countsByResidue,
  describeTotal,
  MAX_SUMMED_POWER,
  type Measure,
  type Totals,
} from "../../../engines/jobs/tally/measure.ts";
import { MAX_CLASSES } from "../../../engines/jobs/tuples.ts";
import { MAX_NUMBER } from "../../../foundation/arithmetic/integers.ts";
import { primalityOf } from "../../../foundation/arithmetic/primality.ts";
import type { Description } from "../description.ts";
import { lazily } from "../method.ts";
import { bySieve } from "../method_names.ts";
import {
  type Given,
  integer,
  intervalUpTo,
  type Parameter,
  PATTERN_PARAMETERS,
  requiredInteger,
} from "../parameters.ts";
import type { Queries } from "../query.ts";
import { checkTuplesIn } from "../validate.ts";
import { TUPLE_PARAMETERS } from "./count.ts";

type TallyQuery = Queries["tally"];

/** A row of a table as the library gives it. */
export interface TotalRow<Total> {
  stop: bigint;
  total: Total;
}

/** The library's value is the total, or for a table all its rows. */
export type TallyDescription<Total> = Description<TallyQuery, Total | TotalRow<Total>[], TotalRow<Total>>;

export const STEP: Parameter = integer(1n, MAX_NUMBER);

export function readTally(given: Given, measure: Measure): TallyQuery {
  return { command: "tally", ...checkTuplesIn(given), ...measure, step: given.step ?? null };
}

const loadMethods = lazily(async () => {
  const [{ COMBINATORIAL_TALLY, NAMED_TALLY, SIEVED_TALLY }, { workShard }] = await Promise.all([
    import("../methods/tallies.ts"),
    import("../methods/combinatorial.ts"),
  ]);
  return {
    ...bySieve(SIEVED_TALLY),
    auto: [COMBINATORIAL_TALLY, SIEVED_TALLY],
    combinatorial: [workShard((totals) => ({ totals, entries: [] })), NAMED_TALLY],
  };
});

/** The members that all tallies share. A single total is `mergedAs` that word, and `totalOf` makes its value. */
export function tallyMembers<Total>(
  mergedAs: string,
  totalOf: (query: TallyQuery, totals: Totals) => Total,
): Omit<TallyDescription<Total>, "command" | "parameters" | "read"> {
  const members: ReturnType<typeof tallyMembers<Total>> = {
    name: "tally",
    methods: loadMethods,
    async verify(method, query, options) {
      const { refuseShard, verifyClaim } = await import("../verify.ts");
      refuseShard(options);
      return await verifyClaim<TallyQuery, TallyQuery>(method, query, options, ({ totals }) => ({
        description: members as TallyDescription<Total>,
        query: { ...query, step: null },
        interval: query,
        totals,
        totalsIn: ({ totals }) => totals,
      }));
    },
    primality: ({ stop }) => primalityOf(stop),
    codec: TALLY_CODEC,
    mergedAs: ({ step }) => step ? "totals" : mergedAs,
    entriesOf: (query, { stop, totals }) => [{ stop, total: totalOf(query, totals) }],
    present(query, { totals }, rows) {
      const total = totalOf(query, totals);
      return query.step ? [...rows, { stop: query.stop, total }] : total;
    },
  };
  return members;
}

export function onlyTotal(_query: TallyQuery, [total = 0n]: Totals): bigint {
  return total;
}

export const RESIDUES: TallyDescription<Map<number, bigint>> = {
  ...tallyMembers("residues", ({ classes }, totals) => new Map(countsByResidue(totals, classes))),
  command: "count",
  pickedBy: { name: "modulus", test: ({ residue }) => residue === undefined },
  parameters: { ...intervalUpTo(), ...PATTERN_PARAMETERS, modulus: requiredInteger(1, MAX_CLASSES), step: STEP },
  read: (given) => readTally({ ...given, modulus: undefined }, { of: "count", classes: Number(given.modulus) }),
  looks: { layout: "classes" },
  describes: (_job, { layout }) => layout === "classes",
};

export const COUNT_TABLE: TallyDescription<bigint> = {
  ...tallyMembers("count", onlyTotal),
  command: "count",
  pickedBy: { name: "step" },
  parameters: { ...TUPLE_PARAMETERS, step: STEP },
  read: (given) => readTally(given, { of: "count", classes: 1 }),
  describes: ({ of }) => of === "count",
};

export const POWER_SUM: TallyDescription<bigint> = {
  ...tallyMembers("sum", onlyTotal),
  command: "sum",
  parameters: { ...TUPLE_PARAMETERS, power: integer(0, MAX_SUMMED_POWER), step: STEP },
  read: (given) => readTally(given, { of: "power", classes: 1, power: Number(given.power ?? 1) }),
  describes: ({ of }) => of === "power",
};

const REAL_TERMS = ["reciprocal", "log"];

export const REAL_SUM: TallyDescription<number> = {
  ...tallyMembers("sum", (query, totals) => Number(describeTotal(query, onlyTotal(query, totals)))),
  command: "sum",
  pickedBy: { name: "of" },
  parameters: { ...TUPLE_PARAMETERS, of: { type: "choice", choices: REAL_TERMS }, step: STEP },
  read: (given) => readTally(given, { of: given.of as Measure["of"], classes: 1 }),
  describes: ({ of }) => REAL_TERMS.includes(of),
};
