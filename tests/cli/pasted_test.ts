/** Numbers on standard input and in arguments, as people paste them; and lines in a pipe that is shared. */

import { deepEqual, equal, match, ok } from "node:assert/strict";
import { NumberSplitter } from "../../cli/input/number_splitter.ts";
import { assertFailure, ended, POSIX, run, shell, sleep, spawn, succeeds } from "../support/cli.ts";
import { property } from "../support/random.ts";

/** What the splitter makes of some chunks: each number's text, with a mark for a fault and one for a doubt. */
function split(chunks, byLines = false) {
  const splitter = new NumberSplitter(byLines), items = [];
  for (const chunk of [...chunks, undefined]) {
    splitter.push(chunk ?? "", chunk === undefined ? "ended" : "flowing");
    for (let item; (item = splitter.next());) {
      items.push(`${item.fault ? "FAULT " : ""}${item.text}${item.doubt ? "?" : ""}`);
    }
  }
  return items;
}

const READINGS = [
  ["123\\\n456\\\r\n789\n", "123456789"],
  ["12 \\\n15\n", "12", "15"],
  ["123\\\n", "FAULT 123"],
  ["2^61 - 1\n7", "2^61 - 1", "7"],
  ["2^61 -1 5", "2^61 -1", "5"],
  ["2^61 -\r\n  1\n", "2^61 - 1"],
  ["(10^71 - 1) / 9 100 ! + 1", "(10^71 - 1) / 9", "100 ! + 1"],
  ["3\\cdot 10^{8} 5", "3\\cdot 10^{8}", "5"],
  ["7 % 3 2 x 4", "7 % 3", "2 x 4"],
  ["(12, 15) 7\n(1 2\n5", "(12, 15)", "7", "(1 2", "5"],
  ["-----\n5\n", "-----", "5"],
  ["# 12 is a comment\n  #13\n97 # as is 14\n53# -1", "97", "53# -1"],
  ["12, 15, 97,\n12; 15;16 , 17", "12", "15", "97", "12", "15", "16", "17"],
  ['[12, 15, 97]\r\n[\n  101,103,\n  "107"\n]\n100,200', "12", "15", "97", "101", "103", "107", "FAULT 100,200"],
  ['"1,000,003","7"\n[1,000]', "1,000,003", "7", "FAULT 1,000"],
  ["00:c3:\n    5f:01\n", "00:c3: 5f:01"],
  ["1 000 003\n", "1?", "000", "003"],
  ["1 234 567", "1?", "234", "567"],
  ["2 97 101\n2^61 +1", "2", "97", "101", "2^61?", "+1"],
];

Deno.test("each number's end is found, wherever the input is cut", () => {
  for (const [text, ...items] of READINGS) {
    deepEqual(split([text]), items);
    deepEqual(split([...text]), items);
  }
  deepEqual(split(['# 1\n20 000 003\r\n\n2^61 +1\n"1,000"\n1,000,\n12\\\n 3'], true), [
    "20000003",
    "2^61+1",
    "1,000",
    "1,000,",
    "123",
  ]);
});

Deno.test("a number that is too long is refused whole, in constant memory", () => {
  const nines = Array(40).fill("9".repeat(2 ** 16));
  deepEqual(split(["6 ", ...nines, " 10\n"]).map((item) => item.slice(0, 8)), ["6", "FAULT 99", "10"]);
  deepEqual(split([...Array(40).fill("1 + ".repeat(2 ** 14)), "1 5\n7"]).map((item) => item.slice(0, 5)), [
    "FAULT",
    "7",
  ]);
  deepEqual(split(["6", ...Array(40).fill(" ".repeat(2 ** 16)), "+ 1"]), ["6 + 1"]);
});

const PIECES = [
  ...'0127 \t\n\r,;[]"#()+-*^\\:x−!',
  " ",
  " ",
  "\n",
  "000",
  "123",
  "c3:",
  "\\\n",
  "\r\n",
  "mod",
  "\\cdot",
];
const noise = (random, length) => Array.from({ length }, () => random.pick(...PIECES));

property("no cut changes how noise is read", 4000, (random) => {
  const text = noise(random, random.int(1, 14)).join("");
  const cuts = [0, ...Array.from({ length: random.int(1, 6) }, () => random.int(0, text.length)).sort((a, b) => a - b)];
  return { chunks: cuts.map((cut, i) => text.slice(cut, cuts[i + 1])), byLines: random.pick(false, false, true) };
}, ({ chunks, byLines }) => deepEqual(split(chunks, byLines), split([chunks.join("")], byLines)));

