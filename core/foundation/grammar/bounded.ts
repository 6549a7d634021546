/** The operations of the grammar. Each refuses a result that is too large before it computes it. */

import { bitLength, logOf, longProduct, max, PORTABLE_BITS } from "../arithmetic/integers.ts";
import { cyclotomicValue, fibonacciAndLucas, LOG_GOLDEN_RATIO } from "../arithmetic/sequences.ts";
import { BOOTSTRAP_LIMIT, smallPrimes, totient } from "../arithmetic/small_primes.ts";
import { listSmall } from "../sieve/small_interval.ts";
import { PARSED_BITS } from "./limits.ts";
import type { Decimal } from "./literals.ts";
import { refuse } from "./tokens.ts";
import { type Operator, stepOf } from "./tree.ts";

/** A value on the way may have twice the bits of the largest usual result, as in 2^65536 − 1 or a quotient. */
const USUAL_BITS = 2 * PARSED_BITS;
/** All the values on the way may have this many bits together, which take well under a second. */
const TOTAL_BITS = 128 * USUAL_BITS;
/** The time of a sum, and of a cyclotomic value, against that of a product of the same length. */
const SUMS_PER_PRODUCT = 16;
const PRODUCTS_PER_CYCLOTOMIC = 16;

function sizeOf(value: bigint): number {
  return bitLength(value < 0n ? -value : value);
}

/** The arithmetic of one text. It counts its work, so that no text of the allowed length takes long. */
export class BoundedArithmetic {
  readonly #mostBits: number;
  #spentBits = 0;

  /** The values of a number that `isForTest` may be as long as any host allows. */
  constructor(isForTest: boolean = false) {
    this.#mostBits = isForTest ? PORTABLE_BITS : USUAL_BITS;
  }

  /** The value of an operation. `b` is ignored where the operator takes one operand. */
  apply(op: Operator, a: bigint, b: bigint): bigint {
    if (op === "+" || op === "-") {
      this.#spend(Math.max(sizeOf(a), sizeOf(b)) / SUMS_PER_PRODUCT);
      return op === "+" ? a + b : a - b;
    }
    if (op === "*") return this.#multiply(a, b);
    if (op === "/") return this.#divide(a, b);
    if (op === "^") return this.#power(a, b);
    if (op === "!" || op === "!!") return this.#factorial(a, stepOf({ op, b }));
    if (op === "#") return this.#primorial(a);
    return op === "phi" ? this.#cyclotomic(a, b) : this.#term(op === "fib" ? "fibonacci" : op, a);
  }

  #multiply(a: bigint, b: bigint): bigint {
    this.#spend(sizeOf(a) + sizeOf(b) - 1);
    return a * b;
  }

  #divide(a: bigint, b: bigint): bigint {
    if (b === 0n) refuse('divides by zero, at "/"');
    this.#spend(sizeOf(a));
    return a % b === 0n ? a / b : refuse('is a fraction, as "/" leaves a remainder');
  }

  #power(base: bigint, exponent: bigint): bigint {
    if (exponent < 0n) refuse("is a fraction");
    if (base >= -1n && base <= 1n) return exponent === 0n ? 1n : base ** (2n - exponent % 2n);
    const size = sizeOf(base);
    this.#spend(Number(exponent) * (size > 1000 ? size - 1 : Math.log2(Math.abs(Number(base)))));
    return base ** exponent;
  }

  /** `digits` × 10^`shift`, which must be whole. */
  scale({ digits, shift }: Decimal): bigint {
    if (digits === 0n || shift === 0n) return digits;
    if (shift > 0n) return this.#multiply(digits, this.#power(10n, shift));
    const unit = -shift < sizeOf(digits) ? 10n ** -shift : undefined;
    return unit && digits % unit === 0n ? digits / unit : refuse("is a fraction");
  }

  /** n·(n − step)·(n − 2·step)·…: the factorial for a step of 1, and otherwise a multifactorial. */
  #factorial(n: bigint, step: number): bigint {
    if (n < 0n) refuse('has "!" after a negative number');
    const length = Math.ceil(Number(n) / step);
    this.#spend(length * Math.log2(Math.max(1, Number(n) / Math.E)));
    return longProduct(Array.from({ length }, (_, i) => Number(n) - i * step));
  }

  /** The k-th Fibonacci or Lucas number. */
  #term(sequence: "fibonacci" | "lucas", k: bigint): bigint {
    if (k < 0n) refuse("has a negative index");
    this.#spend(Number(k) * LOG_GOLDEN_RATIO / Math.LN2);
    return fibonacciAndLucas(Number(k))[sequence];
  }

  /** Φ_n(x), whose degree is φ(n). */
  #cyclotomic(n: bigint, x: bigint): bigint {
    if (n < 1n) refuse("has an index below 1 in phi");
    const bitsOfX = logOf(max(2n, max(x, -x))) / Math.LN2;
    // It is found as a quotient of x^n − 1.
    if (Number(n) * bitsOfX > PORTABLE_BITS) refuse("is too large");
    this.#spend(totient(Number(n)) * bitsOfX, PRODUCTS_PER_CYCLOTOMIC);
    return cyclotomicValue(Number(n), x);
  }

  /** The product of the primes up to n, which is about e^n. */
  #primorial(n: bigint): bigint {
    if (n < 0n) refuse('has "#" after a negative number');
    this.#spend(Number(n) * Math.LOG2E);
    return longProduct(n > BOOTSTRAP_LIMIT ? listSmall(0n, n) : smallPrimes(Number(n)));
  }

  /** Counts the work of a value that has `bits` bits, and takes as long as `products` products of that length. */
  #spend(bits: number, products: number = 1): void {
    if (!(bits <= this.#mostBits)) refuse("is too large");
    this.#spentBits += bits * products;
    if (this.#spentBits > TOTAL_BITS) refuse("has too many large values on the way");
  }
}
