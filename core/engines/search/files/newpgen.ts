/**
 * NewPGen's files: a header `depth:letter:chain:base:mask`, and then `k n` on each line. OpenPFGW's newpgenformats.txt
 * specifies them. The members of each kind are written here as ABC patterns, in which $a is k and $b is n.
 */

import { nodesOf, type Operation, operation, type Tree, varies } from "../../../foundation/grammar/tree.ts";
import { Form } from "../form.ts";
import { unlessTooLarge, wholeAt } from "../values.ts";

/** The mask's bits beyond those for the members. */
const PRIMORIAL = 0x40;
const PLUS_FIVE = 0x80;
const FIXED_K = 0x100;
const DOUBLED = 0x400;
const PLUS_SEVEN = 0x800;
const TWICE_PLUS_THREE = 0x1000;
const KNOWN = 0x3f | PRIMORIAL | PLUS_FIVE | FIXED_K | DOUBLED | PLUS_SEVEN | TWICE_PLUS_THREE;

/** The members of each letter. The bits, from the lowest, stand for +1 and −1 at n, at n + 1, and at n − 1. */
const LETTERS: Record<string, number> = { P: 1, M: 2, T: 3, C: 5, K: 7, S: 10, J: 11, B: 15, Y: 23, Z: 43 };
/** A mask is those bits, except that the specification has these, by which LLR knows the two lucky kinds. */
const LUCKY_MASKS: Record<string, number> = { Y: 29, Z: 46 };
/** The constants of a chain's links, by its letter. */
const CHAINS: Record<string, string[]> = { 1: ["-1"], 2: ["+1"], 3: ["+1", "-1"] };
const LONGEST_CHAIN = 32;

/** An old header has no mask. */
const HEADER = /^\d+:([A-Z1-3]):(\d+):(\d+)(?::(\d+))?$/;

/** The patterns of a header's members, or undefined for a kind that is not known here. */
function patternsOf(letter: string, chain: number, base: bigint, mask: number): string[] | undefined {
  const isPrimorial = (mask & PRIMORIAL) !== 0;
  const isDoubled = isPrimorial || (mask & DOUBLED) !== 0;
  if ((mask & ~KNOWN) !== 0 || (isPrimorial && (mask & (FIXED_K | PLUS_FIVE)) !== 0)) return undefined;
  const term = isPrimorial ? "$a*$b#" : `$a*${base}^$b`;
  const at = (steps: number): string => {
    if (steps === 0) return term;
    if (!isDoubled) return `$a*${base}^($b${steps > 0 ? "+" : ""}${steps})`;
    return steps > 0 ? `${2 ** steps}*${term}` : `${term}/2`;
  };
  if (letter in CHAINS) {
    const links = Array.from({ length: Math.min(chain, LONGEST_CHAIN) }, (_, link) => at(isDoubled ? link : link - 1));
    return chain > 0 && chain <= LONGEST_CHAIN
      ? links.flatMap((link) => CHAINS[letter].map((c) => link + c))
      : undefined;
  }
  const members = [0, 1, -1].flatMap((steps) => [`${at(steps)}+1`, `${at(steps)}-1`]);
  const extras = [[PLUS_FIVE, `${term}+5`], [PLUS_SEVEN, `${term}+7`], [TWICE_PLUS_THREE, `2*${term}+3`]] as const;
  return letter in LETTERS
    ? [
      ...members.filter((_, bit) => LETTERS[letter] >> bit & 1),
      ...extras.filter(([bit]) => mask & bit).map(([, text]) => text),
    ]
    : undefined;
}

/** The patterns of the members that a header stands for, or undefined if it is none that is known here. */
export function readNewPGenHeader(line: string): string[] | undefined {
  const [, letter, chain, base, mask = 0] = HEADER.exec(line) ?? [];
  if (!letter || Number(mask) >= 2 ** 16) return undefined;
  return patternsOf(letter, Number(chain), BigInt(base), Number(mask));
}

/** A constant as m·unit^n, where m is no multiple of the `unit`: a base, or the primorial of a number. */
export function split(tree: Tree, unit: bigint, isPrimorial: boolean): [m: bigint, n: bigint] | undefined {
  if (typeof tree === "bigint") {
    const size = isPrimorial ? unit < 256n ? wholeAt(operation("#", unit), 0n)! : 0n : unit;
    let n = 0n;
    for (; size > 1n && tree !== 0n && tree % size === 0n; n++) tree /= size;
    return [tree, n];
  }
  if (typeof tree !== "object") return undefined;
  if (tree.op === "#") return isPrimorial && wholeAt(tree.a, 0n) === unit ? [1n, 1n] : undefined;
  const [first, second] = [tree.a, tree.b].map((part) => split(part, unit, isPrimorial));
  if (tree.op === "^") return first?.[0] === 1n && typeof tree.b === "bigint" ? [1n, first[1] * tree.b] : undefined;
  if (tree.op !== "*" || !first || !second) return undefined;
  const [m, n] = split(first[0] * second[0], unit, isPrimorial)!;
  return [m, n + first[1] + second[1]];
}