property("the kernel takes only the numbers that the splitter would", 3, (random) => ({
  lines: Array.from({ length: 1500 }, () => noise(random, random.int(1, 5)).join("").replaceAll("^", "7")),
  byLines: random.pick(false, false, true),
}), async ({ lines, byLines }) => {
  const input = lines.join("\n"), args = ["isprime", ...byLines ? ["--lines"] : []];
  // Quotes keep each number from the kernel.
  const items = split([input], byLines).filter((item) => !/^FAULT|"/.test(item)).map((item) => item.replace(/\?$/, ""));
  const [direct, quoted] = await Promise.all(
    [input, items.map((item) => `"${item}"\n`).join("\n")].map((input) => run(args, { input })),
  );
  ok(direct.out.length > 1000);
  const [found, expected] = [direct, quoted].map(({ out }) => out.split("\n"));
  const at = found.findIndex((line, i) => line !== expected[i]);
  deepEqual([found.length, found.slice(at - 3, at + 3)], [expected.length, expected.slice(at - 3, at + 3)]);
});

Deno.test("a piece of a number is never answered, and a doubtful reading gets one warning", async () => {
  const bad = await run("factor", { input: "6\n2^61 - x\n7 % 3\n(5 7\n123\\\n" });
  deepEqual([bad.code, bad.out, bad.err.split("\n").length], [2, "6: 2 3\n", 5]);
  const spaced = await run("factor", { input: "1 000 003\n2^4 +1\n1 234\n" });
  deepEqual([spaced.code, spaced.out.split("\n").length], [0, 8]);
  match(spaced.err, /^circlesieve: warning: "1 000 003" .*--lines.*\n$/);
  const rounded = await run("isprime 1.23457E+17 1.5E+17 2.5e9");
  match(rounded.out, /^123457000000000000: not prime\n/);
  match(rounded.err, /^circlesieve: warning: .*digits may be lost\n$/);
  const lined = await run("factor --lines", { input: "1 000 003\n2^4 +1\n" });
  deepEqual([lined.out, lined.err], ["1000003: 1000003\n17: 17\n", ""]);
});

Deno.test("a number before a blank waits for an operator, but not for ever", async () => {
  const child = spawn("factor", { stdin: "piped" }),
    writer = child.stdin.getWriter(),
    reader = child.stdout.getReader();
  const say = (text) => writer.write(new TextEncoder().encode(text));
  const readOutput = async () => new TextDecoder().decode((await reader.read()).value);
  await say("4\n2^4 ");
  equal(await readOutput(), "4: 2 2\n");
  await sleep(20);
  await say("- 1\n12 ");
  equal(await readOutput(), "15: 3 5\n");
  equal(await readOutput(), "12: 2 2 3\n");
  await say("+ 1\n");
  await writer.close();
  reader.releaseLock();
  const { code, out, err } = await ended(child);
  deepEqual([code, out], [2, ""]);
  match(err, /only a part of an expression/);
});

Deno.test("arguments that the shell cut apart are one number, and factor -h is GNU's", async () => {
  equal(await succeeds("factor 2^4 - 1 (3 + 4) 9"), "15: 3 5\n7: 7\n9: 3 3\n");
  equal(await succeeds("factor [12, 15]"), "12: 2 2 3\n15: 3 5\n");
  equal(await succeeds("count 2^7 - 1"), "31\n");
  equal(await succeeds("factor -h 3000"), "3000: 2^3 3 5^3\n");
  for (const line of ["factor -h", "factor --help 3000", "count -h 3000"]) match(await succeeds(line), /Usage:/);
  assertFailure(await run("factor 12 x 5"), 2, /"x"/);
});

Deno.test("lines stay whole in a pipe that several processes share", { ignore: !POSIX }, async () => {
  const together = (command, reader) =>
    shell(`(for i in 1 2 3 4; do ${command} & done; wait) | { sleep 0.3; ${reader}; }`);
  equal((await together('seq $i 4 1000000 | "$@" factor', "grep -cE '^([0-9]+): \\1$'")).out, "78498\n");
  equal((await together('seq $i 4 400000 | "$@" isprime', "grep -cE '^[0-9]+: (not )?prime$'")).out, "400000\n");
  equal((await together('"$@" factor --range 1e5 199999', "grep -cE '^1[0-9]{5}:( [0-9]+)+$'")).out, "400000\n");
  equal((await together('"$@" list 1e6 1e7', "grep -cE '^[0-9]{7}$'")).out, `${4 * (664579 - 78498)}\n`);
});
