/**
 * Reads and writes certificates in PARI's notation. Reading does no arithmetic, and refuses what would take too much.
 */

import { MAX_DIGITS } from "../../../foundation/arithmetic/integers.ts";
import { Unreadable } from "./blocks.ts";
import type { Step } from "./ecpp_checker.ts";
import type { PocklingtonProof } from "./pocklington_checker.ts";

/** The longest number of a curve's step, which covers those below 2^16384. */
const MAX_STEP_DIGITS = 4933;

/** The most entries of all lists together, and the most lists within each other. */
const MAX_ENTRIES = 2 ** 21;
const MAX_DEPTH = 1024;

/** A prime below 2^64 is its own certificate. */
export type PariProof = bigint | Step[] | PocklingtonProof;

type Tree = bigint | Tree[];

/** White space, byte-order marks, and the backslash with which some programs wrap a line. */
const BLANKS = /(?:[\s\ufeff]|\\(?=[\r\n]))*/y;

/** What may stand between certificates: the label that GP prints before a result, and a semicolon. */
const LABEL = /(?:%\d{1,9} ?=|;)?/y;

const DIGITS = /-?\d*/y;

/** Where a number within brackets is wrapped. */
const WRAP = /(?:[ \t]*\\?[\r\n]\s*(?=\d))?/y;

class Reader {
  #at = 0;
  #entries = 0;

  constructor(private readonly text: string) {}

  *trees(): Generator<Tree, void, void> {
    while (true) {
      do this.#take(BLANKS); while (this.#take(LABEL) !== "");
      if (this.#at === this.text.length) return;
      yield this.#tree(0);
    }
  }

  #take(pattern: RegExp): string {
    pattern.lastIndex = this.#at;
    const [taken] = pattern.exec(this.text)!;
    this.#at += taken.length;
    return taken;
  }

  #unexpected(wanted: string): Unreadable {
    if (this.#at >= this.text.length) return new Unreadable(`it ends where ${wanted} should come`);
    const found = JSON.stringify(this.text[this.#at]);
    return new Unreadable(`character ${this.#at + 1} is ${found}, where ${wanted} should come`);
  }

  #tree(depth: number): Tree {
    this.#entries++;
    if (this.#entries > MAX_ENTRIES) throw new Unreadable(`it has more than ${MAX_ENTRIES} entries`);
    this.#take(BLANKS);
    if (this.text[this.#at] !== "[") return this.#number(depth > 0);
    if (depth === MAX_DEPTH) throw new Unreadable(`its brackets are more than ${MAX_DEPTH} deep`);
    const entries: Tree[] = [];
    do {
      this.#at++;
      entries.push(this.#tree(depth + 1));
      this.#take(BLANKS);
    } while (this.text[this.#at] === ",");
    if (this.text[this.#at] !== "]") throw this.#unexpected('"," or "]"');
    this.#at++;
    return entries;
  }

  #number(mayWrap: boolean): bigint {
    let digits = this.#take(DIGITS);
    while (mayWrap && digits.length <= MAX_DIGITS && this.#take(WRAP) !== "") digits += this.#take(DIGITS);
    if (digits === "" || digits === "-") throw this.#unexpected('a number or "["');
    if (digits.length > MAX_DIGITS) throw new Unreadable(`a number has more than ${MAX_DIGITS} digits`);
    return BigInt(digits);
  }
}

function isNumber(tree: Tree | undefined): tree is bigint {
  return typeof tree === "bigint";
}

function toStep(tree: Tree): Step | undefined {
  if (isNumber(tree) || tree.length !== 5 || isNumber(tree[4]) || tree[4].length !== 2) return undefined;
  const members = [...tree.slice(0, 4), ...tree[4]];
  if (!members.every(isNumber)) return undefined;
  if (members.some((member) => String(member).length > MAX_STEP_DIGITS)) {
    throw new Unreadable(`a number has more than ${MAX_STEP_DIGITS} digits`);
  }
  const [n, t, s, a, x, y] = members;
  return { n, t, s, a, x, y };
}

function toPocklington(tree: Tree): bigint | PocklingtonProof | undefined {
  if (isNumber(tree)) return tree;
  const [n, entries] = tree;
  if (tree.length !== 2 || !isNumber(n) || isNumber(entries)) return undefined;
  const primes = entries.map((entry) => {
    if (isNumber(entry)) return { p: entry, proof: entry };
    const [p, base] = entry;
    const proof = entry.length === 3 ? toPocklington(entry[2]) : undefined;
    return isNumber(p) && isNumber(base) && proof !== undefined ? { p, base, proof } : undefined;
  });
  return primes.every((prime) => prime !== undefined) ? { n, primes } : undefined;
}

function toProof(tree: Tree): PariProof {
  const misshapen = (problem: string): never => {
    throw new Unreadable(problem);
  };
  if (isNumber(tree) || isNumber(tree[0])) {
    return toPocklington(tree) ?? misshapen("it is neither [[N, t, s, a, [x, y]], ...] nor [N, [p, ...]]");
  }
  return tree.map((step, index) => toStep(step) ?? misshapen(`step ${index + 1} is not [N, t, s, a, [x, y]]`));
}

export function readPari(text: string): PariProof[] {
  return Array.from(new Reader(text).trees(), toProof);
}

/** The text that PARI's `primecert` would print for the prime n. */
export function writePari(n: bigint, steps: Step[]): string {
  if (steps.length === 0) return String(n);
  return `[${steps.map(({ n, t, s, a, x, y }) => `[${n}, ${t}, ${s}, ${a}, [${x}, ${y}]]`).join(", ")}]`;
}

/** The text of PARI's N − 1 certificate for the prime n, from enough `primes` of n − 1 that are all below 2^64. */
export function writePocklington(n: bigint, primes: bigint[]): string {
  return `[${n}, [${primes.toSorted((a, b) => a < b ? -1 : 1).join(", ")}]]`;
}
