/**
 * Evaluates the text of a number, exactly and with no float on the way, or reads that of a form as a tree.
 *
 * ```text
 * whole   = sum [","]
 * sum     = product {("+" | "-") product}  |  product "<<" signed {"<<" signed}
 * product = signed {("*" | "/") signed}
 * signed  = {"+" | "-"} atom ["!" [digits] | "!!" | "#"] ["^" signed]
 * atom    = literal | "(" sum ")" | ("fib" | "lucas") "(" sum ")" | "phi" "(" sum "," sum ")"
 * ```
 *
 * Languages disagree on what 1<<61-1 means, so a shift beside a sum needs parentheses. In a form, an atom may be the
 * variable, and "*" may be left out before the variable or a bracket.
 */

import { BOOTSTRAP_LIMIT } from "../arithmetic/small_primes.ts";
import { BoundedArithmetic } from "./bounded.ts";
import { MAX_NESTING, MAX_NUMBER_TEXT } from "./limits.ts";
import { readLiteral } from "./literals.ts";
import { refuse, refuseToken, type Token, tokensOf } from "./tokens.ts";
import { operation, type Operator, type Tree, type Variable } from "./tree.ts";

/**
 * In a form, a literal with more zeros than this stays a power of 10, which is quicker to reduce and may be any size.
 */
const MOST_ZEROS = 24n;

/** For the text of a number, every tree is a bigint, since each operation is done as it is read. */
class Parser {
  /** Every value that the text multiplies, divides or raises to a power. */
  readonly operands = new Set<Tree>();
  readonly #tokens: Token[];
  readonly #arithmetic: BoundedArithmetic;
  #next = 0;
  #depth = 0;

  constructor(private readonly text: string, private readonly isForm: boolean = false, isForTest: boolean = false) {
    this.#arithmetic = new BoundedArithmetic(isForTest);
    if (text.length > MAX_NUMBER_TEXT) refuse(`is longer than ${MAX_NUMBER_TEXT} characters`);
    this.#tokens = tokensOf(text, isForm);
  }

  whole(): Tree {
    const value = this.#sum();
    if ([",", ";"].includes(this.#peek().text) && this.#peek(1).kind === "end") this.#next++;
    return this.#peek().kind === "end" ? value : refuseToken(this.text, this.#peek());
  }

  #apply(op: Operator, a: Tree, b: Tree = 0n): Tree {
    return this.isForm ? operation(op, a, b) : this.#arithmetic.apply(op, a as bigint, b as bigint);
  }

  #peek(ahead: number = 0): Token {
    return this.#tokens[Math.min(this.#next + ahead, this.#tokens.length - 1)];
  }

