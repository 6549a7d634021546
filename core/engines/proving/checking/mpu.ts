/**
 * Reads the certificates of Math::Prime::Util, as the manual of its `verify_prime` describes them: "Proof for:" and
 * the number, and then blocks in any order, each a line with its type and lines of a name and a value.
 */

import { Block, quotient, Unreadable } from "./blocks.ts";
import type { Lemma, LemmaProof } from "./lemma_checker.ts";
import { curveOf, scaledCurve } from "./primo.ts";

export const MPU_HEADER = "[MPU - Primality Certificate]";

const BASE_62 = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";

/** How a value is read, by the base that a line "Base" names. */
const PARSERS = new Map<string, (text: string) => bigint | undefined>([
  ["10", (text) => /^\d+$/.test(text) ? BigInt(text) : undefined],
  ["16", (text) => /^[\da-f]+$/i.test(text) ? BigInt(`0x${text}`) : undefined],
  [
    "62",
    (text) =>
      /^[\da-z]+$/i.test(text)
        ? [...text].reduce((n, digit) => 62n * n + BigInt(BASE_62.indexOf(digit)), 0n)
        : undefined,
  ],
]);

/** The values Q[1], Q[2], … of a block. */
function factorsOf(block: Block): bigint[] {
  const factors: bigint[] = [];
  while (block.has(`Q[${factors.length + 1}]`)) factors.push(block.number(`Q[${factors.length + 1}]`));
  return factors;
}

function lemmaOf(type: string, block: Block): Lemma {
  const n = block.number("N");
  const below = (needs: bigint[], baseOf: (index: number) => bigint): Lemma => (
    { kind: "N-1", n, needs, bases: needs.map((_, index) => baseOf(index)) }
  );
  function asInPrimo(curve: bigint[]): Lemma {
    const [s, r, x] = ["S", "R", "T"].map((name) => block.number(name));
    return { kind: "curve", n, needs: [r], cofactor: s, t: n + 1n - s * r, s, ...scaledCurve(n, curve, x) };
  }
  switch (type.toUpperCase()) {
    case "SMALL":
      return { kind: "small", n, needs: [] };
    case "POCKLINGTON":
      return below([block.number("Q")], () => block.number("A"));
    case "BLS3":
      return below([2n, block.number("Q")], () => block.number("A"));
    case "LUCAS":
      return below(factorsOf(block), () => block.number("A"));
    case "BLS5":
      return below([2n, ...factorsOf(block)], (index) => block.has(`A[${index}]`) ? block.number(`A[${index}]`) : 2n);
    case "BLS15":
      return { kind: "N+1", n, needs: [block.number("Q")], p: block.number("LP"), q: block.number("LQ") };
    case "ECPP": {
      const [a, b, m, q, x, y] = ["A", "B", "M", "Q", "X", "Y"].map((name) => block.number(name));
      const s = quotient(m, q);
      return { kind: "curve", n, needs: [q], cofactor: s, t: n + 1n - m, s, a, b, x, y };
    }
    case "ECPP3":
      return asInPrimo([block.number("A"), block.number("B")]);
    case "ECPP4":
      return asInPrimo(curveOf(block.number("J")));
  }
  throw new Unreadable(`${block.title} has the unknown type ${JSON.stringify(type.slice(0, 20))}`);
}

/** Reads one certificate from its trimmed lines, of which the first is the header. */
export function readMpu(lines: string[]): LemmaProof {
  const blocks: { type?: string; block: Block }[] = [];
  let parse = PARSERS.get("10")!;
  for (const line of lines.slice(1)) {
    const [, name, value] = /^(\S+)\s+(\S+)$/.exec(line) ?? [];
    if (/^(?:$|#|-|Version )/.test(line)) continue;
    if (name === "Base" && PARSERS.has(value)) parse = PARSERS.get(value)!;
    else if (line === "Proof for:" && blocks.length === 0) blocks.push({ block: new Block(`"${line}"`, parse) });
    else if (name === "Type" && blocks.length > 0) {
      blocks.push({ type: value, block: new Block(`step ${blocks.length}`, parse) });
    } else if (/^[A-Z]{1,2}(?:\[\d+\])?$/.test(name ?? "") && blocks.length > 0) blocks.at(-1)!.block.add(name, value);
    else throw new Unreadable(`it has the stray line ${JSON.stringify(line.slice(0, 40))}`);
  }
  const [subject, ...steps] = blocks;
  if (!subject) throw new Unreadable('it has no line "Proof for:"');
  return { n: subject.block.number("N"), lemmas: steps.map(({ type, block }) => lemmaOf(type!, block)) };
}
