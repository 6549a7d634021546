/** The prover by elliptic curves, part by part and as a whole. */

import { deepEqual, equal, notDeepEqual, ok, rejects } from "node:assert/strict";
import { writePari } from "../../core/engines/proving/checking/pari.ts";
import { classPolynomial } from "../../core/engines/proving/ecpp/class_polynomial.ts";
import { discriminantsPast } from "../../core/engines/proving/ecpp/discriminants.ts";
import { certify, certifyAlone } from "../../core/engines/proving/ecpp/ecpp.ts";
import { nextOf } from "../../core/engines/proving/ecpp/orders.ts";
import { ECPP_PROCEDURES } from "../../core/engines/proving/ecpp/procedures.ts";
import { smoothParts } from "../../core/engines/proving/smooth_parts.ts";
import { SHARED_SEARCH_BITS } from "../../core/engines/proving/tuning.ts";
import { mod } from "../../core/foundation/arithmetic/integers.ts";
import { jacobi } from "../../core/foundation/arithmetic/modular.ts";
import { finishSteps } from "../../core/foundation/wasm/machine.ts";
import { checkCertificate, isPrime, provePrime } from "../../core/mod.ts";
import { temporaryFolder } from "../support/cli.ts";
import { hardNumber, primeFrom, primeOfBits, primesOfDigits } from "../support/composites.ts";
import { EVERY_THREAD } from "../support/jobs.ts";
import { property, Random } from "../support/random.ts";

property("a random prime gets a certificate that the checker accepts", 60, (random) => {
  return primeOfBits(random, random.pick(random.int(2, 70), random.int(64, 140), random.int(64, 400)));
}, async (prime) => equal(await checkCertificate(await provePrime(prime)), prime));

Deno.test("a number that is no prime has no certificate, and one that is too long is refused", async () => {
  for (const n of [0, 1, 561, 2n ** 64n + 1n, 3317044064679887385961981n, hardNumber(60), 2n ** 9000n + 1n]) {
    equal(await provePrime(n), null);
  }
  await rejects(provePrime(2n ** 19937n - 1n), /elliptic curves prove primes below 2\^8192/);
  await rejects(provePrime(-1), RangeError);
});

Deno.test("class polynomials are the published ones", () => {
  const n = 2n ** 127n - 1n;
  const published = {
    7: [3375n, 1n],
    163: [262537412640768000n, 1n],
    23: [12771880859375n, -5151296875n, 3491750n, 1n],
    31: [1566028350940383n, -58682638134n, 39491307n, 1n],
  };
  for (const [size, coefficients] of Object.entries(published)) {
    deepEqual(finishSteps(classPolynomial(-size, n, () => 0n)), coefficients.map((c) => mod(c, n)));
  }
});

property("every order of a discriminant, cheap or dear, gets its curve", 25, (random) => {
  const series = finishSteps(discriminantsPast(3000, 2000));
  return {
    discriminant: series[random.pick(random.int(0, 20), random.int(0, 3000))],
    from: random.bits(90) | 1n << 90n,
  };
}, ({ discriminant: { value, factors }, from }) => {
  const run = (name, input) => finishSteps(ECPP_PROCEDURES[name](input));
  for (let n = primeFrom(from);; n = primeFrom(n + 1n)) {
    if (factors.some((factor) => jacobi(factor, n) < 0)) continue;
    const links = run("orders", { n, discriminants: [{ value, roots: run("roots", { n, factors }) }] })
      .filter((link) => nextOf(link) > 2n ** 50n);
    for (const link of links) ok(run("isValid", { ...link, ...run("curve", link) }));
    if (links.length > 0) return;
  }
});

property("square roots are found whatever power of 2 divides n - 1", 40, (random) => {
  const twos = BigInt(random.pick(1, 2, 3, random.int(4, 9), random.int(10, 90)));
  let n = (random.bits(100) | 1n << 100n | 1n) << twos | 1n;
  while (!isPrime(n)) n += 2n << twos;
  return {
    n,
    factors: [0, 1, ...Array.from({ length: 9 }, () => random.int(-99, 99))].filter((a) => jacobi(a, n) >= 0),
  };
}, ({ n, factors }) => {
  const roots = finishSteps(ECPP_PROCEDURES.roots({ n, factors }));
  deepEqual(roots.map((root) => root * root % n), factors.map((a) => mod(BigInt(a), n)));
});

property("smooth parts are those of trial division", 20, (random) => {
  return Array.from({ length: random.int(1, 9) }, () => (1n + random.sized(1, 300)) * (1n + random.bits(10)) ** 9n);
}, (numbers) => {
  const plain = numbers.map((n) => {
    let rest = n;
    for (let d = 2n; d < 4096n; d++) while (rest % d === 0n) rest /= d;
    return n / rest;
  });
  deepEqual(finishSteps(smoothParts(numbers, 12)), plain);
});

Deno.test("a descent with next to no patience takes links back, and still ends", async () => {
  const random = new Random(5);
  let takenBack = 0;
  for (const prime of primesOfDigits(random, 90, 4)) {
    const steps = finishSteps(
      certifyAlone(prime, { patience: 0.01, onChange: (added) => takenBack += Number(!added) }),
    );
    equal(await checkCertificate(writePari(prime, steps)), prime);
  }
  ok(takenBack > 0);
});

Deno.test("threads find the same certificate as one thread, and progress only rises", async () => {
  const prime = primeOfBits(new Random(6), SHARED_SEARCH_BITS + 60);
  const fractions = [];
  const steps = await certify(prime, {
    threads: 3,
    policy: EVERY_THREAD,
    report: ({ fraction }) => fractions.push(fraction),
  });
  deepEqual(steps, finishSteps(certifyAlone(prime)));
  deepEqual(fractions, fractions.toSorted((a, b) => a - b));
  ok(fractions[0] < 0.5 && fractions.at(-1) > 0.99);
});

Deno.test("a proof that is stopped at each step goes on from its checkpoint", async () => {
  using folder = temporaryFolder();
  const prime = 10n ** 70n + 33n;
  let [certificate, runs] = [undefined, 0];
  for (; !certificate; runs++) {
    const stop = new AbortController();
    const options = { checkpoint: folder.file("state"), signal: stop.signal, onProgress: () => stop.abort() };
    certificate = await provePrime(prime, options).catch((error) => equal(error, stop.signal.reason));
    ok(runs < 100);
  }
  ok(runs > 5);
  equal(certificate, await provePrime(prime));
  await rejects(provePrime(10n ** 50n + 151n, { checkpoint: folder.file("state") }), /belongs to another job: "prove/);
});

Deno.test("a saved point is checked again, and replaced if it is wrong", async () => {
  const [prime, chain] = [10n ** 50n + 151n, []];
  const steps = await certify(prime, {}, { chain, stalled: [] });
  chain[1].point = { a: 5n, x: 6n, y: 7n };
  notDeepEqual(chain[1].point.a, steps[1].a);
  deepEqual(await certify(prime, {}, { chain, stalled: [] }), steps);
});
