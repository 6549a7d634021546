/** Files of candidates that are sieved further, against trial division, and what other programs write and read. */

import { deepEqual, equal, match, ok } from "node:assert/strict";
import { join } from "node:path";
import { candidates, isPrime, mergeShards, parseNumber, runShard } from "../../core/mod.ts";
import { ROOT } from "../../tools/deno.ts";
import { assertFailure, run, succeeds, temporaryFolder } from "../support/cli.ts";
import { property } from "../support/random.ts";

const lines = (text) => text.split("\n").slice(0, -1);
const sieved = (input, options) => succeeds(`candidates --from - -q ${options}`, { input });

function primesUpTo(limit) {
  const primes = [];
  for (let n = 2; n <= limit; n++) if (primes.every((p) => p * p > n || n % p > 0)) primes.push(n);
  return primes.map(BigInt);
}
const PRIMES = primesUpTo(12000);

const factorial = (n, step) => n > 0n ? n * factorial(n - step, step) : 1n;

/** Each draws a header with a place for its depth, a row, and the values that a row stands for. */
const KINDS = [
  (random) => {
    const [b, c] = [random.pick(2n, 3n, 5n, 10n, 1024n), random.pick(1n, -1n, 3n, -35n)];
    const ks = Array.from({ length: random.pick(1, 3, 20) }, () => random.sized(1, 70) + 1n);
    const header = `ABC $a*${b}^$b${c > 0n ? "+" : ""}${c} // Sieved to @`;
    return [header, () => [random.pick(...ks), random.int(6, 900)], (k, n) => [k * b ** n + c]];
  },
  (random) => [
    "@:T:0:2:3",
    () => [random.int(1, 3), random.int(1, 900)],
    (k, n) => [(k << n) + 1n, (k << n) - 1n],
  ],
  (random) => ["@:S:0:2:10", () => [random.sized(1, 60) + 1n, 300], (k, n) => [(k << n) - 1n, (k << n + 1n) - 1n]],
  (random) => [
    "ABC $a*6^$b$c // {number_primes,$a,1} Sieved to @",
    () => [random.int(1, 9), random.int(1, 400), random.pick("+1", "-1", "+5")],
    (k, n, c) => [k * 6n ** n + c],
  ],
  (random) => ["ABC (10^$a-1)/9 // Sieved to @", () => [random.int(2, 900)], (n) => [(10n ** n - 1n) / 9n]],
  (random) => ["ABC $a^$b+1 // Sieved to @", () => [random.int(2, 9999), 16], (b, n) => [b ** n + 1n]],
  (random) => ["ABC $a.2^$a-1 // Sieved to @", () => [random.int(2, 900)], (n) => [(n << n) - 1n]],
  (random) => [
    "ABC $a!3$b // Sieved to @",
    () => [random.int(3, 300), random.pick("+1", "-1")],
    (n, c) => [factorial(n, 3n) + c],
  ],
  (random) => ["ABC 2^200+$a // Sieved to @", () => [random.int(-9999, 9999)], (d) => [2n ** 200n + d]],
];

property("a file keeps just the rows that trial division does, and names a factor of each other", 60, (random) => {
  const [header, drawRow, valuesOf] = random.pick(...KINDS)(random);
  const own = random.pick(1n, 1n, 100n, 5000n);
  const hasFactor = (row, depth) =>
    valuesOf(...row.map(BigInt)).some((n) => n < 2n || PRIMES.some((p) => p <= depth && p < n && n % p === 0n));
  const rows = Array.from({ length: random.int(0, 300) }, drawRow).filter((row) => !hasFactor(row, own));
  const depth = own + BigInt(random.int(1, 7000));
  const text = (depth, rows) => [header.replace("@", depth), ...rows.map((row) => row.join(" ")), ""].join("\n");
  const left = rows.filter((row) => !hasFactor(row, depth));
  return { input: text(own, rows), depth, output: text(depth, left), fallen: rows.length - left.length };
}, async ({ input, depth, output, fallen }) => {
  using folder = temporaryFolder();
  equal(await sieved(input, `--depth ${depth} --factors ${folder.file("factors")}`), output);
  const factors = lines(Deno.readTextFileSync(folder.file("factors"))).map((line) => line.split(" | "));
  equal(factors.length, fallen);
  for (const [p, expression] of factors) {
    ok(isPrime(BigInt(p)) && parseNumber(expression.replace(".", "*")) % BigInt(p) === 0n, `${p} | ${expression}`);
  }
  const texts = await Promise.all([2, 3, 1].map((i) => runShard({ command: "candidates", from: input, depth }, i, 3)));
  deepEqual(await mergeShards(texts), { command: "file", result: output });
});

property("a family loses what its sequences do one by one", 12, (random) => ({
  base: random.pick(2n, 5n, 6n),
  ks: Array.from({ length: random.int(1, 6) }, () => random.sized(2, 20) + 2n),
  last: random.pick(3000, 30000),
  depth: random.int(3000, 100000),
}), async ({ base, ks, last, depth }) => {
  async function file(depth) {
    let text = `${depth}:P:1:${base}:257\n`;
    for (const k of ks) {
      for await (const n of candidates([`${k}*${base}^n+1`], 100, last, { depth })) text += `${k} ${n}\n`;
    }
    return text;
  }
  equal(await sieved(await file(2000), `--depth ${depth}`), await file(depth));
});

