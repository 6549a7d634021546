/** The calculator's answers that are one prime: the next, the n-th, or a random one. */

import type { Inputs } from "../../cli/input/inputs.ts";
import { bitLength, max, MAX_NUMBER } from "../../core/arithmetic/integers.ts";
import { answer } from "../../core/queries/answer.ts";
import type { Direction } from "../../core/queries/query.ts";
import { describeClass } from "./intervals.ts";
import { remarkOn, reply, shortened, watchedSettings } from "./replies.ts";

/** `top` is the largest number that the answer rests on. */
function showPrime(title: string, prime: bigint, top: bigint = prime): void {
  reply({
    answer: {
      place: 0,
      title,
      value: [{ digits: String(prime), exponent: 1, isUnsplit: false }],
      remark: remarkOn(top),
    },
  });
}

async function search(inputs: Inputs, title: string, n: bigint, from: bigint, direction: Direction): Promise<void> {
  const query = { command: "nth" as const, n, from, direction, ...inputs.residueClass() };
  const prime = await answer(query, watchedSettings(inputs, "searching"));
  const side = direction > 0n ? "above" : "below";
  const where = from > 0n ? ` ${side} ${shortened(from)}` : "";
  showPrime(title + where + describeClass(query), prime, n > 1n ? max(prime, from - 1n) : prime);
}

export function findAdjacentPrime(inputs: Inputs, direction: Direction): Promise<void> {
  const title = direction > 0n ? "The least prime" : "The greatest prime";
  return search(inputs, title, 1n, inputs.operand("X", 0n, MAX_NUMBER), direction);
}

export function findNthPrime(inputs: Inputs): Promise<void> {
  const { n, from, direction } = inputs.nthSearch();
  return search(inputs, `Prime number ${n.toLocaleString("en")}`, n, from, direction);
}

export async function drawPrime(inputs: Inputs): Promise<void> {
  const draw = inputs.draw();
  const kind = `A ${draw.seed === undefined ? "random" : "seeded"} ${draw.safe ? "safe " : ""}prime`;
  const [prime] = await answer({ command: "random", ...draw, count: 1 }, watchedSettings(inputs, "drawing"));
  showPrime(`${kind} of ${bitLength(prime)} bits${describeClass(draw)}`, prime);
}
