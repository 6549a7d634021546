/** The calculator's answers that are one prime: the next, the n-th, or a random one. */

import type { Inputs } from "../../cli/input/inputs.ts";
import { answer } from "../../core/surface/queries/answer.ts";
import type { Question } from "../../core/surface/queries/description.ts";
import type { Queries } from "../../core/surface/queries/query.ts";
import { type Finding, show, watchedSettings } from "./replies.ts";
import { describeClass, describeInterval, grouped, shortened } from "./wording.ts";

export function describeSearch({ n, from, direction }: Queries["nth" | "form-nth"], noun: string): string {
  const [side, nearest] = direction > 0n ? ["above", "least"] : ["below", "greatest"];
  const suffix = n % 100n / 10n !== 1n && ["st", "nd", "rd"][Number(n % 10n) - 1] || "th";
  const where = from > 0n || (from === 0n && noun !== "prime") ? ` ${side} ${shortened(from)}` : "";
  return `The ${n > 1n ? grouped(n) + suffix : nearest} ${noun}${where}`;
}

function showPrime(prime: bigint, finding: Omit<Finding, "value">): void {
  const value = [{ digits: `${prime}`, exponent: 1, isUnsplit: false }];
  show({ value, line: `${prime}`, certifying: `prove ${prime}`, ...finding });
}

export async function findPrime(question: Question<Queries["nth"]>, inputs: Inputs): Promise<void> {
  const { query } = question;
  const { result: prime, primality } = await answer(question, watchedSettings(inputs, "searching"));
  const title = describeSearch(query, "prime") + describeClass(query);
  // The primes that were counted on the way need proofs too.
  const proof = query.n > 1n ? "--prove" : undefined;
  showPrime(prime, { title, primality, proof, remark: query.prove ? "It is proven." : undefined });
}

export async function drawPrime(question: Question<Queries["random"]>, inputs: Inputs): Promise<void> {
  const { description, query } = question;
  const kind = `A ${query.seed === undefined ? "random" : "seeded"} ${query.safe ? "safe " : ""}prime`;
  const unit = (["bits", "digits"] as const).find((name) => inputs.has(name));
  const range = unit ? `of ${inputs.number(unit, 0, Infinity)} ${unit}` : describeInterval(query);
  const title = `${kind} ${range}${describeClass(query)}`;
  const take = ([prime]: bigint[]): void =>
    showPrime(prime, { title, primality: description.primality({ ...query, stop: prime }) });
  await answer(question, { ...watchedSettings(inputs, "drawing"), take });
}
