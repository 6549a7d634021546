/** The certificates of Primo and of Math::Prime::Util, and PARI/GP and that module as their makers and judges. */

import { deepEqual, equal, match, ok, rejects } from "node:assert/strict";
import { readCertificates } from "../../core/engines/proving/checking/formats.ts";
import { faultInLemmas } from "../../core/engines/proving/checking/lemma_checker.ts";
import { InputError, MismatchError } from "../../core/errors.ts";
import { checkCertificate, provePrime } from "../../core/mod.ts";
import { assertFailure, run, succeeds } from "../support/cli.ts";
import { primeOfDigits } from "../support/composites.ts";
import { finish } from "../support/jobs.ts";
import { gp, mpu } from "../support/peers.ts";
import { Random } from "../support/random.ts";
import { isPrime, primesUpTo } from "../support/reference.ts";

const random = new Random(9);
const PRIMES = [5, 21, 22, 24, 27, 30, 35, 40, 50, 70].map((digits) => primeOfDigits(random, digits));
const VERDICTS = PRIMES.map((prime) => `${prime}: prime\n`).join("");
const PRIMO = "[PRIMO - Primality Certificate]", MPU = "[MPU - Primality Certificate]";

const isAccepted = (text) =>
  checkCertificate(text).then(() => true, (error) => {
    ok(error instanceof InputError || error instanceof MismatchError, error.stack);
    return false;
  });

/** The text with each match of the pattern changed in turn. */
const mutants = (text, pattern, change) =>
  Array.from(
    text.matchAll(pattern),
    ({ 0: found, index }) => text.slice(0, index) + change(found) + text.slice(index + found.length),
  );

Deno.test("PARI's exports in Primo's format are accepted, and ours have the same values", gp, async () => {
  const texts = await Promise.all(PRIMES.map((prime) => provePrime(prime)));
  const input = await gp.ask(texts.map((text) => `print(primecertexport(${text}, 1))\n`).join(""));
  equal(await succeeds("check", { input }), VERDICTS);
  const ours = (await Promise.all(PRIMES.map((prime) => provePrime(prime, { format: "primo" })))).join("\n");
  deepEqual(ours.replaceAll("$", "0x").match(/^[A-Z]=.*/gm), input.match(/^[A-Z]=.*/gm));
});

Deno.test("a Primo certificate with a changed value or a missing section is refused", async () => {
  const text = await succeeds(`prove ${PRIMES[8]} --format primo`);
  equal(await checkCertificate(`\ufeff${text.replaceAll("\n", "\r\n")}[Signature]\n1=$00\n`), PRIMES[8]);
  const changed = mutants(text, /(?<=^[NSWJ]=-?\$)\w+/gm, (digits) => (BigInt(`0x${digits}`) + 2n).toString(16));
  const cut = mutants(text, /^\[\d+\]\n(.+\n)+/gm, () => "");
  const short = cut.at(-1).replace(/(?<=TestCount=)\d+/, (count) => count - 1);
  ok(changed.length > 8);
  for (const mutant of [...changed, ...cut, short]) equal(await isAccepted(mutant), false, mutant);
  await rejects(checkCertificate(text.replace("Format=4", "Format=5")), /format 5, and only 3 and 4/);
  assertFailure(await run("check", { input: cut[0] }), 2, /has no section \[1\]/);
  assertFailure(await run("prove 7 --format magma"), 2, /pari or primo/);
});

Deno.test("Primo's format 3, and the N - 1 and N + 1 tests of both formats", async () => {
  const { lemmas } = readCertificates(await provePrime(PRIMES[5], { format: "primo" }), "")[0];
  const curves = lemmas.map(({ s, needs: [r], a, b, x }) => ({ Type: 3, S: s, R: r, A: a, B: b, T: x }));
  const linkFrom = (r, sign) => {
    for (let s = 2n;; s += 2n) if (isPrime(s * r + sign)) return [s * r + sign, s];
  };
  const [middle, lower] = linkFrom(PRIMES[5], -1n), [top, upper] = linkFrom(middle, 1n);
  const hex = (value) => value.toString(16).toUpperCase();
  const written = (format, tests) => {
    const line = ([name, value]) =>
      name === "Type" ? `Type=${value}` : format === 3 ? `${name}$=${hex(value)}` : `${name}=0x${hex(value)}`;
    const sections = tests.map((values, at) => [`[${at + 1}]`, ...Object.entries(values).map(line)].join("\n"));
    return [PRIMO, `Format=${format}`, `TestCount=${tests.length}`, "[Candidate]", line(["N", top]), ...sections]
      .join("\n");
  };
  const accepted = [];
  for (let q = 2n; q < 24n; q++) {
    const tests = [{ Type: 1, S: upper, R: middle, B: 2n }, { Type: 2, S: lower, R: PRIMES[5], Q: q }, ...curves];
    const older = written(3, [...tests, { Type: 0 }]);
    accepted.push(await isAccepted(older));
    equal(
      await isAccepted(written(4, tests.map(({ Type: _, ...values }) => values)).replace(/^R=.*/m, "")),
      accepted.at(-1),
    );
    for (const mutant of mutants(older, /(?<=^[SR]\$=)\w+/gm, (digits) => `${digits}0`)) ok(!await isAccepted(mutant));
  }
  // Q must be no square, and nor may the discriminant.
  ok(accepted.includes(true) && ![4, 9, 16].some((square) => accepted[square - 2]));
});

