/**
 * Reads Primo's certificates in the formats 3 and 4, and writes format 4. A certificate has sections, each with a
 * [title] and lines of name=value. The sections [1], [2], … are a chain: each proves its N if its R is prime, and that
 * R is the next one's N.
 */

import { inverseModulo } from "../../../foundation/arithmetic/euclid.ts";
import { mod } from "../../../foundation/arithmetic/integers.ts";
import { Block, quotient, Unreadable } from "./blocks.ts";
import type { Step } from "./ecpp_checker.ts";
import type { Lemma, LemmaProof } from "./lemma_checker.ts";

export const PRIMO_HEADER = "[PRIMO - Primality Certificate]";

/** Hexadecimal after $ or 0x, and otherwise decimal. */
function parseValue(text: string): bigint | undefined {
  return /^(?:(?:\$|0x)[\da-f]+|\d+)$/i.test(text) ? BigInt(text.replace("$", "0x")) : undefined;
}

/** The sections by their titles. Format 3 marks a hexadecimal value in its name, as in `S$=1F`. */
function sectionsOf(lines: string[]): Map<string, Block> {
  const sections = new Map<string, Block>();
  let section: Block | undefined;
  for (const line of lines) {
    const [, name, mark, sign, digits] = /^(\w+)(\$?) *= *(-?)(.*)$/.exec(line) ?? [];
    if (name) section?.add(name, sign + mark + digits);
    if (!/^\[.*\]$/.test(line)) continue;
    if (sections.has(line)) throw new Unreadable(`it has the section ${line} twice`);
    // The other sections hold comments, times and a signature.
    section = /^\[(\d+|Candidate|PRIMO.*)\]$/.test(line) ? new Block(line, parseValue) : undefined;
    if (section) sections.set(line, section);
  }
  return sections;
}

/** The coefficients of the curve whose invariant is j. */
export function curveOf(j: bigint): [a: bigint, b: bigint] {
  return [3n * j * (1728n - j), 2n * j * (1728n - j) ** 2n];
}

/**
 * A curve and a point on it, given the x of a point on the curve or on its twist. Scaling by the root of
 * L = x³ + ax + b spares finding that root.
 */
export function scaledCurve(n: bigint, [a, b]: bigint[], x: bigint): Record<"a" | "b" | "x" | "y", bigint> {
  const reduced = (value: bigint): bigint => n > 0n ? value % n : 0n;
  const l = reduced(x ** 3n + a * x + b);
  return { a: reduced(a * l * l), b: reduced(b * l ** 3n), x: reduced(x * l), y: reduced(l * l) };
}

/** The lemma of one section. Format 4 leaves out its type and its R, which follow from the other values. */
function lemmaOf(n: bigint, section: Block): Lemma {
  if (section.get("Type") === "0") return { kind: "small", n, needs: [] };
  const cofactor = section.number("S");
  const claimOn = (order: () => bigint) => (
    { n, cofactor, needs: [section.has("R") ? section.number("R") : quotient(order(), cofactor)] }
  );
  if (section.has("Q")) {
    const q = section.number("Q");
    return { kind: "N+1", ...claimOn(() => n + 1n), p: q % 2n === 0n ? 1n : 2n, q };
  }
  if (!["T", "W", "A", "J"].some((name) => section.has(name))) {
    return { kind: "N-1", ...claimOn(() => n - 1n), bases: [section.number("B")] };
  }
  const claim = claimOn(() => n + 1n - section.number("W"));
  const t = section.has("W") ? section.number("W") : n + 1n - cofactor * claim.needs[0];
  const [a, b] = section.has("J") ? curveOf(section.number("J")) : [section.number("A"), section.number("B")];
  return { kind: "curve", ...claim, t, s: cofactor, ...scaledCurve(n, [a, b], section.number("T")) };
}

/** Reads one certificate from its trimmed lines, of which the first is the header. */
export function readPrimo(lines: string[]): LemmaProof {
  const sections = sectionsOf(lines);
  function section(title: string): Block {
    if (!sections.has(title)) throw new Unreadable(`it has no section ${title}`);
    return sections.get(title)!;
  }
  const header = section(PRIMO_HEADER);
  const format = header.number("Format");
  if (format !== 3n && format !== 4n) {
    throw new Unreadable(`it has Primo's format ${format}, and only 3 and 4 are read`);
  }
  const n = section("[Candidate]").number("N");
  const lemmas: Lemma[] = [];
  const count = Math.max(Number(header.number("TestCount")), sections.size - 2);
  while (lemmas.length < count) {
    lemmas.push(lemmaOf(lemmas.at(-1)?.needs[0] ?? lemmas.at(-1)?.n ?? n, section(`[${lemmas.length + 1}]`)));
  }
  return { n, lemmas };
}

/** The values that describe a step's curve and point. A curve with neither coefficient 0 is named by its invariant. */
function curveValues({ n, a, x, y }: Step): Record<string, bigint> {
  const centred = (value: bigint): bigint => mod(value + n / 2n, n) - n / 2n;
  const b = (y * y - x ** 3n - a * x) % n;
  if (a % n === 0n || b === 0n) return { A: centred(a), B: centred(b), T: mod(x, n) };
  const j = centred(1728n * 4n * a ** 3n * inverseModulo(4n * a ** 3n + 27n * b * b, n));
  const [standardA, standardB] = curveOf(j);
  return { J: j, T: mod(x * a * standardB * inverseModulo(b * standardA, n), n) };
}

/** The certificate of the prime n in format 4. A prime below 2^64 has no steps. */
export function writePrimo(n: bigint, steps: Step[]): string {
  const hexadecimal = (value: bigint): string => value.toString(16).toUpperCase().replace(/^-?/, "$&$$");
  const section = (title: string, values: Record<string, bigint>): string =>
    [title, ...Object.entries(values).map(([name, value]) => `${name}=${hexadecimal(value)}`)].join("\n");
  return [
    `${PRIMO_HEADER}\nFormat=4\nTestCount=${steps.length}`,
    "[Comments]\nGenerated by circlesieve",
    section("[Candidate]", { N: n }),
    ...steps.map((step, index) => section(`[${index + 1}]`, { S: step.s, W: step.t, ...curveValues(step) })),
  ].join("\n\n");
}
