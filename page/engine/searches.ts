/** The calculator's answers that are one prime: the next, the n-th, or a random one. */

import type { Inputs } from "../../cli/input/inputs.ts";
import { max, MAX_NUMBER } from "../../core/foundation/arithmetic/integers.ts";
import { answer } from "../../core/surface/queries/answer.ts";
import type { Direction } from "../../core/surface/queries/query.ts";
import { type Finding, show, watchedSettings } from "./replies.ts";
import { describeClass, describeInterval, grouped, shortened } from "./wording.ts";

/** The n-th of something strictly beyond `from`. */
export interface Search {
  n: bigint;
  from: bigint;
  direction: Direction;
}

export function adjacentSearch(inputs: Inputs, direction: Direction): Search {
  return { n: 1n, from: inputs.operand("X", 0n, MAX_NUMBER), direction };
}

export function describeSearch({ n, from, direction }: Search, noun: string): string {
  const [side, nearest] = direction > 0n ? ["above", "least"] : ["below", "greatest"];
  const suffix = n % 100n / 10n !== 1n && ["st", "nd", "rd"][Number(n % 10n) - 1] || "th";
  const where = from > 0n || (from === 0n && noun !== "prime") ? ` ${side} ${shortened(from)}` : "";
  return `The ${n > 1n ? grouped(n) + suffix : nearest} ${noun}${where}`;
}

function showPrime(prime: bigint, finding: Omit<Finding, "value">): void {
  const value = [{ digits: `${prime}`, exponent: 1, isUnsplit: false }];
  show({ value, line: `${prime}`, top: prime, proof: `prove ${prime}`, ...finding });
}

export async function findPrime(inputs: Inputs, search: Search): Promise<void> {
  const query = { command: "nth" as const, ...search, ...inputs.residueClass(), prove: inputs.has("prove") };
  const prime = await answer(query, watchedSettings(inputs, "searching"));
  const title = describeSearch(search, "prime") + describeClass(query);
  if (query.prove) return showPrime(prime, { title, top: 0n, remark: "It is proven." });
  // The answer also rests on the primes that were counted on the way to it.
  showPrime(prime, search.n > 1n ? { title, top: max(prime, search.from - 1n), proof: "--prove" } : { title });
}

export async function drawPrime(inputs: Inputs): Promise<void> {
  const draw = inputs.draw();
  const kind = `A ${draw.seed === undefined ? "random" : "seeded"} ${draw.safe ? "safe " : ""}prime`;
  const [prime] = await answer({ command: "random", ...draw, count: 1 }, watchedSettings(inputs, "drawing"));
  const unit = (["bits", "digits"] as const).find((name) => inputs.has(name));
  const range = unit ? `of ${inputs.number(unit, 0, Infinity)} ${unit}` : describeInterval(draw);
  showPrime(prime, { title: `${kind} ${range}${describeClass(draw)}` });
}
