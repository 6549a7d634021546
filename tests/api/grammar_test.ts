/** The grammar of numbers, on what people paste and on noise. */

import { parseNumber } from "../../core/mod.ts";
import { gp } from "../support/peers.ts";
import { property } from "../support/random.ts";
import { primesBetween } from "../support/reference.ts";
import { deepEqual, equal, ok, throws } from "node:assert/strict";

const factorial = (n) => n < 2n ? 1n : n * factorial(n - 1n);
const primorial = (n) => primesBetween(0n, n).reduce((a, b) => a * b, 1n);

Deno.test("what people paste is read exactly", () => {
  const spellings = [
    [factorial(100n) + 1n, "100!+1"],
    [primorial(53n) - 1n, "53#-1", "58# − 1"],
    [primorial(20000n), "20000#"],
    [BigInt("1".repeat(71)), "(10^71-1)/9"],
    [2n ** 61n - 1n, "2^{61}−1", "2⁶¹–1", "(1<<61)-1", "1f:ff:ff:ff:\n    ff:ff:ff:ff", "0x1FFF'FFFF'FFFF'FFFFULL"],
    [
      10n ** 9n,
      "10⁹",
      "1×10^9",
      "1e9L",
      "1*^9",
      "1'000'000'000",
      "1’000’000’000",
      "1000000000n",
      "\u202d1000000000\u202c",
    ],
    [2500000000n, "2.5×10⁹", "2.5 \\times 10^{9}", "2.5*^9", "25\\cdot 10^{8}", "2.500·10^9", "2,500,000,000.00"],
    [50015n, "00:c3:5f", "C3:5F"],
    [600851475143n, "600851475143.0", "600851475143.000", "600851475143,"],
    [64n, "2^3!", "1<<3<<3", "2*2<<4", "(3!+2)²", "--64"],
    [2n ** 65536n - 1n, "2^65536-1", String(2n ** 65536n - 1n), "(2^131071-2^65535)/2^65535"],
    [7n, `${"(".repeat(511)}7${")".repeat(511)}`],
  ];
  for (const [value, ...texts] of spellings) {
    for (const text of texts) ok(parseNumber(text) === value, text.slice(0, 50));
  }
});

Deno.test("a refusal names the character at fault, and what to write where that is plain", () => {
  const refusals = {
    "M127": /"M" at character 1 \(write 2\^127-1\)/,
    "10k": /"k" at character 3 \(write 10e3\)/,
    "3x5": /"x" at character 2 \(write 3\*5\)/,
    "2(3+4)": /"\(" at character 2 \(write 2\*\(3\+4\)\)/,
    "12💯": /"💯" \(U\+1F4AF\) at character 3/,
    "0b102": /"2" at character 5/,
    "1.2.x": /"\." at character 4/,
    "5!!!": /"!" at character 4/,
    "2^{61)": /"\)" at character 6/,
    "12:30": /":" at character 3/,
    "61/7": /"\/" leaves a remainder/,
    "1/0": /divides by zero/,
    "1<<61-1": /"<<" beside another operator/,
    "1+1<<61": /"<<" beside another operator/,
    "1.000": /ambiguous grouping by "\."/,
    "1.000*7": /ambiguous/,
    "(0-3)!": /"!" after a negative/,
  };
  for (const [text, message] of Object.entries(refusals)) {
    throws(() => parseNumber(text), { name: "RangeError", message }, text);
  }
  throws(() => parseNumber(12), TypeError);
});

Deno.test("a value past the limit is refused, and so is too much work on the way", () => {
  for (
    const text of [
      "2^65536",
      "99999999!",
      "9^9^9",
      "(10^400)!",
      "(10^400)#",
      "999999#",
      "1<<(1<<61)",
      "2^2^2^2^2^2",
      "1e99999",
    ]
  ) {
    throws(() => parseNumber(text), /too large/, text);
  }
  throws(() => parseNumber(`${"9999!*0+".repeat(8000)}1`), /too many large values/);
});

