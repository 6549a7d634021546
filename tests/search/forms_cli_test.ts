/** --form and candidates on the command line, and the files that other programs read. */

import { deepEqual, equal, match, ok } from "node:assert/strict";
import { assertFailure, run, succeeds, temporaryFolder } from "../support/cli.ts";
import { longTest } from "../support/random.ts";

const lines = (text) => text.trimEnd().split("\n");

Deno.test("a search prints the variable, or the primes with + before -", async () => {
  equal(await succeeds("list 1200 --form k*2^50±1"), "927\n1107\n");
  equal(await succeeds("next 0 --form 6k+-1 --form k^2+1 --values"), "7 5 2\n");
  equal(await succeeds("nth 1 --form n!+1"), "0\n");
  equal(
    await succeeds("nth 1 --after 3 --form n!+1 --json --values"),
    '{"n":"11","primes":["39916801"],"primality":"proven"}\n',
  );
  equal(await succeeds("prev 100 --form k --form 2k+1"), "89\n");
  match((await run("list 90 --form 2^n-1")).err, /probable primes/);
  equal((await run("list 90 --form 2^n-1 --prove")).err, "");
  match((await run("count 1e6 --form n^2+1 --verify")).err, /verified: sieves to \d+ and to \d+ agree/);
  match(await succeeds("list 1e6 --form k*2^1000±1 --explain"), /shape: +linear\n[^]*depth: +\d+\n[^]*yield: +[4-7]\./);
});

Deno.test("a form that can be prime only finitely often says why, and ends at once", async () => {
  const reasons = {
    "n^2+n+2": /fixed divisor 2/,
    "n^2-1": /factor n-1/,
    "n^6+1": /factor n\^2\+1/,
    "(n^2+1)*(n^2+3)": /factor n\^2\+1/,
    "3^n+1": /fixed divisor 2/,
    "(4n+1)/2": /never whole/,
    "n --form n+2 --form n+4": /fixed divisor 3/,
    "6n+1 --mod 5 --residue 4": /fixed divisor 5/,
    "9*4^n-1": /difference of squares/,
    "8*27^n+125": /sum of odd powers/,
    "2500*16^n+1": /u\^4\+4v\^4/,
    "5-n": /no n after 5/,
    "78557*2^n+1": /below 2\^1000000/,
  };
  for (const [form, reason] of Object.entries(reasons)) assertFailure(await run(`next 5 --form ${form}`), 1, reason);
  const { out, err } = await run("list 1e18 --form k --form k+2 --form k+4");
  deepEqual([out, err], ["3\n", "circlesieve: the product of k and k+2 and k+4 has the fixed divisor 3\n"]);
});

Deno.test("the pieces of an option's value that the shell has cut join that value", async () => {
  for (const form of ["2^n - 1", "2 ^ n -1", "( 2^n ) - 1", "2 * 2^(n - 1) - 1"]) {
    equal(await succeeds(`list 20 --form ${form}`), "2\n3\n5\n7\n13\n17\n19\n", form);
    equal(await succeeds(`list --form ${form} 20 -q`), "2\n3\n5\n7\n13\n17\n19\n", form);
  }
  equal(await succeeds("list 5 --form 6 k ± 1"), "1\n2\n3\n5\n");
  equal(await succeeds("count 1e6 --dist 10 ^ 3"), "75\n");
  equal(await succeeds("count 10 ^ 6 -d 10^3 +3 -t 2 * 1"), "76\n");
  match((await run("isprime 10^9 +7")).err, /warning: "10\^9 \+…" is read as several numbers/);
});

Deno.test("short sequences are searched from their start, and small values are proven", async () => {
  equal((await run("nth 12 --form 2^n-1")).out, "127\n");
  ok(JSON.parse(await succeeds("nth 10 --form 2^n-1 --explain --json")).seconds < 1);
  const { out, err } = await run("count 10 --form n*2^(n-1)+1 --json");
  deepEqual([JSON.parse(out).primality, err], ["proven", ""]);
});

Deno.test("options that do not go with a form are refused", async () => {
  assertFailure(await run("list 9 --form k --pattern 0,2"), 2, /either --form or --pattern/);
  assertFailure(await run("list 9 --values"), 2, /--values needs --form/);
  assertFailure(await run("candidates 9"), 2, /--depth is missing/);
  assertFailure(await run("candidates 9 --depth 2^62+1"), 2, /too large/);
  assertFailure(await run("candidates 9 --depth 9 --form n^2+1 --format newpgen"), 2, /cannot express/);
  assertFailure(await run("candidates 9 --depth 9 --form k*2^9+3 --format newpgen"), 2, /cannot express/);
});