/** A text that two forms share if they are the same multiple of a power of the `unit`, plus the same constant. */
function keyOf({ shape, denominator, numerator }: Form, unit: bigint, isPrimorial: boolean): string | undefined {
  if (denominator > 1n) return undefined;
  if (shape.kind === "linear") {
    const slope = split(shape.slope, unit, isPrimorial);
    return slope && typeof shape.constant === "bigint" ? `${slope} ${shape.constant}` : undefined;
  }
  if (shape.kind !== "exponential" || shape.ratio !== unit || typeof shape.constant !== "bigint") return undefined;
  const start = shape.from < 64n ? unlessTooLarge(() => wholeAt(numerator, 64n)) : undefined;
  return start ? `${start} ${shape.constant}` : undefined;
}

/** A way to write the forms in a NewPGen file. */
export interface NewPGenKind {
  /** The header after its depth. */
  header: string;
  /** The k or the n that is the same in every row. */
  fixed: bigint;
  /** What stands before and after the variable in each row. */
  around: [string, string];
}

/** The bases and primorials that occur in a form as it was written. */
export function unitsOf({ tree }: Form): [unit: bigint, isPrimorial: boolean][] {
  const nodes = [...nodesOf(tree)].filter((node) => typeof node === "object" && "^#".includes(node.op)) as Operation[];
  const units = nodes.map((
    { op, a },
  ): [bigint, boolean] => [varies(a) ? 0n : unlessTooLarge(() => wholeAt(a, 0n)) ?? 0n, op === "#"]);
  return [...units.filter(([unit]) => unit > 1n && unit < 2n ** 31n), [2n, false]];
}

/** The kind of file that has exactly these forms, if there is one. */
export function newPGenKindOf(forms: Form[]): NewPGenKind | undefined {
  const isFixedK = forms[0].shape.kind === "exponential";
  const kinds: [letter: string, chain: number, mask: number][] = [
    ...[0, DOUBLED].flatMap((bit) =>
      Object.entries(LETTERS).map((
        [letter, mask],
      ): [string, number, number] => [letter, 0, (LUCKY_MASKS[letter] ?? mask) | bit])
    ),
    ["P", 0, 1 | DOUBLED | TWICE_PLUS_THREE],
    ["T", 0, 3 | PLUS_FIVE],
    ["T", 0, 3 | PLUS_FIVE | PLUS_SEVEN],
    ["1", forms.length, 42 | DOUBLED],
    ["2", forms.length, 21 | DOUBLED],
  ];
  for (const [unit, isPrimorial] of forms.flatMap(unitsOf)) {
    const keys = forms.map((form) => keyOf(form, unit, isPrimorial));
    if (keys.includes(undefined)) continue;
    // The number that is the same in every row is that of some member.
    const fixed = forms.map(({ shape, numerator }) => {
      if (shape.kind === "exponential") return (wholeAt(numerator, 64n)! - (shape.constant as bigint)) / unit ** 64n;
      return isPrimorial ? unit : split((shape as { slope: Tree }).slope, unit, false)![1];
    });
    for (const [letter, chain, own] of kinds) {
      const [base, mask] = isPrimorial ? [2n, own & ~DOUBLED | PRIMORIAL] : [unit, own];
      const patterns = patternsOf(letter, chain, base, mask);
      const found = patterns?.length === forms.length && fixed.find((number) => {
        const [k, n] = isFixedK ? [`(${number})`, "n"] : ["k", `${number}`];
        const texts = patterns.map((pattern) => pattern.replace("$a", k).replace("$b", n));
        return number >= 0n &&
          `${texts.map((text) => keyOf(new Form(text), unit, isPrimorial)).sort()}` === `${keys.toSorted()}`;
      });
      if (typeof found !== "bigint") continue;
      const around: [string, string] = isFixedK ? [`${found} `, ""] : ["", ` ${found}`];
      // srsieve2 takes a single sequence only in this spelling, which the testers read too.
      const isSequence = isFixedK && forms.length === 1;
      const fields = isSequence ? [letter, 1, base, mask | FIXED_K] : [letter, chain, base, mask];
      return { header: fields.join(":"), fixed: found, around };
    }
  }
}
