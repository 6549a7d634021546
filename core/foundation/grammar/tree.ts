/** An expression as a tree, and its one spelling. A form is such a tree with a variable in it. */

export type Operator = "+" | "-" | "*" | "/" | "^" | "!" | "!!" | "#" | "fib" | "lucas" | "phi";
export type Variable = "k" | "n";

export interface Operation {
  op: Operator;
  a: Tree;
  /** 0n for an operator that takes one operand. For "!" it may be the step of a multifactorial, from 3 up. */
  b: Tree;
  varies: boolean;
}

export type Tree = bigint | Variable | Operation;

export function varies(tree: Tree): boolean {
  return typeof tree === "object" ? tree.varies : typeof tree === "string";
}

export function operation(op: Operator, a: Tree, b: Tree = 0n): Operation {
  return { op, a, b, varies: varies(a) || varies(b) };
}

/** How far apart the factors of a factorial are: 1 in n!, 2 in n!!, and 3 in n!3. */
export function stepOf({ op, b }: Pick<Operation, "op" | "b">): number {
  return Number(b) || op.length;
}

/** The tree and every tree within it, each once. */
export function nodesOf(tree: Tree, found: Set<Tree> = new Set()): Set<Tree> {
  if (found.has(tree)) return found;
  found.add(tree);
  return typeof tree === "object" ? nodesOf(tree.b, nodesOf(tree.a, found)) : found;
}

/** How tightly each operator binds. An atom binds tighter than all. */
const RANKS: Partial<Record<Operator, number>> = { "+": 1, "-": 1, "*": 2, "/": 2, "^": 3, "!": 4, "!!": 4, "#": 4 };
const ATOM = 5;

/**
 * The text of a tree, which the grammar reads back as the same tree. Stored jobs hold these texts, so they must never
 * change. `name` gives the text of each leaf.
 */
export function spell(tree: Tree, name: (leaf: bigint | Variable) => string = String): string {
  function within(tree: Tree, least: number): string {
    if (typeof tree !== "object") return typeof tree === "bigint" && tree < 0n ? `(${tree})` : name(tree);
    const { op, a, b } = tree;
    const rank = RANKS[op];
    if (!rank) return `${op}(${within(a, 0)}${op === "phi" ? `,${within(b, 0)}` : ""})`;
    const text = rank > 3
      ? `${within(a, ATOM)}${op}${b || ""}`
      : within(a, op === "^" ? ATOM : rank) + op + within(b, op === "^" ? ATOM : rank + 1);
    return rank < least ? `(${text})` : text;
  }
  return within(tree, 0);
}
