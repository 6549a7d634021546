/** How the calculator reads the line in its box, and the line in a link. */

import { deepEqual, equal } from "node:assert/strict";
import { commandLineOf, fragmentOf, lineIn, withCommand } from "../../page/view/line.ts";
import { readLine } from "../../page/view/reading.ts";

Deno.test("groups of digits are one number where nothing else is likely", () => {
  const lines = {
    "2 147 483 647": "2147483647",
    "test 1 000 003": "test 1000003",
    "next 100 200": "next 100200",
    "count 1 000 2 000": "count 1000 2000",
    "count 5 --dist 1 000 000": "count 5 --dist 1000000",
    "1\u202f234\u00a0567": "1234567",
    "12345\\ 678": "12345678",
    "17014118346046923173 1687303715884105727": "170141183460469231731687303715884105727",
    "2^61 + 1 000": "2^61 + 1000",
    "97 # probable primes, not proven": "97",
  };
  for (const [typed, line] of Object.entries(lines)) equal(readLine(typed, true).line, line);
});

Deno.test("numbers that are plainly several stay so", () => {
  for (
    const line of ["97 91", "1000003 10007", "101, 103", "list 100 200", "count 10 100", "count --mod 4 100", "53# - 1"]
  ) {
    deepEqual(readLine(line, true), { line, note: undefined, choices: [] });
  }
});

Deno.test("where groups may be one number or several, each choice runs without another question", () => {
  for (const typed of ["97 101", "101 103 107", "17014 11834 604", "1701411834604692317 31687303715884105727"]) {
    const { line, choices } = readLine(typed, true);
    const expected = [typed.replaceAll(" ", ""), typed.replaceAll(" ", ", ")];
    deepEqual([line, choices.map(([, choice]) => readLine(choice, true).line)], [undefined, expected]);
  }
});

Deno.test("a button replaces a command, and no other word", () => {
  const lines = ["count 9", "Test 9", "fib (9)", "sqrt 49"].map((line) => withCommand(line, "next"));
  deepEqual(lines, ["next 9", "next 9", "next fib (9)", "sqrt 49"]);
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
