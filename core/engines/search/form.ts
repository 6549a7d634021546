/** A form is an expression in one variable. Its shape, however it was written, decides how it is sieved. */

import { InputError } from "../../errors.ts";
import { abridged, MAX_TESTED, TESTED_BITS } from "../../foundation/arithmetic/integers.ts";
import { parseForm } from "../../foundation/grammar/expression.ts";
import { nodesOf, operation, type Tree, type Variable } from "../../foundation/grammar/tree.ts";
import { asFraction, asGeometric, asPolynomial, degreeOf, polynomialTree, type Terms } from "./algebra.ts";
import { type Bounds, boundsOf, type Precision } from "./bounds.ts";
import { MAX_DEGREE } from "./layout.ts";
import { unlessTooLarge, wholeAt } from "./values.ts";

/** The values of the variable that are `residue` modulo `modulus`, and at which all the `forms` are prime. */
export interface FormSpec {
  /** The texts that `spell` gives. */
  forms: string[];
  modulus: bigint;
  residue: bigint;
}

/** The shape of a form's numerator. The last two are reduced value by value, and an opaque form is computed in full. */
export type Shape =
  | { kind: "linear"; slope: Tree; constant: Tree }
  | { kind: "polynomial"; coefficients: Tree[] }
  /** x^(2^log) + 1. */
  | { kind: "Fermat"; log: number }
  /**
   * Above `from`, the numerator less the `constant` is a whole multiple of the `ratio`, and grows by it at each step.
   */
  | { kind: "exponential"; ratio: Tree; constant: Tree; from: bigint }
  | { kind: "factorial" | "primorial" | "general" | "opaque" };

/** The operators that make a running product of a form. */
const RUNNING = { "!": "factorial", "!!": "factorial", "#": "primorial" } as const;

function shapeOf(numerator: Tree, terms: Terms | undefined): Shape {
  if (terms) {
    const degree = degreeOf(terms);
    const log = Math.log2(degree);
    if (degree <= 1) return { kind: "linear", slope: terms.get(1) ?? 0n, constant: terms.get(0) ?? 0n };
    if (Number.isInteger(log) && terms.size === 2 && terms.get(0) === 1n && terms.get(degree) === 1n) {
      return { kind: "Fermat", log };
    }
    if (degree > MAX_DEGREE) return { kind: "general" };
    return { kind: "polynomial", coefficients: Array.from({ length: degree + 1 }, (_, i) => terms.get(i) ?? 0n) };
  }
  const geometric = asGeometric(numerator);
  if (geometric) return { kind: "exponential", ...geometric, ratio: geometric.ratio! };
  for (const node of nodesOf(numerator)) {
    const isRunning = typeof node === "object" && node.varies && node.op in RUNNING;
    // A multifactorial is no multiple of all the small primes, as the others are.
    if (isRunning && node.b === 0n) return { kind: RUNNING[node.op as "!"] };
  }
  return { kind: "general" };
}

export class Form {
  readonly tree: Tree;
  readonly variable: Variable;
  readonly numerator: Tree;
  readonly denominator: bigint;
  readonly shape: Shape;
  /** Those of the numerator, if it is a polynomial. */
  readonly terms?: Terms;
  readonly #quotient: Tree;
  /** For a polynomial of low degree: its coefficients from the highest down, or null if they are too large. */
  #written?: bigint[] | null;

  constructor(readonly text: string) {
    [this.tree] = parseForm(text);
    this.variable = nodesOf(this.tree).has("k") ? "k" : "n";
    const fraction = asFraction(this.tree);
    [this.numerator, this.denominator] = fraction ?? [this.tree, 1n];
    this.terms = fraction && asPolynomial(this.numerator);
    if (this.terms) this.numerator = polynomialTree(this.terms, this.variable);
    this.shape = fraction ? shapeOf(this.numerator, this.terms) : { kind: "opaque" };
    this.#quotient = this.denominator > 1n ? operation("/", this.numerator, this.denominator) : this.numerator;
  }

  /** Bounds on the values for a variable from `least` to `most`. */
  bounds(least: bigint, most: bigint, precision?: Precision): Bounds {
    return boundsOf(this.#quotient, least, most, precision);
  }

  /** The value at `x`: undefined if there is no whole one, and null if it is too large to compute. */
  tryAt(x: bigint): bigint | undefined | null {
    const { terms, denominator } = this;
    if (this.#written === undefined) {
      const length = terms ? degreeOf(terms) + 1 : Infinity;
      this.#written = length > MAX_DEGREE + 1
        ? null
        : unlessTooLarge(() => Array.from({ length }, (_, i) => wholeAt(terms!.get(length - 1 - i) ?? 0n, 0n)!));
    }
    if (!this.#written) return unlessTooLarge(() => wholeAt(this.#quotient, x));
    const written = this.#written;
    let value = written[0];
    for (let i = 1; i < written.length; i++) value = (value === 1n ? x : value * x) + written[i];
    if (denominator === 1n) return value;
    return value % denominator === 0n ? value / denominator : undefined;
  }

  /** The value at `x`, or undefined if there is no whole one. Throws if it is too large to be tested. */
  at(x: bigint): bigint | undefined {
    const value = this.tryAt(x);
    if (value === null || (value ?? 0n) > MAX_TESTED) throw this.tooLarge(x);
    return value;
  }

  tooLarge(x: bigint): InputError {
    const problem = `${this.text} is too large at ${this.variable} = ${abridged(x)}`;
    const advice = this.shape.kind === "opaque"
      ? "candidates goes further only for a form that divides by nothing but short constants"
      : "candidates sieves at any size";
    return new InputError(`${problem}: numbers below 2^${TESTED_BITS} are tested, and ${advice}`);
  }
}

const recent = new WeakMap<string[], Form[]>();

/** The forms of a spec. They are parsed once for each spec. */
export function formsOf({ forms }: Pick<FormSpec, "forms">): Form[] {
  if (!recent.has(forms)) recent.set(forms, forms.map((text) => new Form(text)));
  return recent.get(forms)!;
}

/** The greatest offset of a pattern. The deep sieve takes offsets as u32. */
const MAX_OFFSET = 2n ** 30n;

/** The d of a form x + d, or −1 for any other form. */
function offsetOf({ shape, denominator }: Form): number {
  if (shape.kind !== "linear" || shape.slope !== 1n || denominator > 1n) return -1;
  return typeof shape.constant === "bigint" && shape.constant <= MAX_OFFSET ? Number(shape.constant) : -1;
}

const patterns = new WeakMap<Form[], number[]>();

/** If each form is the variable plus a short offset from 0 up, as the members of a tuple are: those offsets. */
export function patternOf(forms: Form[]): number[] | undefined {
  if (!patterns.has(forms)) patterns.set(forms, forms.map(offsetOf));
  const offsets = patterns.get(forms)!;
  return offsets.every((d) => d >= 0) ? offsets : undefined;
}
