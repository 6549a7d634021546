/** The checkpoints and shards of factoring. A checkpoint has no result, since lines of progress follow its document. */

import { abridged } from "../../../foundation/arithmetic/integers.ts";
import { big, type Codec, listOf, record, small } from "../../../foundation/store/codec.ts";
import { isTooLongToSieve } from "../quadratic/sizes.ts";
import { relationGrammar } from "./relation_list.ts";

export interface FactorRecord {
  command: "factor";
  n: bigint;
}

/**
 * The result of a shard. `part` is the cofactor that was sieved, or 1 if none was. For a cofactor that is too long to
 * sieve, `attempts` says how far the shard came in the series of curves.
 */
export interface FactorShare {
  divisors: bigint[];
  part: bigint;
  multiplier: number;
  family: number;
  attempts?: number;
  relations: [];
}

const JOB = record({ n: big });
const SHARE = record({ divisors: listOf(big), part: big, multiplier: small, family: small, relations: Array.isArray });

export const FACTOR_CODEC: Codec<FactorRecord> = {
  describe: ({ n }) => `factor ${abridged(n)}`,
  versionOf: ({ job, result }) => job.n >> 1024n > 0n || (result && "attempts" in result) ? 3 : 2,
  shapes: [["checkpoint", [2, 3], record({ job: JOB })], ["shard", [2, 3], record({ job: JOB, result: SHARE })]],
  list: { key: "relations", entries: "lists of numbers", grammar: relationGrammar },
  hasJournal: true,
  // Curves need no other shard, as the quadratic sieve does.
  standsAlone({ job, result }) {
    const { attempts, part } = result as FactorShare;
    return attempts !== undefined || (part === 1n && isTooLongToSieve(job.n));
  },
};