/** A random expression as [value, text]. Every operand is in parentheses or is a literal. */
function expression(random, depth) {
  if (depth === 0) {
    const n = random.sized(0, 70);
    const spellings = [
      `${n}`,
      `${n}n`,
      `${n}.0`,
      `0x${n.toString(16)}`,
      `0b${n.toString(2)}`,
      n.toLocaleString("en"),
      n.toLocaleString("de-CH"),
    ];
    return [n, random.pick(...spellings)];
  }
  const [[a, left], [b, right]] = [0, 1].map(() => expression(random, random.int(0, depth - 1)));
  const k = BigInt(random.int(0, 9)), space = random.pick("", " ", "\u00a0");
  const [value, ...parts] = random.pick(
    [a + b, left, "+", right],
    [a - b, left, random.pick("-", "−"), right],
    [a * b, left, random.pick("*", "×", "·", "\\cdot "), right],
    [a ** k, left, random.pick(`^${k}`, `**${k}`, `^{${k}}`, "⁰¹²³⁴⁵⁶⁷⁸⁹"[k])],
    [a << k, left, "<<", `${k}`],
    [a, left, `*${k}!/${factorial(k)}`],
    [a * primorial(k), left, `*${k}#`],
  );
  return [value, `(${parts.join(space)})`];
}

property(
  "any expression has the value that BigInt gives it",
  400,
  (random) => expression(random, 3),
  ([value, text]) => {
    if (value >= 0n && value < 2n ** 65536n) ok(parseNumber(text) === value);
    else throws(() => parseNumber(text), /negative|too large/);
  },
);

const NOISE = [..."0123456789019()^*+-/!#.,_ :exbn{}'²⁻−×\\\0\ud800", "<<", "**", "*^", "0x", "\\cdot", "99999"];

property("noise is read, or refused with a RangeError of one line", 4000, (random) => {
  return Array.from({ length: random.int(1, 9) }, () => random.pick(...NOISE)).join("");
}, (text) => {
  let value;
  try {
    value = parseNumber(text);
  } catch (error) {
    return ok(
      error instanceof RangeError && /^text ".*: give an integer from 0 to 2\^65536-1$/.test(error.message),
      error,
    );
  }
  equal(typeof value, "bigint");
  // Where JavaScript reads the same text with the same meaning, it must agree.
  if (/^[1-9]\d*([-+*][1-9]\d*)*$/.test(text)) {
    deepEqual(value, new Function(`return ${text.replace(/\d+/g, "$&n")}`)());
  }
});

Deno.test("named sequences have PARI's values", gp, async () => {
  const terms = [0, 1, 2, 3, 6, 15, 31, 100, 706, 9999].flatMap((k) => [
    [`fib(${k})`, `fibonacci(${k})`],
    [`LUCAS(${k})`, `fibonacci(${k}-1)+fibonacci(${k}+1)`],
    [`${k}!!`, `prod(i=0,(${k}-1)\\2,${k}-2*i)`],
    ...[-7, -1, 0, 1, 2, 100].map((x) => [`Phi(${k + 1},${x})+9^9`, `polcyclo(${k + 1},${x})+9^9`]),
  ]).filter(([text]) => text !== "9999!!");
  const values = await gp.ask(terms.map(([, script]) => `print(${script})\n`).join(""));
  equal(terms.map(([text]) => `${parseNumber(text)}\n`).join(""), values);
});

Deno.test("an ambiguous name is refused with what to write, and a large term before it is computed", () => {
  const refusals = {
    "F(100)": /fib\(100\)/,
    "F5": /2\^2\^5\+1.*fib\(5\)/,
    "L(7)": /lucas\(7\)/,
    "R19": /\(10\^19-1\)\/9/,
    "phi(100)": /two numbers/,
    "phi(2,310,100)": /","/,
    "fib(1e9)": /too large/,
    "phi(2^60,2)": /too large/,
    "phi(700001,3)": /too large/,
    "99999!!": /too large/,
  };
  for (const [text, pattern] of Object.entries(refusals)) throws(() => parseNumber(text), pattern, text);
});
