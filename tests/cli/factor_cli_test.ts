import { deepEqual, equal, match, ok } from "node:assert/strict";
import { Account } from "../../core/foundation/run/account.ts";
import {
  assertFailure,
  ended,
  POSIX,
  run,
  runInProcess,
  spawn,
  succeeds,
  temporaryFolder,
  until,
} from "../support/cli.ts";
import { hardNumber, lineFor, primeOfBits, productOf } from "../support/composites.ts";
import { longTest, Random } from "../support/random.ts";
import { replaced } from "../support/replaced.ts";

const HARD = hardNumber(61);

/** A process whose input stays open, and what it has printed so far. */
function converse(args) {
  const child = spawn(args, { stdin: "piped" }), writer = child.stdin.getWriter(), heard = { out: "", err: "" };
  const listen = async (stream, name) => {
    for await (const text of stream.pipeThrough(new TextDecoderStream())) heard[name] += text;
  };
  const done = Promise.all([child.status, listen(child.stdout, "out"), listen(child.stderr, "err")]);
  const say = (text) => writer.write(new TextEncoder().encode(text));
  return { child, heard, say, end: () => writer.close().then(() => done).then(([{ code }]) => code) };
}

Deno.test("a long stream of mixed sizes keeps its order across chunks", async () => {
  const random = new Random(5), small = Array.from({ length: 200 }, () => primeOfBits(random, random.int(2, 21)));
  const cases = Array.from(
    { length: 30000 },
    (_, i) => [1, 2, 3, ...i % 900 ? [] : [4, 5, 6, 7]].map(() => random.pick(...small)),
  );
  const input = cases.map((primes) => productOf(primes) + random.pick("\n", " ", "\r\n", "\t\n\n")).join("");
  equal(await succeeds("factor", { input }), cases.map((primes) => `${lineFor(primes)}\n`).join(""));
});

Deno.test("words, larger numbers and ranges have the same three forms", async () => {
  const factors = [{ prime: "2", exponent: 3 }, { prime: "3", exponent: 1 }, { prime: "5", exponent: 3 }];
  const forms = {
    "-q": "3000: 2 2 2 3 5 5 5",
    "--exponents": "3000: 2^3 3 5^3",
    "--json": JSON.stringify({ n: "3000", factors, primality: "proven" }),
  };
  for (const [option, line] of Object.entries(forms)) {
    equal(await succeeds(`factor ${option}`, { input: "3000 3e3 +3000" }), `${line}\n`.repeat(3));
    equal(await succeeds(`factor --range 3000 --dist 0 ${option}`), `${line}\n`);
  }
});

Deno.test("what editors and spreadsheets write does no harm", async () => {
  const text = '\ufeff12\r\n\r\n"1,000,003"\r\n007', units = [...text].map((character) => character.charCodeAt(0));
  const big = Uint8Array.from(units.flatMap((unit) => [unit >> 8, unit]));
  for (const input of [text, Uint16Array.from(units), big]) {
    equal(await succeeds("factor", { input }), "12: 2 2 3\n1000003: 1000003\n7: 7\n");
  }
});

Deno.test("bad numbers are named, and the rest are answered", async () => {
  const { code, out, err } = await run("factor", { input: `6 x7 100,200 -5 2^65536 ${"9".repeat(3e6)} 10` });
  deepEqual([code, out], [2, "6: 2 3\n10: 2 5\n"]);
  match(err, /^.*x7.*\n.*100,200.*\n.*-5.*\n.*2\^65536.*\n.*9999.*\n$/);
  ok(err.length < 2000);
  assertFailure(await run("factor 6 10 --shard 1/2"), 2, /one number/);
  assertFailure(await run("factor --range 2^64"), 2, /ends at 2\^64-1/);
});

Deno.test("each line is answered before the next is written", async () => {
  const { heard, say, end } = converse("factor");
  for (const line of ["6: 2 3", "18446744073709551617: 274177 67280421310721", "0:"]) {
    await say(`${line.split(":")[0]}\n`);
    await until(() => heard.out.endsWith(`${line}\n`));
  }
  equal(await end(), 0);
});

/** Lets a time limit of an hour run out just as the first curves begin, and no sooner. */
function expiringAtCurves() {
  const stack = new DisposableStack(), timers = [];
  const [{ nextUnit }, { setTimeout }, now] = [Account.prototype, globalThis, performance.now.bind(performance)];
  let skipped = 0;
  stack.use(replaced(performance, "now", () => now() + skipped));
  stack.use(replaced(globalThis, "setTimeout", (call, ms) => (timers.push(call), setTimeout(call, ms))));
  stack.use(replaced(Account.prototype, "nextUnit", function (isCaller) {
    skipped += 36e5;
    for (const call of timers.splice(0)) call();
    return nextUnit.call(this, isCaller);
  }));
  return stack;
}

Deno.test("a time limit prints what was found, for each number", async () => {
  using _ = expiringAtCurves();
  const args = `factor ${12n * HARD} 15 --time-limit 3600`, { code, out } = await runInProcess(args);
  deepEqual([code, out], [1, `${12n * HARD}: 2 2 3 (${HARD})\n15: 3 5\n`]);
  const [line] = (await runInProcess(`${args} --json`)).out.split("\n");
  deepEqual(JSON.parse(line).composites, [{ composite: String(HARD), exponent: 1 }]);
});

longTest("what curves have ruled out is said once, and Ctrl-C shows what was found", { ignore: !POSIX }, async () => {
  const { child, heard, end } = converse(`factor ${6n * HARD}`);
  await until(() => /ruled out factors of up to \d+ digits, and those of up to \d+ take about/.test(heard.err));
  child.kill("SIGINT");
  deepEqual([await end(), heard.out], [130, ""]);
  equal(heard.err.split("ruled out").length, 2);
  ok(heard.err.includes(`${6n * HARD}: 2 3 (${HARD})`));
});

Deno.test("isprime gives a verdict for each, and exits 1 unless all are prime", async () => {
  equal(await succeeds("isprime 97 2^127-1"), `97: prime\n${2n ** 127n - 1n}: probable prime\n`);
  const { code, out } = await ended(spawn("isprime", { input: "97 91 1 2^64+13" }));
  deepEqual([code, out], [1, "97: prime\n91: not prime\n1: not prime\n18446744073709551629: prime\n"]);
});

Deno.test("--explain names the method and runs nothing", async () => {
  using folder = temporaryFolder();
  const n = hardNumber(50);
  const plan = JSON.parse(await succeeds(`factor ${n} --explain --json --checkpoint state`, { cwd: folder.path }));
  match(plan.method, /quadratic sieve/);
  deepEqual([plan["large primes"], folder.names()], [2, []]);
  match(await succeeds(`factor ${HARD} --explain`), /time: +unknown/);
});
