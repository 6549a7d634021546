/** Tables and hexadecimal on standard input, and the advice for input that can be read in two ways. */

import { deepEqual, doesNotMatch, equal, match } from "node:assert/strict";
import { ColumnSplitter } from "../../cli/input/column_splitter.ts";
import { doubtOnJoining } from "../../cli/input/groups.ts";
import { assertFailure, run, succeeds } from "../support/cli.ts";
import { property } from "../support/random.ts";

property("a column is found whatever parts and quotes the fields, and wherever the chunks are cut", 200, (random) => {
  const column = random.int(1, 4), separator = random.pick(",", ";", "\t", " ", "   ", ", ", " ; ");
  const others = ["x", '"a, b"', '"say ""3"""', '"two\nlines"', ...separator.trim() ? [""] : []];
  const wanted = Array.from({ length: random.int(1, 6) }, () => `${random.sized(1, 80)}`);
  const rowOf = (n) =>
    [1, 2, 3, 4].map((at) => at === column ? random.pick(n, `"${n}"`) : random.pick(...others)).join(separator);
  const end = random.pick("\n", "\r\n", "\r");
  const text = wanted.map((n) => random.pick("", end, `# "note${end}`) + rowOf(n)).join(end) + random.pick("", end);
  return { column, wanted, text, size: random.int(1, 30) };
}, ({ column, wanted, text, size }) => {
  const splitter = new ColumnSplitter(column, (text) => /^\d+$/.test(text)), found = [];
  for (let at = 0; at < text.length + size; at += size) {
    splitter.push(text.slice(at, at + size), at < text.length ? "flowing" : "ended");
    for (let item; (item = splitter.next());) found.push(item.fault ?? item.text);
  }
  deepEqual(found, wanted);
});

Deno.test("only a first line can be a header, and a bad field does not stop the rest", async () => {
  const input = 'n,value\n1,12\n2\n3,#N/A\n,\n4,"1,000"\n5,2^64+1\n';
  const { code, out, err } = await run("totient --column 2", { input });
  deepEqual([code, out], [2, "12: 4\n1000: 400\n18446744073709551617: 18446676793287966720\n"]);
  match(err, /^.*"2" has nothing in field 2\n.*"#N\/A" is not a number.*\n$/);
  assertFailure(await run("factor --column 2", { input: "1 -5\n" }), 2, /is negative/);
  assertFailure(await run("factor --column 2 12"), 2, /reads standard input/);
  assertFailure(await run("factor --column 0"), 2, /from 1 to/);
});

Deno.test("a file's own separator alone parts its fields, and its titles are skipped", async () => {
  const files = [
    "name,value\nfirst of two,1000003\nthe second,97\n",
    "run 7,1000003\nrun 8, 97 \n",
    "sep=;\r\nname, in full;value\r\nx, y;1,000,003\r\n1,5;97\r\n",
    "name;value\nx;1\u00a0000\u00a0003\ny;10^2 - 3\n",
    "name\tvalue\nSmith, J.\t1000003\nSmith,\t97\n",
    "My primes\n\nname,value\nx,1000003\ny,97\n",
    "Top 2 primes\nas of 2026\nname,value\nx,1000003\ny,97\n",
    "My primes;;\nMade by;me;\n;;\nname;value;note\nx;1000003;\ny;97;a b\n",
    "x 1000003\ny 97\n",
    "1 1000003 # a, b\n2 97,\n",
    "1,1000003;x\n2;97,y\n",
  ];
  for (const input of files) {
    const { out, err } = await run("isprime --column 2", { input });
    equal(out, "1000003: prime\n97: prime\n", input);
    equal(err.includes("warning"), input.includes("#"), input);
  }
  match((await run("factor --column 2", { input: "a,b\nc,d\ne,f\n" })).err, /"d" is not.*\n.*"f" is not/);
  match((await run("factor --column 2", { input: "1 91\nrun 7,91\n" })).err, /warning: .*field 2 is "7"/);
});

Deno.test("the advice fits the file", async () => {
  const adviceOn = async (input, line = "isprime") => (await run(line, { input })).err;
  for (const input of ["25 97\n26 101\n", "n,p\n26,101\n"]) {
    match(await adviceOn(input), /--column/);
    doesNotMatch(await adviceOn(input), /--lines/);
  }
  doesNotMatch(await adviceOn("1 000 003\n"), /--column/);
  match(await adviceOn("26 101\n"), /--lines.*--column/);
  match(await adviceOn("25 97\n26 101\n", "isprime --lines"), /warning: "25 97" is read as one number.*--column/);
  const doubted = (line) => doubtOnJoining(line) !== undefined;
  deepEqual(["2 147 483 647", "12345 67890 12", "12 34567 89012", "2^61 - 1", "97"].filter(doubted), []);
  deepEqual(["1 2", "1000 7919", "10000 104729", "7 1234567"].filter((line) => !doubted(line)), []);
});

Deno.test("--hex reads the arguments and standard input, and a refusal names it", async () => {
  equal(
    await succeeds("factor --hex", { input: "10 1e1\nModulus=FF\n0x11\n" }),
    "16: 2 2 2 2\n481: 13 37\n255: 3 5 17\n17: 17\n",
  );
  equal(await succeeds("isprime --hex --column 2", { input: "size modulus\n10 11\n" }), "17: prime\n");
  equal(await succeeds("count 10 FF --hex --mod 10 --residue 1"), "12\n");
  assertFailure(await run("factor --hex 2^5"), 2, /is not hexadecimal/);
  for (const text of ["C35F0B", "Modulus=1234"]) assertFailure(await run(`factor ${text}`), 2, /0x.*--hex/);
});

Deno.test("an option's refusal states its own limits, and the help only a command's own methods", async () => {
  assertFailure(await run("count 100 --mod 4 --residue -1"), 2, /from 0 to 3\n/);
  assertFailure(await run("count 100 --tuplet -1"), 2, /from 2 to 12\n/);
  assertFailure(await run("random --bits -1"), 2, /from 1 to 65536\n/);
  for (const command of ["gaps", "moebius", "next"]) doesNotMatch(await succeeds(`${command} --help`), /combinatorial/);
  match(await succeeds("nth --help"), /combinatorial/);
});
