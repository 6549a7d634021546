/** Puts the stored work on a number back into its factorization. Every divisor and relation is checked. */

import { MAX_DIGITS } from "../../../foundation/arithmetic/integers.ts";
import { crc32 } from "../../../foundation/store/crc.ts";
import { canonical, parseJson } from "../../../foundation/store/document.ts";
import type { FactorContext } from "../context.ts";
import type { Factorer } from "../factorer.ts";
import type { Cofactor, Factorization } from "../factorization.ts";
import type { QuadraticSieve } from "../quadratic/quadratic_sieve.ts";
import { isTooLongToSieve } from "../quadratic/sizes.ts";

const MAX_MULTIPLIER = 2 ** 10;
/** A reader of records calls `pause` once in this many. */
export const RECORDS_AT_ONCE = 1024;

/** The checksum of the work on a cofactor that cannot be checked by arithmetic. */
export function checksumOfEffort({ n, searched, bookmarks }: Pick<Cofactor, "n" | "searched" | "bookmarks">): number {
  return crc32(new TextEncoder().encode(canonical({ n, searched, bookmarks }))) >>> 0;
}

export function parseNatural(text: unknown): bigint | undefined {
  return typeof text === "string" && text.length <= MAX_DIGITS && /^\d+$/.test(text) ? BigInt(text) : undefined;
}

function isFactor(factor: unknown): factor is number {
  return factor === -1 || (factor === (factor as number) >>> 0 && factor > 1);
}

/** Each `take` method checks one stored record, applies it, and returns whether it holds. */
export class FactoringRestorer {
  /** The multiplier times the cofactor, for the last sieve that a record named. */
  #kn?: bigint;
  /** That sieve, if its cofactor is still to be split. */
  siqs?: QuadraticSieve;

  constructor(
    private readonly factorer: Factorer,
    private readonly factorization: Factorization,
    private readonly context: FactorContext,
  ) {}

  /** Whether any record has named a quadratic sieve. */
  get namedSieve(): boolean {
    return this.#kn !== undefined;
  }

  takeDivisor(divisor: bigint | undefined): boolean {
    if (!this.#divides(divisor)) return false;
    this.factorization.split(divisor);
    return true;
  }

  /** `more` is what the journal has written of the cofactor's searches and its test, if anything. */
  takeEffort(n: bigint | undefined, tried: unknown, more?: unknown): boolean {
    if (!this.#divides(n) || !isCount(tried)) return false;
    const { crc, ...effort } = { ...parseJson(JSON.stringify(more)) as { crc?: number } };
    if (more !== undefined && crc !== checksumOfEffort({ ...effort, n })) return false;
    const { searched, bookmarks } = effort as Cofactor;
    for (const cofactor of this.factorization.cofactors.filter((cofactor) => cofactor.n === n)) {
      Object.assign(cofactor, { tried, searched, bookmarks: bookmarks ?? cofactor.bookmarks });
    }
    return true;
  }

  /** Gives the event loop a turn if one is due, and throws if the call has been aborted. */
  async pause(): Promise<void> {
    const { slice, signal } = this.context;
    if (slice?.isOver) await slice.pause();
    signal?.throwIfAborted();
  }

  async takeSieve(n: bigint | undefined, multiplier: unknown): Promise<boolean> {
    if (!this.#divides(n) || !isCount(multiplier) || multiplier > MAX_MULTIPLIER) return false;
    this.#kn = n * BigInt(multiplier);
    if (this.#kn % 4n !== 1n || isTooLongToSieve(n)) return false;
    const cofactor = this.factorization.cofactors.find((cofactor) => cofactor.n === n);
    const siqs = cofactor && await this.factorer.openSieve(cofactor, this.context, multiplier);
    this.siqs = siqs?.multiplier === multiplier ? siqs : undefined;
    return true;
  }

  takeFamily(family: unknown): boolean {
    if (!isCount(family) || !this.#kn) return false;
    if (this.siqs) this.siqs.family = Math.max(this.siqs.family, family);
    return true;
  }

  takeRelation([text, ...factors]: unknown[]): boolean {
    const y = parseNatural(text);
    if (y === undefined || !this.#kn || !factors.every(isFactor)) return false;
    if (productOf(factors) !== y * y - this.#kn) return false;
    this.siqs?.relations.addRelation({ y, factors });
    return true;
  }

  #divides(divisor: bigint | undefined): divisor is bigint {
    return divisor !== undefined && divisor > 0n && this.factorization.n % divisor === 0n;
  }
}

function isCount(value: unknown): value is number {
  return typeof value === "number" && value === (value & 0x7fffffff);
}

/** The product of the factors. As many as are exact in a float share one product of bigints, which is slow. */
function productOf(factors: number[]): bigint {
  let product = 1n;
  let run = 1;
  for (const factor of factors) {
    if (Math.abs(run * factor) > Number.MAX_SAFE_INTEGER) {
      product *= BigInt(run);
      run = 1;
    }
    run *= factor;
  }
  return product * BigInt(run);
}