Deno.test("a prime of up to 62 bits is found as the factor of a family's row", async () => {
  for (const p of [2n ** 45n + 59n, 2n ** 61n - 1n]) {
    const k = (p - 1n) / 2n;
    // With b = p + 2, the row k·b^n + 1 is k·2^n + 1 modulo p, and 2k + 1 = p.
    const input = `ABC $a*${p + 2n}^$b+1 // Sieved to ${p - 1n}\n${k} 1\n${k} 2\n7 3\n`;
    const { out } = await run(`candidates --from - --depth ${p} --factors - -q`, { input });
    deepEqual(lines(out), [`${p} | ${k}*${p + 2n}^1+1`, `ABC $a*${p + 2n}^$b+1 // Sieved to ${p}`, `${k} 2`, "7 3"]);
  }
});

const ABCD = "// by hand\nABCD 3*2^$a+1 [100] // Sieved to 2\n1\n88\nABCD 5*2^$a+1 [100]\n2\nABCD 7*2^$a+1 [120]\n54\n";

Deno.test("a file keeps its layout and its comments, or takes another layout", async () => {
  const kept = ["// by hand", "ABCD 3*2^$a+1 [189] // Sieved to 1000", "ABCD 7*2^$a+1 [120]", "54"];
  deepEqual(lines(await sieved(ABCD.replaceAll("\n", "\r\n"), "--depth 1000")), kept);
  const rows = ["3 189", "7 120", "7 174"];
  deepEqual(lines(await sieved(ABCD, "--depth 1000 --format newpgen")), ["1000:P:1:2:257", ...rows]);
  deepEqual(lines(await sieved(ABCD, "--depth 1000 --format abc")), ["ABC $a*2^$b+1 // Sieved to 1000", ...rows]);
  deepEqual(lines(await sieved(ABCD, "--depth 1000 --format text")), ["3*2^189+1", "7*2^120+1", "7*2^174+1"]);
  equal(await sieved("1:P:0:2:1\n3 189\n3 100\n3 201\n", "--depth 9 --format text"), "189\n201\n");
  equal(await sieved("1:P:0:2:1\n3 189\n", "--depth 9 --json"), '{"expressions":["3*2^189+1"]}\n');
  equal(await sieved("ABCD 5*2^$a+1 [100]\n2\n", "--depth 9"), "ABC 5*2^$a+1 // Sieved to 9\n");
  // 3 divides this row, but the file says that 3 has been tried.
  equal(await sieved("3:P:0:2:1\n5 100\n", "--depth 3"), "3:P:0:2:1\n5 100\n");
});

Deno.test("a file that cannot be sieved is refused whole", async () => {
  const refusals = [
    ["", /empty/],
    ["3\n5\n", /line 1 .* before any header/],
    ["CC 1,3,5\n3\n", /cannot be read/],
    ["9:P:0:2:1\n3 4\n3 x\n", /line 3 .* "3 x"/],
    ["ABC $a*2^9+1 | $a*2^9-1\n3\n", /"\|"/],
    ["ABC R($a)\n3\n", /form "R\(n\)" cannot be read/],
    ["1000:P:0:2:1\n3 4\n", /has been sieved to 1000/],
  ];
  for (const [input, cause] of refusals) {
    assertFailure(await run("candidates --from - --depth 99", { input }), 2, cause);
  }
  assertFailure(await run("candidates 9 --from - --depth 99"), 2, /operand|argument/);
  assertFailure(await run("candidates --from - --form k --depth 99"), 2, /--from/);
  assertFailure(await run("candidates 9 --factors f --depth 99"), 2, /needs --from/);
  assertFailure(await run("candidates --from f --factors ./f --depth 99"), 2, /must differ/);
});

Deno.test("the stored samples go on, and a checkpoint goes deeper with all its factors, but not to another file", async () => {
  using folder = temporaryFolder();
  const sample = (ending) => join(ROOT, "tests", "samples", "v5", `sieve-file.${ending}`);
  const input = await succeeds("candidates 100 400 --form 3*2^n+1 --depth 10 --format abc");
  const outcome = async (more) => await sieved(input, `--depth 1e5 --factors - ${more}`);
  Deno.copyFileSync(sample("checkpoint.json"), folder.file("state"));
  const saving = `--checkpoint ${folder.file("state")}`;
  equal(await outcome(saving), await outcome("-t 1"));
  equal(await succeeds(["merge", "-q", sample("shards.json")]), await sieved(input, "--depth 1e5"));
  assertFailure(await run(`candidates --from - --depth 1e4 ${saving}`, { input }), 2, /sieved to 100000/);
  assertFailure(await run(`candidates --from - --depth 1e6 ${saving}`, { input: `${input}3 401\n` }), 2, /lines/);
});

