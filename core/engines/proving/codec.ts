/** The checkpoint of a proof by elliptic curves: the descent so far, with the points that have been found for it. */

import { abridged } from "../../foundation/arithmetic/integers.ts";
import { big, type Codec, listOf, optional, record, signed } from "../../foundation/store/codec.ts";
import type { Descent } from "./ecpp/descent.ts";
import type { Stage } from "./ecpp/ecpp.ts";

export interface ProofRecord {
  command: "prove";
  n: bigint;
}

/** Each stage leaves out its N, which follows from the one before. `stalled` is left out while it is empty. */
export interface StoredDescent {
  chain: Omit<Stage, "n">[];
  stalled?: bigint[];
}

const STAGE = record({
  discriminant: Number.isSafeInteger,
  t: signed,
  s: big,
  point: optional(record({ a: big, x: big, y: big })),
});

export const PROOF_CODEC: Codec<ProofRecord> = {
  describe: ({ n }) => `prove ${abridged(n)}`,
  versionOf: () => 3,
  shapes: [
    ["checkpoint", [3], record({ job: record({ n: big }), chain: listOf(STAGE), stalled: optional(listOf(big)) })],
  ],
};

export function storeDescent({ chain, stalled }: Descent<Stage>): StoredDescent {
  return { chain: chain.map(({ n: _, ...stage }) => stage), ...stalled.length > 0 && { stalled: [...stalled] } };
}
