/**
 * Evaluates the text of a number, exactly and with no float on the way.
 *
 * ```text
 * whole   = sum [","]
 * sum     = product {("+" | "-") product}  |  product "<<" signed {"<<" signed}
 * product = signed {("*" | "/") signed}
 * signed  = {"+" | "-"} atom ["!" | "!!" | "#"] ["^" signed]
 * atom    = literal | "(" sum ")" | ("fib" | "lucas") "(" sum ")" | "phi" "(" sum "," sum ")"
 * ```
 *
 * Languages disagree on what 1<<61-1 means, so a shift beside a sum needs parentheses.
 */

import { BOOTSTRAP_LIMIT } from "../../arithmetic/small_primes.ts";
import { BoundedArithmetic } from "./bounded.ts";
import { MAX_NESTING, MAX_NUMBER_TEXT } from "./limits.ts";
import { readLiteral } from "./literals.ts";
import { refuse, refuseToken, type Token, tokensOf } from "./tokens.ts";

class Parser {
  /** Every value that the text multiplies, divides or raises to a power. */
  readonly operands = new Set<bigint>();
  readonly #tokens: Token[];
  readonly #arithmetic = new BoundedArithmetic();
  #next = 0;
  #depth = 0;

  constructor(private readonly text: string) {
    this.#tokens = tokensOf(text);
  }

  whole(): bigint {
    const value = this.#sum();
    if ([",", ";"].includes(this.#peek().text) && this.#peek(1).kind === "end") this.#next++;
    return this.#peek().kind === "end" ? value : refuseToken(this.text, this.#peek());
  }

  #peek(ahead: number = 0): Token {
    return this.#tokens[Math.min(this.#next + ahead, this.#tokens.length - 1)];
  }

  #accept(kind: string): boolean {
    const found = this.#peek().kind === kind;
    if (found) this.#next++;
    return found;
  }

  #sum(): bigint {
    let value = this.#product();
    const isShift = this.#peek().kind === "<<";
    while (this.#accept("<<")) value = this.#arithmetic.shift(value, this.#signed());
    while (!isShift && ["+", "-"].includes(this.#peek().kind)) {
      const sign = this.#tokens[this.#next++].kind === "+" ? 1n : -1n;
      value = this.#arithmetic.add(value, sign * this.#product());
    }
    if (["+", "-", "*", "/", "<<"].includes(this.#peek().kind)) {
      refuse('has "<<" beside another operator, which languages read differently (write parentheses, as in (1<<61)-1)');
    }
    return value;
  }

  #product(): bigint {
    let value = this.#signed();
    while (true) {
      const operation = this.#accept("*") ? "multiply" : this.#accept("/") ? "divide" : undefined;
      if (!operation) return value;
      const operand = this.#signed();
      this.operands.add(value).add(operand);
      value = this.#arithmetic[operation](value, operand);
    }
  }

  #signed(): bigint {
    if (this.#depth++ > MAX_NESTING) refuse(`is nested more than ${MAX_NESTING} deep`);
    let sign = 1n;
    while (["+", "-"].includes(this.#peek().kind)) {
      if (this.#tokens[this.#next++].kind === "-") sign = -sign;
    }
    let value = this.#atom();
    if (this.#accept("!")) value = this.#arithmetic.factorial(value, this.#accept("!") ? 2 : 1);
    else if (this.#accept("#")) value = this.#arithmetic.primorial(value);
    if (this.#accept("^")) {
      this.operands.add(value);
      value = this.#arithmetic.power(value, this.#signed());
    }
    this.#depth--;
    return sign * value;
  }

  #atom(): bigint {
    const token = this.#peek();
    if (this.#accept("literal")) return this.#literal(token);
    if (this.#accept("fib")) return this.#arithmetic.term("fibonacci", this.#bracketed(() => this.#sum()));
    if (this.#accept("lucas")) return this.#arithmetic.term("lucas", this.#bracketed(() => this.#sum()));
    return this.#bracketed(this.#accept("phi") ? () => this.#cyclotomic() : () => this.#sum());
  }

  #cyclotomic(): bigint {
    const index = this.#sum();
    if (!this.#accept(",")) refuse("needs two numbers in phi, as in phi(105,2) for the 105th cyclotomic value at 2");
    return this.#arithmetic.cyclotomic(index, this.#sum());
  }

  /** The value that `inside` reads between a pair of brackets. */
  #bracketed(inside: () => bigint): bigint {
    const token = this.#peek();
    if (!this.#accept("(")) refuseToken(this.text, token);
    const value = inside();
    const closing = this.#peek();
    if (closing.kind === "end") refuse(`has an unclosed ${JSON.stringify(token.text)} at character ${token.at + 1}`);
    if (closing.text !== (token.text === "(" ? ")" : "}")) refuseToken(this.text, closing);
    this.#next++;
    return value;
  }

  #literal(token: Token): bigint {
    const { digits, shift, isAmbiguous } = readLiteral(this.text, token);
    const before = this.#tokens[this.#next - 2]?.kind;
    // Scientific notation, as in 2.5×10^9, is the one place where a factor need not be whole.
    const isMantissa = shift < 0n && before !== "^" && before !== "/" && before !== "<<" &&
      this.#peek().kind === "*" && this.#peek(1).text === "10" && this.#peek(2).kind === "^";
    if (isMantissa) {
      this.#next += 3;
      return this.#arithmetic.scale({ digits, shift: shift + this.#signed() });
    }
    if (isAmbiguous) refuse('is a fraction, or has ambiguous grouping by "." (write 1,000 or 1_000)');
    return this.#arithmetic.scale({ digits, shift });
  }
}

/** The value of a text, of any sign. Throws a Refusal if it has none. */
export function evaluate(text: string): bigint {
  if (text.length > MAX_NUMBER_TEXT) refuse(`is longer than ${MAX_NUMBER_TEXT} characters`);
  return new Parser(text).whole();
}

/** This many of a text's operands are kept, since each costs a gcd. */
const MOST_FACTORS = 256;

/** Numbers that may share factors with the value of a valid text, because it was typed as their product. */
export function typedFactors(text: string): bigint[] {
  if (/^\d*$/.test(text)) return [];
  const parser = new Parser(text);
  parser.whole();
  const sizes = [...parser.operands].map((operand) => operand < 0n ? -operand : operand);
  return sizes.filter((size) => size > BOOTSTRAP_LIMIT).slice(0, MOST_FACTORS);
}
