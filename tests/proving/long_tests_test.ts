/** Tests and proofs of very long numbers, as a user asks for them. */

import { deepEqual, equal, match, ok } from "node:assert/strict";
import { TimeLimitError } from "../../core/errors.ts";
import { isPrime, isProvenPrime, parseNumber } from "../../core/mod.ts";
import {
  assertFailure,
  ended,
  POSIX,
  run,
  sabotaged,
  spawn,
  succeeds,
  temporaryFolder,
  until,
} from "../support/cli.ts";
import { answer } from "../support/queries.ts";
import { longTest } from "../support/random.ts";

Deno.test("from 2^65536 up, a verdict shows the number as it was typed", async () => {
  equal((await run("isprime 2^70000 + 1 2^999999")).out, "2^70000+1: not prime\n2^999999: not prime\n");
  deepEqual(JSON.parse((await run("isprime --json", { input: "3 * 2^70000\n" })).out), {
    n: "3*2^70000",
    prime: false,
    primality: "proven",
  });
  equal((await run("isprime", { input: "ABC $a.2^70000\n3\n" })).out, "3.2^70000: not prime\n");
  equal((await run("isprime 2^65535")).out, `${2n ** 65535n}: not prime\n`);
  assertFailure(await run("isprime 2^1000000"), 2, /too large: give an integer from 0 to 2\^1000000-1/);
  assertFailure(await run("prove 2^86243-1"), 2, /2\^65536-1/);
  equal(isPrime(2n ** 1000000n - 1n), false);
});

Deno.test("isprime takes ± for two numbers, and 7+-2 is still one", async () => {
  const twins = "7: prime\n5: prime\n";
  for (const text of ["6±1", "6 ± 1", "6+/-1"]) {
    equal(await succeeds(`isprime ${text}`), twins, text);
    equal(await succeeds("isprime", { input: `${text}\n` }), twins, text);
  }
  equal(await succeeds("isprime 7+-2"), "5: prime\n");
  equal((await run("isprime 2^70000±2")).out, "2^70000+2: not prime\n2^70000-2: not prime\n");
  assertFailure(await run("isprime 6±1 --checkpoint state"), 2, /one number/);
  assertFailure(await run("factor 6±1"), 2, /not a number/);
});

Deno.test("threads share quick proofs, and a number that has none is refused in its place", async () => {
  const { code, out, err } = await run("isprime --prove 1706595*2^11235±1 10^9999+33603 2^9689-1 -t 2");
  deepEqual([code, out.match(/: .*/g)], [2, [": prime", ": prime", ": prime"]]);
  match(err, /too long.*too little of N-1/);
});

longTest("Indlekofer and Járai's twins of 1995 are found again, and proven", async () => {
  equal(await succeeds("list 242206000 242206100 --form k*2^38880±1 --prove"), "242206083\n");
});

Deno.test("the plan of a narrow search has the time of the tests that it will really need", async () => {
  const plan = async (range) => JSON.parse(await succeeds(`list ${range} --form k*2^38880±1 --explain --json`));
  const [lucky, barren] = [await plan("242206080 242206090"), await plan("242206070 242206080")];
  deepEqual([lucky.survivors, barren.survivors], [1, 0]);
  ok(lucky.seconds > 5 * barren.seconds);
  match(lucky.tests, /for each survivor, and .* for each solution/);
});

Deno.test("a series of the shortest runs ends in the verdict, for each kind of proof", async () => {
  using folder = temporaryFolder();
  const verdicts = { "2^4423-1": true, "2^4421-1": false, "3*2^3189+1": true, "469!-1": true, "2657#+1": true };
  for (const [i, [text, isPrime]] of Object.entries(verdicts).entries()) {
    const query = { command: "isprime", numbers: [parseNumber(text)], prove: true }, taken = [];
    const options = { checkpoint: folder.file(`${i}`), timeLimit: 0, take: (some) => void taken.push(...some) };
    while (taken.length === 0) {
      await answer(query, options).catch((error) => ok(error instanceof TimeLimitError, error));
    }
    deepEqual(taken, [isPrime], text);
  }
  for (const _again of [0, 1]) {
    equal(await isProvenPrime(10n ** 50n + 151n, { checkpoint: folder.file("curves") }), true);
  }
});

Deno.test("a test of a million bits stops on a signal, and has saved its progress", { ignore: !POSIX }, async () => {
  using folder = temporaryFolder();
  const path = folder.file("state"), child = spawn(`isprime 2^999983-1 --checkpoint ${path}`);
  const steps = () => JSON.parse(Deno.readTextFileSync(path)).bookmarks.reduce((sum, { at }) => sum + at, 0);
  await until(() => folder.names().includes("state") && steps() > 0);
  child.kill("SIGINT");
  match((await ended(child)).err, /saved/);
  ok(steps() > 0);
});

Deno.test("a check that fails twice is exit 4", async () => {
  const transform = import.meta.resolve("../../core/foundation/arithmetic/long/transform/transform.ts");
  const command = sabotaged(`import { Transform } from "${transform}";
    const { finish } = Transform.prototype;
    Transform.prototype.finish = function (to, ...rest) {
      finish.call(this, to, ...rest);
      this.machine.f64[to / 8] += Math.random() < 0.1;
    };`);
  assertFailure(await run("isprime 3*2^3189+1 -q", { command }), 4, /failed its check twice/);
});
