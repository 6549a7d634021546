/** The checker must accept no certificate that proves nothing. Its judge here is curve arithmetic modulo each prime. */

import { deepEqual, equal, match, ok, rejects, throws } from "node:assert/strict";
import { faultInSteps, isSmallPrime } from "../../core/engines/proving/checking/ecpp_checker.ts";
import { MAX_CERTIFICATE_LENGTH, readCertificates } from "../../core/engines/proving/checking/formats.ts";
import { writePari } from "../../core/engines/proving/checking/pari.ts";
import { InputError, MismatchError } from "../../core/errors.ts";
import { powerModulo } from "../../core/foundation/arithmetic/modular.ts";
import { checkCertificate, provePrime } from "../../core/mod.ts";
import { property, Random } from "../support/random.ts";

function faultOf(steps) {
  const check = faultInSteps(steps);
  for (let next = check.next();; next = check.next()) if (next.done) return next.value;
}

const residue = (value, p) => (value % p + p) % p;
const primesOf = (n) =>
  Array.from({ length: n }, (_, i) => i + 1).filter((d) => n % d === 0 && isSmallPrime(BigInt(d)));

/**
 * The order of (x, y) on y² = x³ + ax + b modulo a small prime, by chords and tangents. It is 0 on a singular curve.
 */
function orderOf({ a, x, y }, p) {
  [a, x, y] = [a, x, y].map((value) => residue(Number(value), p));
  const b = residue(y * y - x * x % p * x - a * x, p);
  if ((4 * a * a % p * a + 27 * b * b) % p === 0) return 0;
  const over = (top, bottom) =>
    residue(top, p) * Number(powerModulo(BigInt(residue(bottom, p)), BigInt(p - 2), BigInt(p))) % p;
  for (let [u, v, order] = [x, y, 2];; order++) {
    if (u === x && (v + y) % p === 0) return order;
    const slope = u === x ? over(3 * x * x + a, 2 * y) : over(v - y, u - x);
    const w = residue(slope * slope - u - x, p);
    [u, v] = [w, residue(slope * (u - w) - v, p)];
  }
}

/** A point modulo p whose order is wanted. */
function pointWhere(random, p, isWanted) {
  while (true) {
    const point = { a: random.int(0, p - 1), x: random.int(0, p - 1), y: random.int(0, p - 1) };
    const order = orderOf(point, p);
    if (order > 0 && isWanted(order)) return { ...point, p, order };
  }
}

/** A step on the product of two points' primes that has the given q, with an s that is a multiple of `unit`. */
function compositeStep(first, second, q, unit = 1) {
  const n = first.p * second.p;
  const joined = (member) => {
    let value = second[member];
    while (value % first.p !== first[member]) value += second.p;
    return BigInt(value);
  };
  const s = unit * Math.round((n + 1) / q / unit);
  return { n: BigInt(n), t: BigInt(n + 1 - s * q), s: BigInt(s), a: joined("a"), x: joined("x"), y: joined("y") };
}

Deno.test("a composite fails though its point has a prime order modulo both primes, if that order is too small", () => {
  const random = new Random(1);
  const [first, second] = [101, 103].map((p) => pointWhere(random, p, (order) => order === 113));
  match(faultOf([compositeStep(first, second, 113)]), /q = m \/ s is not above/);
});

Deno.test("a composite fails though m*P vanishes and s*P does not, if s*P vanishes modulo one of its primes", () => {
  const random = new Random(2);
  const second = pointWhere(random, 1009, (order) => order === 347);
  for (const small of [2, 3]) {
    const first = pointWhere(random, 89, (order) => order === small);
    match(faultOf([compositeStep(first, second, 347, small)]), /s\*P is the point at infinity/);
  }
});

Deno.test("a composite fails though its point has a large order, if that is no prime", () => {
  const random = new Random(3);
  const [first, second] = [[101, 11], [103, 13]].map(([p, q]) => pointWhere(random, p, (order) => order === q));
  match(faultOf([compositeStep(first, second, 143)]), /the last q is no prime/);
});

Deno.test("a singular curve fails, though its points form a group of the right order", () => {
  match(faultOf([{ n: 1009n, t: 1n, s: 1n, a: 0n, x: 1n, y: 1n }]), /singular/);
});

Deno.test("on small numbers, a step is accepted only if the theorem's conditions hold modulo every prime", () => {
  const random = new Random(4);
  const verdicts = { accepted: 0, composite: 0 };
  for (let round = 0; round < 6000; round++) {
    const n = 6 * random.int(4, 40) + random.pick(1, 5);
    const t = random.int(-Math.floor(2 * Math.sqrt(n)), Math.floor(2 * Math.sqrt(n)));
    const q = primesOf(n + 1 - t).at(-1);
    const numbers = { n, t, s: (n + 1 - t) / q, a: random.int(-n, n), x: random.int(-n, n), y: random.int(-n, n) };
    const step = Object.fromEntries(Object.entries(numbers).map(([key, value]) => [key, BigInt(value)]));
    if (q <= (n ** 0.25 + 1) ** 2) ok(faultOf([step]));
    else if (faultOf([step])) verdicts.composite += Number(!isSmallPrime(step.n));
    else {
      deepEqual(primesOf(n), [n]);
      const order = orderOf(step, n);
      ok(order > 0 && (n + 1 - t) % order === 0 && numbers.s % order !== 0, JSON.stringify(numbers));
      verdicts.accepted++;
    }
  }
  ok(verdicts.accepted > 20 && verdicts.composite > 200, JSON.stringify(verdicts));
});

