/** Reads forms from text, for the library and the command line alike. */

import { ratioAt, unlessTooLarge, wholeAt } from "../../engines/search/values.ts";
import { InputError } from "../../errors.ts";
import { parseForm } from "../../foundation/grammar/expression.ts";
import { MAX_FORM_TOKENS, MAX_FORMS, MAX_NUMBER_TEXT } from "../../foundation/grammar/limits.ts";
import { Refusal, refuse, tokensOf } from "../../foundation/grammar/tokens.ts";
import { nodesOf, spell, type Tree, varies } from "../../foundation/grammar/tree.ts";
import { quote } from "./validate.ts";

/** The constant to which a tree raises the variable, through any powers of powers and constant factors. */
function degreeOf(tree: Tree): number {
  if (typeof tree !== "object" || !tree.varies) return Number(varies(tree));
  if (tree.op !== "^" || varies(tree.b)) return Math.max(degreeOf(tree.a), degreeOf(tree.b));
  return degreeOf(tree.a) * Number(unlessTooLarge(() => wholeAt(tree.b, 0n)) ?? 1n);
}

/** Whether a tree is a power of a power, of a degree at which the value at 2 has a billion bits. */
function isTowering(tree: Tree): boolean {
  return typeof tree === "object" && tree.op === "^" && degreeOf(tree.a) > 1 && degreeOf(tree) >= 2 ** 30;
}

function treesOf(text: string): Tree[] {
  try {
    if (tokensOf(text.slice(0, MAX_NUMBER_TEXT), true).length > MAX_FORM_TOKENS) {
      refuse(`has over ${MAX_FORM_TOKENS} tokens`);
    }
    const trees = parseForm(text);
    const nodes = trees.flatMap((tree) => [...nodesOf(tree)]);
    if (!trees.every(varies)) refuse("has no variable");
    if (nodes.includes("k") && nodes.includes("n")) refuse("has two variables");
    if (nodes.some((node) => !varies(node) && unlessTooLarge(() => ratioAt(node, 0n)) === undefined)) {
      refuse("has a part with no value, such as a division by zero");
    }
    if (nodes.some(isTowering)) refuse("raises a power to a degree of 2^30 or more");
    return trees;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const cause = error.message.replace("is not a number", "cannot be read");
    throw new InputError(`the form ${quote(text)} ${cause}: give an expression in k or in n, such as k*2^100+1`);
  }
}

/** The forms that some texts stand for, each in its one spelling. */
export function checkForms(texts: unknown): string[] {
  const list = typeof texts === "string" ? [texts] : texts;
  if (!Array.isArray(list) || list.some((text) => typeof text !== "string")) {
    throw new TypeError("forms must be an array of strings");
  }
  const trees = list.slice(0, MAX_FORMS + 1).flatMap(treesOf);
  if (trees.length < 1 || trees.length > MAX_FORMS) throw new InputError(`give from 1 to ${MAX_FORMS} forms`);
  if (new Set(trees.map((tree) => nodesOf(tree).has("k"))).size > 1) {
    throw new InputError("the forms have two variables: write them all in k, or all in n");
  }
  return trees.map((tree) => spell(tree));
}
