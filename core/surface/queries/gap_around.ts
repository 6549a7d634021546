/** Finds the gap in which a number lies, by a search for the prime on each side. */

import { merit } from "../../engines/jobs/gaps.ts";
import { NoSuchPrimeError } from "../../errors.ts";
import { forStage } from "../../foundation/run/context.ts";
import { withinTimeLimit } from "../../foundation/run/deadline.ts";
import { answer } from "./answer.ts";
import type { Direction, Queries, QueryOptions } from "./query.ts";

export function adjacentTo(from: bigint, direction: Direction): Queries["nth"] {
  return { command: "nth", n: 1n, from, direction, modulus: 1n, residue: 0n };
}

export async function findGapAround(
  x: bigint,
  options: QueryOptions,
): Promise<{ prime: bigint; gap: number; merit: number }> {
  if (x < 2n) throw new NoSuchPrimeError(`There is no prime up to ${x}, so it lies in no gap`);
  return await withinTimeLimit(options, async (limited) => {
    const prime = await answer(adjacentTo(x + 1n, -1n), forStage(limited, 0, 0.5));
    const gap = Number(await answer(adjacentTo(x, 1n), forStage(limited, 0.5, 1)) - prime);
    return { prime, gap, merit: merit(prime, gap) };
  });
}