Deno.test("--algebraic drops what an identity splits, and otherwise a note counts it", async () => {
  const isPower = (k, q) => Math.round(k ** (1 / q)) ** q === k;
  const odd = (k) => k % 2 === 0 ? odd(k / 2) : k;
  const twos = (k) => Math.log2(k / odd(k));
  const isPrimeExponent = (n) => isPrime(BigInt(n));
  const forms = {
    "2^n-1": (n) => !isPrimeExponent(n),
    "625*2^n+1": (n) => n % 4 === 2,
    "k*2^100-1": (k) => PRIMES.slice(0, 25).map(Number).some((q) => (100 + twos(k)) % q === 0 && isPower(odd(k), q)),
    "n^2+1": (n) => [3, 5, 7].some((q) => isPower(n, q)) || isPower(n / 2, 2),
  };
  for (const [form, splits] of Object.entries(forms)) {
    const line = `candidates 100 1100 --form ${form} --depth 2`;
    const { out, err } = await run(line);
    const left = lines(out).filter((x) => !splits(Number(x)));
    match(err, new RegExp(`identities split ${lines(out).length - left.length} of them`));
    deepEqual(lines(await succeeds(`${line} --algebraic`)), left);
    const input = (await Promise.all([1, 2].map((i) => succeeds(`${line} --algebraic --shard ${i}/2`)))).join("");
    deepEqual(lines(await succeeds("merge", { input })), left);
    const file = await succeeds(`${line} --format abc`);
    deepEqual(lines(await sieved(file, "--depth 2 --algebraic --format text")), left);
  }
});

Deno.test("a file has the spelling that its readers need, and a note names those that may not read it", async () => {
  const files = [
    ["k*2^40+3 --format abc", "ABC $a*2^$b+3 // Sieved to 2", "5 40", "PRST 14.1"],
    ["3*2^n+5 --format abc", "ABC $a*2^$b+5 // Sieved to 2", "3 5", "PRST 14.1"],
    ["n*2^n+1 --format abc", "ABC $a*$b^$a$c // Sieved to 2", "5 2 +1", "PRST 14.1"],
    ["k*31#+1 --format abc", "ABC $a*200560490130^$b+1 // Sieved to 2", "5 1", "PRST 14.1"],
    ["k*101#+1 --format abc", "ABC $a*101#+1 // Sieved to 2", "5", "LLR and PRST 14.1"],
    ["3*2^n-1 --format newpgen", "2:M:1:2:258", "3 5"],
    ["k*2^9±1 --form k*2^8+1 --form k*2^10+1 --format newpgen", "2:Y:0:2:29", "5 9", "PRST 14.1"],
    ["k*2^9±1 --form k*2^8-1 --form k*2^10-1 --format newpgen", "2:Z:0:2:46", "5 9", "PRST 14.1"],
  ];
  for (const [options, header, row, others] of files) {
    const { out, err } = await run(`candidates 5 5 --depth 2 --form ${options}`);
    deepEqual([...lines(out), /but (.*) may not/.exec(err)?.[1]], [header, row, others]);
  }
  assertFailure(await run("candidates 2^64 -d 9 --depth 2 --form k*2^9+1 --format newpgen"), 2, /--format abc/);
});

Deno.test("isprime reads a file as OpenPFGW does, and refuses one that it cannot read", async () => {
  const answers = [
    ["ABC 2^2^$a+1\n3\n", "2^2^3+1: not prime"],
    ["// note\nABC$a.7#+-1 // note\n2 // note\n", "2.7#+-1: prime"],
    ["1000:M:1:2\n3 6\n", "3*2^6-1: prime"],
    ["ABC $a!3$b\n7 +1\n", "7!3+1: prime"],
    ["ABC $a!$b+1\n7 3\n", "7!3+1: prime"],
  ];
  for (const [input, answer] of answers) equal((await run("isprime", { input })).out, `${answer}\n`);
  for (const header of ["CC 1,3,5", "pmin=1000", "9:A:5:13:512"]) {
    assertFailure(await run("isprime", { input: `${header}\n3\n5\n` }), 2, /cannot be read/);
  }
  const directed = await run("isprime", { input: "ABC $a*2^$b+1 // {number_primes,$a,1}\n3 5\n3 6\n" });
  deepEqual([lines(directed.out).length, /is not obeyed/.test(directed.err)], [2, true]);
  const faulty = await run("isprime", { input: `ABC R($a)\n${"3\n41\n".repeat(50)}` });
  deepEqual([faulty.code, lines(faulty.err).length, /99 more were refused/.test(faulty.err)], [2, 2, true]);
});

Deno.test("a multifactorial is a number and a form", async () => {
  deepEqual(["7!3", "7!1", "7!2", "100!7", "2!9"].map((text) => parseNumber(text)), [
    28n,
    5040n,
    105n,
    factorial(100n, 7n),
    2n,
  ]);
  const expected = Array.from({ length: 400 }, (_, n) => BigInt(n)).filter((n) => isPrime(factorial(n, 5n) + 1n));
  deepEqual(lines(await succeeds("list 0 399 --form n!5+1")).map(BigInt), expected);
});
