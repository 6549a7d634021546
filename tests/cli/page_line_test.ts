/** How the calculator reads the line in its box, and the line in a link. */

import { deepEqual, equal, match, ok } from "node:assert/strict";
import { commandLineOf, fragmentOf, lineIn, withCommand } from "../../page/view/line.ts";
import { readLine } from "../../page/view/reading.ts";
import { property } from "../support/random.ts";

const M127 = `${2n ** 127n - 1n}`;

/** The numbers that a line is run with. */
const numbersOf = (line) =>
  readLine(line, true).line.replace(/^[a-z]+ /, "").split(/,? /).map((n) => n.replaceAll(",", ""));

Deno.test("pieces are one number where nothing else is likely, and the reading says so", () => {
  const lines = {
    "2 147 483 647": "2147483647",
    "2,147, 483,647": "2147483647",
    "test 1 000 003": "test 1000003",
    "next 100 200": "next 100200",
    "count 1 000 2 000": "count 1000, 2000",
    "count 5 --dist 1 000 000": "count 5 --dist 1000000",
    "1\u202f234\u00a0567": "1234567",
    "12345\\ 678": "12345678",
    "17014118346046923173 1687303715884105727": M127,
    [M127.replace(/\B(?=(\d{5})+$)/g, " ")]: M127,
    "2^61 + 1 000": "2^61 + 1000",
    "test 10^100 +267": "test 10^100+267",
    "list 2000 --form k * 2^50 + 1": "list 2000 --form k * 2^50 + 1",
  };
  for (const [typed, expected] of Object.entries(lines)) {
    const { line, note } = readLine(typed, true);
    equal(line, expected);
    match(note, /^Read as /);
  }
});

Deno.test("a line that can mean only one thing gets no note", () => {
  for (
    const line of ["97", "1,000,000", "list 1e6 3e6", "count --mod 4 100", "list 99 --pattern 0,2,6", "next '1 000'"]
  ) {
    deepEqual(readLine(line, true), { line, note: undefined, choices: [] });
  }
  equal(readLine("97 # probable primes, not proven", true).line, "97");
});

Deno.test("numbers that are likely several stay so, and one number is offered", () => {
  const lines = ["21474 83647", "97 101", "101, 103", "list 100 200", "prove 927*2^50+1 927*2^50-1"];
  for (const typed of lines) {
    const { line, choices } = readLine(typed, true);
    equal(line, typed);
    match(choices[0][0], /^As one number/);
  }
});

property(
  "however digits are cut, one number with all of them is read or offered, and a choice stays",
  400,
  (random) => {
    const pieces = Array.from(
      { length: random.int(2, 9) },
      () => M127.substr(random.int(0, 30), random.pick(1, 2, 3, 3, 3, 5, 5)),
    );
    return { typed: `test 1${pieces.reduce((text, piece) => text + random.pick(" ", " ", ",", ", ") + piece)}` };
  },
  ({ typed }) => {
    const { line, note, choices } = readLine(typed, true);
    const readings = [line, ...choices.map(([, choice]) => choice)];
    ok(readings.some((reading) => `${numbersOf(reading)}` === typed.replace(/\D/g, "")));
    ok(note || choices.length === 0);
    for (const [label, choice] of choices) equal(readLine(choice, true).line, choice, label);
  },
);

Deno.test("a line in plain English is told what to type", () => {
  const lines = { "1024 bits": "random --bits 1024", "list 100 to 200": "list 100 200", "primes up to 50": "list 50" };
  for (const [typed, better] of Object.entries(lines)) {
    const { line, choices } = readLine(typed, true);
    deepEqual([line, choices], [undefined, [[better, better]]]);
  }
});

Deno.test("a button replaces a command and no other word, and drops the options that it does not take", () => {
  const lines = ["count 9", "Test 9", "fib (9)", "sqrt 49"].map((line) => withCommand(line, "next", [])[0]);
  deepEqual(lines, ["next 9", "next 9", "next fib (9)", "sqrt 49"]);
  deepEqual(withCommand("gaps --histogram 1e6 -d 5 --form 2^n - 1 -t1", "count", ["dist"]), [
    "count 1e6 -d 5",
    ["--histogram", "--form", "--threads"],
  ]);
});

Deno.test("a line comes back from its link, also from one in a form's encoding or written by a person", () => {
  for (const line of ["2^61+1", "count 1e9 --tuplet 2", "list 10 20", "2^61 - 1", "53#+1 & 100%", "next 2^64+1"]) {
    for (const link of [fragmentOf(line), `#${new URLSearchParams({ q: line })}`]) equal(lineIn(link), line);
  }
  const written = ["#q=2^61+1", "#q=2%5E61+1", "#q=7+10", "#q=test%202^61+1", "#q=list+99+--form+n^2+1", "#q=9%"];
  deepEqual(written.map(lineIn), ["2^61+1", "2^61+1", "7+10", "test 2^61+1", "list 99 --form n^2+1", "9%"]);
});

Deno.test("a shell takes the command line of an answer as the page took the line", async () => {
  const command = commandLineOf(`list 1e5 --form 3*2^n+1 "it's" $HOME 50! 'a b'`);
  const script = `circlesieve() { printf '%s|' "$@"; }; ${command}`;
  const { stdout } = await new Deno.Command("sh", { args: ["-c", script] }).output();
  equal(new TextDecoder().decode(stdout), "list|1e5|--form|3*2^n+1|it's|$HOME|50!|a b|");
});
