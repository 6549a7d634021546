/** Finds the gap in which a number lies, by a search for the prime on each side. */

import { merit } from "../../engines/jobs/gap_list.ts";
import { NoSuchPrimeError } from "../../errors.ts";
import type { Primality } from "../../foundation/arithmetic/primality.ts";
import { forStage } from "../../foundation/run/context.ts";
import { withinTimeLimit } from "../../foundation/run/deadline.ts";
import { answer } from "./answer.ts";
import type { Question } from "./description.ts";
import { NTH } from "./descriptions/nth.ts";
import type { Direction, Queries, QueryOptions } from "./query.ts";

export function adjacentTo(from: bigint, direction: Direction): Question<Queries["nth"]> {
  return { description: NTH, query: { command: "nth", n: 1n, from, direction, modulus: 1n, residue: 0n } };
}

export async function findGapAround(
  x: bigint,
  options: QueryOptions,
): Promise<{ prime: bigint; gap: number; merit: number; primality: Primality }> {
  if (x < 2n) throw new NoSuchPrimeError(`There is no prime up to ${x}, so it lies in no gap`);
  return await withinTimeLimit(options, async (limited) => {
    const { result: prime } = await answer(adjacentTo(x + 1n, -1n), forStage(limited, 0, 0.5));
    const { result: next, primality } = await answer(adjacentTo(x, 1n), forStage(limited, 0.5, 1));
    const gap = Number(next - prime);
    return { prime, gap, merit: merit(prime, gap), primality };
  });
}
