/** `prove`, `check` and `--prove`, and PARI/GP as an outside judge. */

import { deepEqual, equal, match, ok, rejects } from "node:assert/strict";
import { PROOFS } from "../../core/engines/proving/proofs.ts";
import { PROVEN_BELOW } from "../../core/foundation/arithmetic/primality.ts";
import { provePrime } from "../../core/mod.ts";
import { factorize } from "../../core/surface/api/factors.ts";
import { isProvenPrime } from "../../core/surface/api/proofs.ts";
import { randomPrime } from "../../core/surface/api/random.ts";
import { mergeShards, runShard } from "../../core/surface/api/shards.ts";
import { nthPrime } from "../../core/surface/api/single.ts";
import { assertFailure, run, succeeds, temporaryFolder } from "../support/cli.ts";
import { hardNumber, primeOfDigits } from "../support/composites.ts";
import { gp } from "../support/peers.ts";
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
  assertFailure(await run("prove 10^700+7 --time-limit 0.000001"), 1, /time limit/);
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
  Deno.test(`${line} --prove proves each probable prime, and prints the same as proven, with no note`, async () => {
    const plain = await run(`${line} --json`), proved = new Set(), { open } = PROOFS;
    // Every short proof goes through this work.
    PROOFS.open = () => (unit) => (unit.numbers.forEach((n) => proved.add(n)), open(null)(unit));
    const proven = await run(`${line} --json --prove -t 1`).finally(() => PROOFS.open = open);
    deepEqual([proven.code, proven.out, proven.err], [0, plain.out.replaceAll("probable primes", "proven"), ""]);
    const printed = plain.out.replace(/"n":"\d+"/, "").match(/\d{25,}/g).map(BigInt).filter((p) => p >= PROVEN_BELOW);
    ok(printed.length > 0);
    if (!Deno.env.has("CIRCLESIEVE")) deepEqual(printed.filter((p) => !proved.has(p)), []);
  });
}

Deno.test("the library proves what the command proves, and names no flag where it cannot", async () => {
  const [mersenne, tooLong] = [2n ** 9689n - 1n, 2n ** 8192n + 897n];
  deepEqual(await Promise.all([mersenne, mersenne + 2n, PRIME, 1].map(isProvenPrime)), [true, false, true, false]);
  deepEqual((await factorize(3n * mersenne, { prove: true })).map(({ prime }) => prime), [3n, mersenne]);
  const shard = await runShard({ command: "factor", n: 3n * tooLong }, 1, 1);
  const calls = [
    isProvenPrime(tooLong),
    provePrime(mersenne),
    factorize(3n * tooLong, { prove: true }),
    mergeShards([shard], { prove: true }),
    nthPrime(1, { after: 2n ** 8192n, prove: true }),
    randomPrime({ bits: 9000, prove: true }),
  ];
  await Promise.all(
    calls.map((call) =>
      rejects(call, ({ name, message }) => name === "RangeError" && /too long/.test(message) && !/ --/.test(message))
    ),
  );
});

Deno.test("--prove refuses at once to search where it could prove nothing", async () => {
  for (const line of ["next 2^8192", "next 1e9000", "list 1e9000 -d 1e6", "random --bits 30000"]) {
    assertFailure(await run(`${line} --prove`), 2, /below 2\^8192/);
  }
});

Deno.test("factor --prove keeps a factorization that it could not prove in time", async () => {
  const { code, out, err } = await run("factor 6*(2^1400+721) --prove --time-limit 0.000001 --json -t 1");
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
