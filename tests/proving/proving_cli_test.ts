/** `prove`, `check` and `--prove`, and PARI/GP as an outside judge. */

import { gp } from "../support/peers.ts";
import { deepEqual, equal, match, ok } from "node:assert/strict";
import { checkCertificate, provePrime } from "../../core/mod.ts";
import { assertFailure, run, succeeds, temporaryFolder } from "../support/cli.ts";
import { hardNumber, primeOfDigits } from "../support/composites.ts";
import { Random } from "../support/random.ts";

const PRIME = 10n ** 50n + 151n;
/** A prime beyond the curves' limit, whose neighbours are not smooth. */
const TOO_LONG = "2^8192+897";

Deno.test("prove writes one line that check accepts, among others that it does not", async () => {
  using folder = temporaryFolder();
  const cwd = folder.path;
  await succeeds(`prove ${PRIME} -o good`, { cwd });
  const text = Deno.readTextFileSync(folder.file("good"));
  match(text, /^\[\[.*\]\]\n$/);
  deepEqual(JSON.parse(await succeeds(`prove ${PRIME} --json`)), { n: `${PRIME}`, certificate: text.trim() });
  equal(await succeeds("check", { input: `${text}97\n` }), `${PRIME}: prime\n97: prime\n`);
  Deno.writeTextFileSync(folder.file("wrong"), text.replace(/\]\]\]/, "1]]]"));
  Deno.writeTextFileSync(folder.file("cut"), text.slice(0, 100));
  assertFailure(await run("check wrong", { cwd }), 4, /in wrong is invalid: step \d+: /);
  assertFailure(await run("check cut", { cwd }), 2, /cut cannot be read/);
  assertFailure(await run("check absent", { cwd }), 2, /cannot read absent/);
  const { code, out } = await run("check cut wrong good", { cwd });
  deepEqual([code, out], [4, `${PRIME}: prime\n`]);
});

Deno.test("prove says why there is no certificate", async () => {
  assertFailure(await run(`prove ${hardNumber(30)}`), 1, /is not prime/);
  assertFailure(await run("prove 2^44497-1"), 2, /isprime --prove/);
  assertFailure(await run("prove 10^700+7 --time-limit 0.1"), 1, /time limit/);
});

Deno.test("prove saves a step at least before its time runs out", async () => {
  using folder = temporaryFolder();
  const line = "prove 10^300+331 --checkpoint state";
  assertFailure(await run(`${line} --time-limit 0.001`, { cwd: folder.path }), 1, /progress is saved in state/);
  ok(parseFloat(JSON.parse(await succeeds(`${line} --explain --json`, { cwd: folder.path })).done) > 0);
  equal(await checkCertificate(await succeeds(line, { cwd: folder.path })), 10n ** 300n + 331n);
});

Deno.test("isprime --prove answers every number that it can, in order", async () => {
  const { code, out, err } = await run("isprime --prove", { input: `97 2^89-1 2^101-1 ${TOO_LONG} ${PRIME} 91` });
  deepEqual([code, out.replace(/^\d+: /gm, "")], [2, "prime\nprime\nnot prime\nprime\nnot prime\n"]);
  match(err, /^circlesieve: .* is too long: .*\n$/);
});

const LINES = [
  `factor ${6n * PRIME}`,
  "next 1e40",
  "prev 1e30",
  "nth 5 --before 1e40 --mod 4 --residue 1",
  "list 3317044064679887385961000 -d 2000",
  "list 1e40 -d 3e4 --tuplet 2",
  "random --bits 140 --safe --count 3 --seed 1",
];
for (const line of LINES) {
  Deno.test(`${line} --prove prints the same, as proven and with no note`, async () => {
    const [plain, proven] = await Promise.all([run(`${line} --json`), run(`${line} --json --prove`)]);
    match(plain.out, /probable primes/);
    deepEqual([proven.code, proven.out, proven.err], [0, plain.out.replaceAll("probable primes", "proven"), ""]);
  });
}

Deno.test("--prove refuses at once to search where it could prove nothing", async () => {
  for (const line of ["next 1e9000", "list 1e9000 -d 1e6", "random --bits 30000"]) {
    assertFailure(await run(`${line} --prove`), 2, /below 2\^8192/);
  }
});

Deno.test("factor --prove keeps a factorization that it could not prove in time", async () => {
  const { code, out, err } = await run("factor 6*(10^700+7) --prove --time-limit 1 --json -t 1");
  deepEqual([code, JSON.parse(out).factors.length, JSON.parse(out).primality], [1, 3, "probable primes"]);
  match(err, /ran out before the factors were proven/);
});

const random = new Random(7);
const PRIMES = [10, 20, 21, 25, 30, 40, 60, 80, 100, 150].map((digits) => primeOfDigits(random, digits));

Deno.test("PARI accepts our certificates", gp, async () => {
  const texts = await Promise.all(PRIMES.map((prime) => provePrime(prime)));
  const input = [...texts, texts.at(-1).replace(/\]\]\]/, "1]]]")].map((text) => `print(primecertisvalid(${text}))\n`);
  equal(await gp.ask(input.join("")), "1\n".repeat(PRIMES.length) + "0\n");
});

Deno.test("we accept PARI's certificates, of both its kinds", gp, async () => {
  const short = PRIMES.slice(0, 6);
  const script = `foreach([${PRIMES}], n, print(primecert(n)))\nforeach([${short}], n, print(primecert(n, 1)))\n`;
  const input = await gp.ask(script);
  equal(await succeeds("check", { input }), [...PRIMES, ...short].map((prime) => `${prime}: prime\n`).join(""));
});