  #accept(kind: string): boolean {
    const found = this.#peek().kind === kind;
    if (found) this.#next++;
    return found;
  }

  #sum(): Tree {
    let value = this.#product();
    const isShift = this.#peek().kind === "<<";
    while (this.#accept("<<")) value = this.#apply("*", value, this.#apply("^", 2n, this.#signed()));
    while (!isShift && ["+", "-"].includes(this.#peek().kind)) {
      value = this.#apply(this.#tokens[this.#next++].kind as Operator, value, this.#product());
    }
    if (["+", "-", "*", "/", "<<"].includes(this.#peek().kind)) {
      refuse('has "<<" beside another operator, which languages read differently (write parentheses, as in (1<<61)-1)');
    }
    return value;
  }

  /** Whether a factor follows with no sign before it. */
  #isFactorNext(): boolean {
    return this.isForm && ["variable", "("].includes(this.#peek().kind);
  }

  /** Refuses a text such as 2^2n or 1/2n, which people read in two ways. */
  #checkEnded(op: Operator): void {
    if (!this.#isFactorNext()) return;
    refuse(`is ambiguous at character ${this.#peek().at + 1} (write "*" there, or brackets after "${op}")`);
  }

  #product(): Tree {
    let value = this.#signed();
    while (true) {
      const op = this.#accept("/") ? "/" : this.#accept("*") || this.#isFactorNext() ? "*" : undefined;
      if (!op) return value;
      const operand = this.#signed();
      if (op === "/") this.#checkEnded(op);
      this.operands.add(value).add(operand);
      value = this.#apply(op, value, operand);
    }
  }

  #signed(): Tree {
    if (this.#depth > MAX_NESTING) refuse(`is nested more than ${MAX_NESTING} deep`);
    this.#depth++;
    let isNegated = false;
    while (["+", "-"].includes(this.#peek().kind)) {
      if (this.#tokens[this.#next++].kind === "-") isNegated = !isNegated;
    }
    let value = this.#atom();
    if (this.#accept("!")) value = this.#factorialOf(value);
    else if (this.#accept("#")) value = this.#apply("#", value);
    if (this.#accept("^")) {
      this.operands.add(value);
      // A superscript or a bracket shows where the exponent ends.
      const isOpen = ["^", "**"].includes(this.#tokens[this.#next - 1].text) && this.#peek().kind !== "(";
      value = this.#apply("^", value, this.#signed());
      if (isOpen) this.#checkEnded("^");
    }
    this.#depth--;
    return isNegated ? this.#apply("-", 0n, value) : value;
  }

  /** Reads what follows a "!". Digits right after it are the step of a multifactorial. */
  #factorialOf(argument: Tree): Tree {
    if (this.#accept("!")) return this.#apply("!!", argument);
    const { text, at } = this.#peek();
    if (!/^[1-9]\d{0,5}$/.test(text) || this.text[at - 1] !== "!") return this.#apply("!", argument);
    this.#next++;
    const step = BigInt(text);
    return step > 2n ? this.#apply("!", argument, step) : this.#apply(step === 1n ? "!" : "!!", argument);
  }

  #atom(): Tree {
    const token = this.#peek();
    if (this.#accept("literal")) return this.#literal(token);
    if (this.#accept("variable")) return token.text.toLowerCase() as Variable;
    if (this.#accept("fib") || this.#accept("lucas")) {
      return this.#apply(token.kind as Operator, this.#bracketed(() => this.#sum()));
    }
    return this.#bracketed(this.#accept("phi") ? () => this.#cyclotomic() : () => this.#sum());
  }

  #cyclotomic(): Tree {
    const index = this.#sum();
    if (!this.#accept(",")) refuse("needs two numbers in phi, as in phi(105,2) for the 105th cyclotomic value at 2");
    return this.#apply("phi", index, this.#sum());
  }

  /** The value that `inside` reads between a pair of brackets. */
  #bracketed(inside: () => Tree): Tree {
    const token = this.#peek();
    if (!this.#accept("(")) refuseToken(this.text, token);
    const value = inside();
    const closing = this.#peek();
    if (closing.kind === "end") refuse(`has an unclosed ${JSON.stringify(token.text)} at character ${token.at + 1}`);
    if (closing.text !== (token.text === "(" ? ")" : "}")) refuseToken(this.text, closing);
    this.#next++;
    return value;
  }

  #literal(token: Token): Tree {
    const { digits, shift, isAmbiguous } = readLiteral(this.text, token);
    const before = this.#tokens[this.#next - 2]?.kind;
    // Scientific notation, as in 2.5×10^9, is the one place where a factor need not be whole.
    const isMantissa = shift < 0n && before !== "^" && before !== "/" && before !== "<<" && !this.isForm &&
      this.#peek().kind === "*" && this.#peek(1).text === "10" && this.#peek(2).kind === "^";
    if (isMantissa) {
      this.#next += 3;
      return this.#arithmetic.scale({ digits, shift: shift + (this.#signed() as bigint) });
    }
    if (isAmbiguous) refuse('is a fraction, or has ambiguous grouping by "." (write 1,000 or 1_000)');
    if (this.isForm && shift > MOST_ZEROS) return operation("*", digits, operation("^", 10n, shift));
    return this.#arithmetic.scale({ digits, shift });
  }
}

/** The value of a text, of any sign. Throws a Refusal if it has none. One that `isForTest` may be longer. */
export function evaluate(text: string, isForTest: boolean = false): bigint {
  return new Parser(text, false, isForTest).whole() as bigint;
}

/** The spellings of ±. In a number, 7+-2 is 5. */
const NUMBER_SIGNS = /±|\+\/[-−]|\\pm/;
const FORM_SIGNS = /±|\+\/?[-−]|\\pm/;

/** The two texts that one with a ± stands for, of which the first has the +. Any other text stands for itself. */
export function bothSigns(text: string, signs: RegExp = NUMBER_SIGNS): string[] {
  return signs.test(text) ? ["+", "-"].map((op) => text.replace(signs, (sign) => op.padEnd(sign.length))) : [text];
}

/** The trees of a form's text, in the order of `bothSigns`. Throws a Refusal if it has none. */
export function parseForm(text: string): Tree[] {
  const texts = bothSigns(text, FORM_SIGNS);
  if (FORM_SIGNS.test(texts[0])) refuse('has more than one "±" (give each form by itself)');
  return texts.map((one) => new Parser(one, true).whole());
}

/** This many of a text's operands are kept, since each costs a gcd. */
const MOST_FACTORS = 256;

/** Numbers that may share factors with the value of a valid text, because it was typed as their product. */
export function typedFactors(text: string): bigint[] {
  if (/^\d*$/.test(text)) return [];
  const parser = new Parser(text);
  parser.whole();
  const sizes = [...parser.operands as Set<bigint>].map((operand) => operand < 0n ? -operand : operand);
  return sizes.filter((size) => size > BOOTSTRAP_LIMIT).slice(0, MOST_FACTORS);
}
