/**
 * Sieves with the smaller medium primes in stripes. A stripe is eight successive hits of a prime, which
 * wat/foundation/sieve/stripes.wat marks without a check on the segment's end. This file sets the order of work, and
 * carries what runs past a segment, the overhang, into the next one.
 */

import { type Address, cutAbove, roundUp, type Span, type Steps } from "../wasm/machine.ts";
import type { SieveMachine } from "./kernels.ts";
import { SEGMENT, UNDERHANG } from "./layout.ts";
import type { Pairs, PairWriter } from "./pairs.ts";
import { STRIPE_TIERS } from "./tuning.ts";

/** Reorders the primes by their class modulo 8, and returns the pairs of each of the four classes. */
function* writeClasses(machine: SieveMachine, writer: PairWriter, primes: Span): Steps<Pairs[]> {
  const ascending = machine.u32.slice(primes.begin / 4, primes.end / 4);
  const classes: Pairs[] = [];
  function pick(residue: number, begin: Address): Span {
    const { u32 } = machine;
    let end = begin / 4;
    for (let i = 0; i < ascending.length; i++) if (ascending[i] % 8 === residue) u32[end++] = ascending[i];
    return { begin, end: 4 * end };
  }
  for (let residue = 1, at = primes.begin; residue < 8; residue += 2) {
    const picked = pick(residue, at);
    classes.push(yield* writer.write(picked));
    at = picked.end;
  }
  return classes;
}

export class Stripes {
  private constructor(
    private readonly machine: SieveMachine,
    /** The pairs by tier and class. */
    private readonly tiers: Pairs[][],
    /** The bytes by which the largest prime can pass a segment's end. */
    private readonly overhang: number,
  ) {}

  static *prepare(machine: SieveMachine, writer: PairWriter, primes: Span): Steps<Stripes> {
    const overhang = primes.end > primes.begin ? roundUp(machine.u32[primes.end / 4 - 1], 16) : 0;
    const tiers: Pairs[][] = [];
    for (const tier of cutAbove(machine, primes, STRIPE_TIERS.map(({ above }) => above))) {
      tiers.push(yield* writeClasses(machine, writer, tier));
    }
    return new Stripes(machine, tiers, overhang);
  }

  /** Turns each pair's offset into the address of its first stripe. The offsets must be those of the new plane. */
  startPlane(): void {
    const { begin, apart } = this.tiers[0][0];
    this.machine.kernels.alignStripes(begin, this.tiers.at(-1)![3].end, apart);
  }

  /** Saves the marks that ran past a segment of `bytes`, before the masks overwrite them. */
  keepOverhang(bytes: number): void {
    this.machine.u8.copyWithin(UNDERHANG, SEGMENT + bytes, SEGMENT + bytes + this.overhang);
  }

  /**
   * Sieves a segment that the masks have filled. If the segment `continues` a plane, the saved overhang is ORed into
   * its start. If it `isLast`, nothing reads what runs past it.
   */
  sieve(bytes: number, continues: boolean, isLast: boolean): void {
    const { kernels, u8 } = this.machine;
    const end = SEGMENT + bytes;
    const byClass = [kernels.stripes0, kernels.stripes1, kernels.stripes2, kernels.stripes3];
    if (continues) kernels.orInto(SEGMENT, UNDERHANG, this.overhang);
    if (!isLast) u8.fill(0, end, end + this.overhang);
    this.tiers.forEach((classes, tier) => {
      for (let left = Math.ceil(bytes / STRIPE_TIERS[tier].bytes), limit = SEGMENT; left > 0; left--) {
        limit += Math.ceil((end - limit) / left);
        classes.forEach(({ begin, end, apart }, index) => {
          if (begin < end) byClass[index](begin, end, apart, limit, left > 1 ? 0 : bytes);
        });
      }
    });
  }
}