Deno.test("each file has the header of its kind, and isprime reads back just the forms' values", async () => {
  const kinds = [
    ["k*2^40+1", "P:0:2:1", "$a*2^$b+1"],
    ["2^140*k-1", "M:0:2:2", "$a*2^$b-1"],
    ["k*10^40±1", "T:0:10:3", "$a*10^40+1 & $a*10^40-1"],
    ["k*2^140-1 2(k*2^140-1)+1", "S:0:2:10"],
    ["k*3^40-1 2k*3^40-1", "S:0:3:1034"],
    ["k*2^41+1 k*2^40+1", "C:0:2:5"],
    ["k*2^9±1 k*2^10±1", "B:0:2:15"],
    ["k*2^5-1 k*2^6-1 k*2^7-1", "1:3:2:1066"],
    ["k*31#+1", "P:0:2:65", "$a*200560490130^$b+1"],
    ["k*101#-1 2k*101#-1", "S:0:2:74"],
    ["3*2^n+1", "P:1:2:257", "$a*2^$b+1"],
    ["n^2+1", undefined, "$a^$b+1"],
    ["fib(n)+n!!", undefined, "F($a)+$a!2"],
  ];
  for (const [forms, header, pattern] of kinds) {
    const options = forms.split(" ").map((form) => `--form ${form}`).join(" ");
    const rows = lines(await succeeds(`candidates 1 300 ${options} --depth 5 -q`));
    const primes = (await succeeds(`list 1 300 ${options} --values`)).split(/\s/).filter(Boolean);
    for (
      const [format, first] of [["newpgen", header && `5:${header}`], [
        "abc",
        pattern && `ABC ${pattern} // Sieved to 5`,
      ]]
    ) {
      if (!first) continue;
      const input = await succeeds(`candidates 1 300 ${options} --depth 5 --format ${format}`);
      deepEqual([lines(input)[0], lines(input).length], [first, rows.length + 1]);
      const read = lines((await run("isprime --json", { input })).out).map((line) => JSON.parse(line));
      equal(read.length % rows.length, 0);
      ok(primes.every((p) => read.some(({ n, prime }) => n === p && prime)), forms);
    }
  }
});

Deno.test("isprime reads the files that other sieves write, and refuses a bad row alone", async () => {
  const verdicts = async (input) => {
    const { code, out, err } = await run("isprime", { input });
    return [code, ...lines(out), ...err ? lines(err) : []];
  };
  deepEqual(await verdicts("ABCD 3*2^$a+1 [5] // Sieved to 9\r\n1\r\n1\r\nABCD 5*2^$a-1 [2]\r\n2"), [
    1,
    "3*2^5+1: prime",
    "3*2^6+1: prime",
    "3*2^7+1: not prime",
    "5*2^2-1: prime",
    "5*2^4-1: prime",
  ]);
  deepEqual(await verdicts("ABC $a*$b^$c$d\n3 2 189 +1\n3 2 4 -1\n"), [
    0,
    "3*2^189+1: probable prime",
    "3*2^4-1: prime",
  ]);
  deepEqual(await verdicts("\ufeff1000:M:1:2:258\n3 4\n3 x\n\n3 6\n"), [
    2,
    "3*2^4-1: prime",
    "3*2^6-1: prime",
    'circlesieve: the row "3 x" is not 2 integers',
  ]);
  assertFailure(await run("isprime", { input: "ABC2 $a+1\n" }), 2, /ABC2/);
  assertFailure(await run("isprime", { input: "9:P:0:2:32769\n3 4\n" }), 2, /cannot be read/);
});

Deno.test("a checkpoint of candidates goes on to a greater depth, with any memory, and not back", async () => {
  using folder = temporaryFolder();
  const job = "candidates 1 5e6 --form k*2^5000+1", saved = `--checkpoint ${folder.file("saved")}`;
  equal(await succeeds(`${job} --depth 1e3 ${saved}`), await succeeds(`${job} --depth 1e3`));
  const { out, err } = await run(`${job} --depth 1e6 ${saved} -m 8M`);
  equal(out, await succeeds(`${job} --depth 1e6`));
  match(err, new RegExp(`${lines(out).length} left at depth 1000000, where a factor takes about`));
  assertFailure(await run(`${job} --depth 1e5 ${saved}`), 2, /has been sieved to 1000000/);
});

Deno.test("merge prints what the shards' own command would", async () => {
  for (const job of ["candidates 2000 --form k*2^500±1 --depth 2e5 --format abc", "list 99 --form n^2+1 --values"]) {
    const input = await succeeds(`${job} --shard 2/2`) + await succeeds(`${job} --shard 1/2`);
    equal(await succeeds("merge", { input }), await succeeds(job));
  }
});

longTest("beyond the curves, prove gives an N-1 certificate that check accepts", async () => {
  const input = await succeeds("prove 3*2^20909+1");
  equal(input, `[${3n * 2n ** 20909n + 1n}, [2]]\n`);
  equal((await run("check", { input })).code, 0);
  assertFailure(await run("prove 3*2^20909+1 --format primo"), 2, /too long/);
});