Deno.test(
  "Math::Prime::Util's certificates are accepted, and their mutants only where it accepts them",
  mpu,
  async () => {
    const makers = ["prime_certificate($_)", "(Math::Prime::Util::PrimalityProving::primality_proof_bls75($_))[1]"];
    const input = await mpu.ask(`print ${makers[0]}, "\\n" for qw(${PRIMES.join(" ")});
    require Math::Prime::Util::PrimalityProving; print +${makers[1]}, "\\n" for (${PRIMES[1]}, 2**89 - 1);`);
    equal(await succeeds("check", { input }), `${VERDICTS}${PRIMES[1]}: prime\n${2n ** 89n - 1n}: prime\n`);
    for (const type of ["Small", "BLS3", "BLS5", "BLS15", "ECPP"]) match(input, new RegExp(`Type ${type}\n`));
    const texts = input.split(/(?=\[MPU)/).filter((text) => text.length < 1300);
    const all = texts.flatMap((text) => [
      ...mutants(text, /(?<=^[A-Z[\]\d]+ +)\d+$/gm, (digits) => BigInt(digits) + 2n),
      ...mutants(text, /^Type [BE].*\n(.+\n)+/gm, () => ""),
    ]);
    const verdicts = await Promise.all(all.map(isAccepted)), accepted = all.filter((_, at) => verdicts[at]);
    ok(accepted.length < all.length / 3);
    equal(
      await mpu.ask(accepted.map((text) => `print verify_prime('${text}');`).join("")),
      "1".repeat(accepted.length),
    );
  },
);

Deno.test("its other types and bases are read, and a proof cannot rest on itself", async () => {
  const text = (lines) => `log\n${MPU}\n# note\n${lines.replaceAll("; ", "\n")}`;
  equal(await checkCertificate(text("Base 16; Proof for:; N 65; Type Lucas; N 65; Q[1] 2; Q[2] 5; A 2")), 101n);
  equal(await checkCertificate(text("Base 62; Proof for:; N 1j; Type Pocklington; N 1j; Q r; A 2")), 107n);
  const n = 2n ** 89n + 1n;
  await rejects(checkCertificate(text(`Proof for:; N ${n}; Type BLS15; N ${n}; Q ${n}; LP 1; LQ 2`)), /not from 2/);
  await rejects(checkCertificate(text(`Proof for:; N ${n}`)), /no step proves/);
  await rejects(checkCertificate(text("Proof for:; N 7; Type BLS9; N 7")), /unknown type "BLS9"/);
});

Deno.test("its steps in Primo's manner, ECPP3 and ECPP4, are read", async () => {
  const n = 10n ** 60n + 7n;
  const sections = (await provePrime(n, { format: "primo" })).split("\n\n").slice(3);
  const blocks = [];
  let next = n;
  for (const section of sections) {
    const entries = section.trim().split("\n").slice(1).map((line) => /^(\w+)=(-?)\$(\w+)$/.exec(line));
    const { W, ...values } = Object.fromEntries(
      entries.map(([, name, sign, digits]) => [name, (sign ? -1n : 1n) * BigInt(`0x${digits}`)]),
    );
    const all = { N: next, R: (next + 1n - W) / values.S, ...values };
    blocks.push(`Type ECPP${"J" in values ? 4 : 3}`, ...Object.entries(all).map((entry) => entry.join(" ")));
    next = all.R;
  }
  const text = [MPU, "Proof for:", `N ${n}`, ...blocks, ""].join("\n");
  for (const type of [/ECPP3/, /ECPP4/]) match(text, type);
  equal(await checkCertificate(text), n);
  await rejects(checkCertificate(text.replace(/^S (\d+)/m, (_, s) => `S ${BigInt(s) + 1n}`)));
});

Deno.test("no lemma on N - 1 or N + 1 holds for a small composite, and some hold for primes", () => {
  const primes = primesUpTo(1500).map(BigInt), proven = { "N-1": 0, "N+1": 0 };
  for (let n = 5n; n < 3000n; n += 2n) {
    const below = primes.filter((p) => (n - 1n) % p === 0n), above = primes.filter((p) => (n + 1n) % p === 0n);
    const subsets = [...below.map((p) => [p]), ...below.map((p) => [2n, p]), below];
    for (let base = 2n; base < 12n; base++) {
      const lemmas = [
        ...subsets.map((needs) => ({ kind: "N-1", n, needs, bases: needs.map(() => base) })),
        ...above.map((r) => ({ kind: "N+1", n, needs: [r], p: 1n + base % 2n, q: base })),
      ];
      for (const lemma of lemmas.filter((lemma) => !finish(faultInLemmas({ n, lemmas: [lemma] })))) {
        ok(isPrime(n), `${lemma.kind} for ${n}`);
        proven[lemma.kind]++;
      }
    }
  }
  ok(proven["N-1"] > 1000 && proven["N+1"] > 300);
});