const PRIME = 10n ** 70n + 33n;
const TEXT = await provePrime(PRIME);
const [STEPS] = readCertificates(TEXT, "a text");

Deno.test("a certificate fails with any member changed", () => {
  equal(faultOf(STEPS), undefined);
  for (const [index, step] of STEPS.entries()) {
    // Where j is 0 or 1728, another point may well lie on a curve of the same order.
    const isSpecial = step.a === 0n || (step.y ** 2n - step.x ** 3n - step.a * step.x) % step.n === 0n;
    for (const member of isSpecial ? ["n", "t", "s"] : Object.keys(step)) {
      for (const change of [-2n, 1n, 6n, step.s]) {
        const changed = STEPS.with(index, { ...step, [member]: step[member] + change });
        match(faultOf(changed) ?? `${member} of step ${index + 1} passes`, /^step \d+: /);
      }
    }
  }
});

Deno.test("a certificate fails with any later step dropped, and proves another prime without its first", async () => {
  ok(STEPS.length > 3);
  for (let index = 1; index < STEPS.length; index++) {
    match(faultOf(STEPS.toSpliced(index, 1)), new RegExp(`^step ${index}: `));
  }
  equal(await checkCertificate(writePari(STEPS[1].n, STEPS.slice(1))), STEPS[1].n);
});

Deno.test("a bare number passes only if it is a prime below 2^64", async () => {
  for (const n of [2n, 37n, 41n, 2n ** 64n - 59n]) equal(await checkCertificate(`${n}`), n);
  for (const n of [-7n, 0n, 1n, 1369n, 3825123056546413051n, 2n ** 64n + 13n]) {
    await rejects(checkCertificate(`${n}`), /is invalid/);
  }
});

Deno.test("an N - 1 certificate passes only with enough proven factors, and never for a composite", async () => {
  const n = 3n * 2n ** 66n + 1n;
  equal(await checkCertificate(`[${n}, [2]]`), n);
  await rejects(checkCertificate(`[${n}, [3]]`), /not above N\^\(1\/3\)/);
  await rejects(checkCertificate(`[${n}, [4]]`), /no prime/);
  await rejects(checkCertificate(`[${n}, [2, 2]]`), /not a new divisor/);
  await rejects(checkCertificate(`[${3n * 2n ** 67n + 1n}, [2]]`), /Pocklington/);
  // 11 · 31 is 1 modulo 10 in each prime, and 1729 is a Carmichael number.
  for (const text of ["[341, [2, 5]]", "[1729, [2, 3]]", "[1729, [3]]"]) {
    await rejects(checkCertificate(text), /invalid/);
  }
});

Deno.test("the reader takes text that was wrapped, labelled, or saved on Windows", async () => {
  const wrapped = (end) => TEXT.replace(/.{50}/g, `$&${end}`).replace(/-(\\?\r?\n)/g, "$1-");
  for (
    const text of [wrapped("\n"), wrapped("\\\r\n"), `\ufeff${TEXT}\r\n`, `%12 = ${TEXT};`, TEXT.replaceAll(" ", "")]
  ) {
    equal(await checkCertificate(text), PRIME);
  }
  await rejects(checkCertificate(`${TEXT}\n${TEXT}`), RangeError);
  await rejects(checkCertificate(7), TypeError);
});

Deno.test("an oversized certificate is refused by the reader, which does no arithmetic", () => {
  const refused = {
    "has over": " ".repeat(MAX_CERTIFICATE_LENGTH + 1),
    "digits": `[[${"9".repeat(5000)}, 1, 1, 1, [1, 1]]]`,
    "deep": "[".repeat(1e5),
    "entries": `[${"1,".repeat(2 ** 21)}1]`,
  };
  for (const [why, text] of Object.entries(refused)) throws(() => readCertificates(text, "a text"), new RegExp(why));
});

property("a damaged text is refused in one line, or proves a prime", 300, (random) => {
  let text = TEXT;
  for (let edits = random.int(1, 3); edits > 0; edits--) {
    const at = random.int(0, text.length);
    const put = random.pick("", "[", "]", ",", "-", "0", "7", " ", "\n", "\\", "[]", "1e9", "\0", "%", ";", "٣");
    text = text.slice(0, at) + put + text.slice(at + random.pick(0, 0, 1, 2, random.int(0, 400)));
  }
  return text;
}, async (text) => {
  const outcome = await checkCertificate(text).catch((error) => error);
  if (typeof outcome === "bigint") return ok(STEPS.some(({ n }) => n === outcome) || isSmallPrime(outcome));
  ok(outcome instanceof InputError || outcome instanceof MismatchError, outcome.stack);
  match(outcome.message, /^.{1,200}$/);
});
