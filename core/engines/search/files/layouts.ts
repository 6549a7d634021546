/** Lays candidates out as a NewPGen or an ABC file, and knows which programs read it. Their parsers decide that. */

import { InputError } from "../../../errors.ts";
import { MAX_U64 } from "../../../foundation/arithmetic/integers.ts";
import { spell } from "../../../foundation/grammar/tree.ts";
import type { Form } from "../form.ts";
import { unlessTooLarge, wholeAt } from "../values.ts";
import { newPGenKindOf, split, unitsOf } from "./newpgen.ts";

/** A file's first line, and what stands before and after the variable in each row. */
export interface Layout {
  header: string;
  around: [string, string];
}

/** LLR reads a constant as an int, and a base as 64 bits. */
const MOST_CONSTANT = 2n ** 31n - 1n;
const MOST_BASE = 2n ** 63n - 1n;

/** The variable is at most `last`. */
function newPGenLayout(forms: Form[], depth: bigint, last: bigint): Layout {
  const kind = newPGenKindOf(forms);
  if (!kind) {
    const texts = forms.map(({ text }) => text).join(" and ");
    throw new InputError(`a NewPGen file cannot express ${texts}: give --format abc, which has any form`);
  }
  if (kind.fixed > MAX_U64 || last > MAX_U64) {
    throw new InputError("OpenPFGW would misread a NewPGen file with a k of 2^64 or more: give --format abc");
  }
  return { header: `${depth}:${kind.header}`, around: kind.around };
}

/** A form as k·b^n + c: its base, and what stands around the variable in a row `k n`. */
function asPowerMultiple(form: Form): [base: bigint, Layout["around"]] | undefined {
  const { shape, numerator } = form;
  if (shape.kind === "exponential" && typeof shape.ratio === "bigint" && shape.ratio > 1n && shape.from < 64n) {
    const term = (unlessTooLarge(() => wholeAt(numerator, 64n)) ?? 0n) - (shape.constant as bigint);
    const power = shape.ratio ** 64n;
    return term >= power && term % power === 0n ? [shape.ratio, [`${term / power} `, ""]] : undefined;
  }
  if (shape.kind !== "linear") return undefined;
  for (const [unit] of unitsOf(form).filter(([, isPrimorial]) => !isPrimorial)) {
    const [m, n] = split(shape.slope, unit, false) ?? [];
    if (m === 1n) return [unit, ["", ` ${n}`]];
  }
  const slope = unlessTooLarge(() => wholeAt(shape.slope, 0n)) ?? 0n;
  return slope > 1n ? [slope, ["", " 1"]] : undefined;
}

/** LLR reads only fixed patterns. This is the one that has the form, if there is one, with the rows for it. */
function patternForLlr(form: Form): [pattern: string, Layout["around"]] | undefined {
  const text = spell(form.tree);
  const [, degree] = /^[kn]\^(\d+)\+1$/.exec(text) ?? [];
  if (degree) return ["$a^$b+1", ["", ` ${degree}`]];
  const [, cullenBase, cullenConstant] = /^[kn]\*(\d+)\^[kn]([+-]\d{1,9})$/.exec(text) ?? [];
  if (cullenBase) return ["$a*$b^$a$c", ["", ` ${cullenBase} ${cullenConstant}`]];
  const c = "constant" in form.shape && form.denominator === 1n ? form.shape.constant : undefined;
  if (typeof c !== "bigint" || c === 0n || c > MOST_CONSTANT || c < -MOST_CONSTANT) return undefined;
  const [base, around] = asPowerMultiple(form) ?? [];
  return base && base <= MOST_BASE ? [`$a*${base}^$b${c > 0n ? "+" : ""}${c}`, around!] : undefined;
}

const PFGW_NAMES: Record<string, string> = { "fib": "F", "lucas": "L", "phi": "Phi", "!!": "!2" };

function patternOf({ tree }: Form): string {
  const text = spell(tree, (leaf) => typeof leaf === "string" ? "$a" : `${leaf}`);
  return text.replace(/fib|lucas|phi|!!/g, (name) => PFGW_NAMES[name]);
}

function abcLayout(forms: Form[], depth: bigint): Layout {
  const fixed = forms.length === 1 ? patternForLlr(forms[0]) : undefined;
  const [patterns, around] = fixed ?? [forms.map(patternOf).join(" & "), ["", ""]];
  return { header: `ABC ${patterns} // Sieved to ${depth}`, around };
}

export const LAYOUTS: Record<string, (forms: Form[], depth: bigint, last: bigint) => Layout> = {
  newpgen: newPGenLayout,
  abc: abcLayout,
};

/** The ABC patterns that LLR reads, of those that are written here or by other sieves. */
const LLR_PATTERNS = [
  /^\$a\*\d+\^\$b(?:[+-]\d+|\$c)$/,
  /^\$a\*\$b\^\$c(?:[+-]\d+|\$d)$/,
  /^\d+\*\$a\^\$b[+-]\d+$/,
  /^\$a\*\$b\^\d+[+-]\d+$/,
  /^(?:\$a\^\$b\+1|\$a\*\$b\^\$a\$c|\(2\^\$a\+1\)\/3|\(10\^\$a-1\)\/9|\(\$a\*\$b\^\$c\$d\)\/\$e|\$a)$/,
];
const PRIMORIAL_BIT = 0x40;

/** Which of the testers will not read a file that has this header. OpenPFGW reads all that are written here. */
export function nonReadersOf(header: string): string[] {
  const [, letter, mask] = /^\d+:(.):\d+:\d+:?(\d*)/.exec(header) ?? [];
  const isPrimorial = (Number(mask) & PRIMORIAL_BIT) !== 0;
  const [, patterns = ""] = /^ABC(?!D)\s*(.*?)\s*(?:\/\/.*)?$/.exec(header) ?? [];
  const suitsLlr = letter ? !isPrimorial : LLR_PATTERNS.some((pattern) => pattern.test(patterns));
  const suitsPrst = /^\d+:[PM]:\d+:\d+(?::(?:1|2|257|258))?$/.test(header);
  return [...suitsLlr ? [] : ["LLR"], ...suitsPrst ? [] : ["PRST 14.1"]];
}
