/** Seeded property tests. SEED and ROUNDS in the environment change the cases and multiply their number. */

import { inspect } from "node:util";

/** The share of each property's cases that is run. CI runs them all. A property with few cases keeps them. */
export const SHARE = Number(Deno.env.get("ROUNDS") ?? 0.25);
const FEW_ROUNDS = 3;

/** A test that takes seconds because its size is its subject. It runs wherever all the cases do. */
export const longTest = SHARE >= 1 ? Deno.test : Deno.test.ignore;

export class Random {
  state: bigint;

  constructor(seed: number | string) {
    this.state = BigInt(seed);
  }

  /** In [0, 2^bits), from Knuth's MMIX generator. */
  bits(bits: number): bigint {
    let value = 0n;
    for (let have = 0; have < bits; have += 32) {
      this.state = BigInt.asUintN(64, this.state * 6364136223846793005n + 1442695040888963407n);
      value = value << 32n | this.state >> 32n;
    }
    return BigInt.asUintN(bits, value);
  }

  /** Both ends included. */
  int(least: number, most: number): number {
    return least + Number(this.bits(64) % BigInt(most - least + 1));
  }

  /** Every length in bits is as likely as any other. */
  sized(leastBits: number, mostBits: number): bigint {
    return this.bits(this.int(leastBits, mostBits));
  }

  pick<Choice>(...choices: Choice[]): Choice {
    return choices[this.int(0, choices.length - 1)];
  }
}

/** `draw` makes a case and `check` tests it. A failure shows the case. */
export function property<Case>(
  name: string,
  rounds: number,
  draw: (random: Random) => Case,
  check: (drawn: Case) => unknown,
): void {
  Deno.test(name, async () => {
    const random = new Random(Deno.env.get("SEED") ?? 2011);
    for (let round = 0; round < Math.max(Math.min(rounds, FEW_ROUNDS), SHARE * rounds); round++) {
      const drawn = draw(random);
      try {
        await check(drawn);
      } catch (cause) {
        throw new Error(`Round ${round} failed on ${inspect(drawn, { depth: 4, breakLength: 120 })}`, { cause });
      }
    }
  });
}
