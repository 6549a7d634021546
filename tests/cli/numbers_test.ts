import { deepEqual, equal, throws } from "node:assert/strict";
import { COMMANDS } from "../../cli/commands/commands.ts";
import { parseArguments } from "../../cli/input/arguments.ts";
import { parseSize } from "../../cli/input/numbers.ts";
import { readNumber } from "../../core/surface/api/numbers.ts";
import { property } from "../support/random.ts";

const parse = (text) => readNumber("X", text, 0n, 2n ** 128n - 1n);

Deno.test("every spelling of a number is read exactly", () => {
  const spellings = [
    [10n ** 10n, "1e10", "1E10", "1e+10", "10^10", "10**10", " 1e10 ", "1e10\r", "+1e10", "100e8", ".1e11", "1000e7"],
    [1000000n, "1_000_000", "1,000,000", "1 000 000", "1\u202f000\u00a0000", "1,000e3", "1.000e6", "1000000000e-3"],
    [2500000000n, "2.5e9", "25 * 10 ^ 8"],
    [
      2n ** 64n - 1n,
      "2^64-1",
      "2**64 - 1",
      "0xFFFF_ffff_FFFF_ffff",
      "18446744073709551615",
      "1.8446744073709551615e19",
    ],
    [300003n, "3*(10^5+1)"],
    [
      10n,
      "10.0",
      "10.00",
      "10,",
      "10;",
      "10n",
      "10L",
      "0b1010",
      "0o12",
      "00:0a",
      "20/2",
      "5<<1",
      "3!+4",
      "3#+4",
      "010",
      "20-5-5",
      "-5+15",
      "2*-3+16",
      "0xa",
    ],
    [512n, "2^3^2"],
    [31n, "0x1e+1"],
    [1n, "1^(10^30)", "0^0", "2^200-2^200+1"],
    [0n, "0", "0e999999999", "0^(10^30)"],
  ];
  for (const [value, ...texts] of spellings) for (const text of texts) equal(parse(text), value, text);
});

Deno.test("a bad number is refused with its text, the cause and the range", () => {
  const refusals = [
    [
      "not a number",
      "",
      " ",
      "abc",
      "1e",
      "1..2",
      "1+",
      "2^",
      "1)",
      "0x",
      "NaN",
      "Infinity",
      "5k",
      "١٢",
      ".",
      "(1)(2)",
    ],
    ["fraction", "1.5", "1/2", "1.01", "1e-1", "2.55e1", "2^-1", "1e-999999999999"],
    ["ambiguous grouping", "1.000", "1,00", "1,0000", "1 2", "0,100", "1,000 000", "1.000.000", "1__0"],
    ["negative", "-5", "3-4", "-2^2"],
    ["too large", "9^9^9", "2^128", "1e39", "1e999999999999", "(10^300)^1000", "9^1000*9^1000"],
    ["longer than 65536", "1".repeat(100000)],
    ["nested", "(".repeat(5000), "1^".repeat(5000)],
    ["unclosed", "(1+2"],
  ];
  for (const [cause, ...texts] of refusals) {
    for (const text of texts) {
      throws(() => parse(text), new RegExp(`^RangeError: X ".*" .*${cause}.*0 to 2\\^128-1$`), text);
    }
  }
});

property("any number survives grouping and an exponent", 200, (random) => random.sized(1, 128) | 1n, (n) => {
  const digits = String(n), scientific = `${digits[0]}.${digits.slice(1)}0e${digits.length - 1}`;
  for (const text of [n.toLocaleString("en"), scientific, `0x${n.toString(16)}`]) equal(parse(text), n);
});

Deno.test("sizes are in powers of 1024", () => {
  deepEqual(
    ["64M", "64m", "64MiB", "64 MB", "65536K", "2^26"].map((text) => parseSize("X", text)),
    Array(6).fill(2n ** 26n),
  );
  equal(parseSize("X", "1.5G"), 3n * 2n ** 29n);
  for (const text of ["M", "64X", "-1G", "1.000G"]) throws(() => parseSize("X", text), /not a size/);
});

Deno.test("options may be spelled in the usual ways, anywhere on the line", async () => {
  for (const line of ["count 9 -q -t 2", "-qt2 count 9", "count --threads=2 --quiet -- 9", "count -t 7 -t=2 9 -q\r"]) {
    const options = new Map([["quiet", ""], ["threads", "2"]]);
    const { command: _, ...read } = await parseArguments(line.split(" "), COMMANDS);
    deepEqual(read, { name: "count", operands: ["9"], options, forms: [] });
  }
});
