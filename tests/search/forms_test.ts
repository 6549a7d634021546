/** Searches by form and their sieve, against plain evaluation. */

import { deepEqual, equal, ok, rejects, throws } from "node:assert/strict";
import { identitiesOf } from "../../core/engines/search/algebraic.ts";
import { SearchMachine } from "../../core/engines/search/deep_sieve.ts";
import { Form } from "../../core/engines/search/form.ts";
import { sieveRegion } from "../../core/engines/search/region_sieve.ts";
import { regionsOf } from "../../core/engines/search/regions.ts";
import { wheelBlock } from "../../core/engines/search/wheel_sieve.ts";
import { TimeLimitError } from "../../core/errors.ts";
import { gcd, integerRoot } from "../../core/foundation/arithmetic/integers.ts";
import { finishSteps } from "../../core/foundation/wasm/machine.ts";
import { candidates, countForms, countPrimes, formSolutions, mergeShards, runShard } from "../../core/mod.ts";
import { checkForms } from "../../core/surface/queries/form_texts.ts";
import { temporaryFolder } from "../support/cli.ts";
import { drawForm, plainCandidates, plainSolutions } from "../support/forms.ts";
import { EVERY_THREAD } from "../support/jobs.ts";
import { answer, planQuery } from "../support/queries.ts";
import { property } from "../support/random.ts";
import { isPrime, powerMod, primesUpTo } from "../support/reference.ts";

function drawSearch(random) {
  const isTame = random.int(0, 2) > 0;
  const drawn = Array.from({ length: random.pick(1, 1, 2, 3) }, (_, i) => drawForm(random, isTame || i > 0));
  const start = isTame ? random.pick(0n, 0n, random.sized(1, 70)) : random.sized(0, 6);
  const modulus = BigInt(random.pick(1, 1, random.int(2, 12)));
  return {
    texts: drawn.map(([text]) => text),
    functions: drawn.map(([, at]) => at),
    start,
    stop: start + BigInt(random.int(0, isTame ? 500 : 70)),
    modulus,
    residue: random.bits(8) % modulus,
    depth: 2n + random.sized(1, 13),
    n: random.int(1, 3),
  };
}

property("the solutions of random forms are those of plain evaluation", 150, drawSearch, async (drawn) => {
  const { texts, functions, start, stop, modulus, residue, n } = drawn;
  const expected = plainSolutions(functions, start, stop, drawn);
  deepEqual(await Array.fromAsync(formSolutions(texts, start, stop, { modulus, residue })), expected);
  equal(await countForms(texts, start, stop, { modulus, residue }), BigInt(expected.length));
  if (expected.length < n) return;
  const search = { command: "form-nth", forms: checkForms(texts), n: BigInt(n), modulus, residue };
  equal(await answer({ ...search, from: start - 1n, direction: 1n }, {}), expected[n - 1]);
  equal(await answer({ ...search, from: stop + 1n, direction: -1n }, {}), expected.at(-n));
});

property("the candidates of random forms are those of trial division", 150, drawSearch, async (drawn) => {
  const { texts, functions, start, stop, modulus, residue, depth } = drawn;
  const left = await Array.fromAsync(candidates(texts, start, stop, { modulus, residue, depth }));
  deepEqual(left, plainCandidates(functions, start, stop, drawn));
});

property("the wheel sieve, its circles, a sparse field and any threads agree with a dense field", 12, (random) => ({
  forms: checkForms(
    Array.from(
      { length: random.int(1, 3) },
      () => random.pick("k", "2k+1", "4k+3", "k*2^20-1", "(3k+1)/2", "30k+7", "k*10^12+1", "k*k+k+41"),
    ),
  ),
  start: random.sized(0, 30),
  width: BigInt(random.int(3e5, 6e6)),
  modulus: BigInt(random.pick(1, 3, 10)),
  depth: random.int(2000, 3e5),
  threads: random.int(1, 3),
  memory: random.pick(2 ** 23, 2 ** 28),
  overrides: random.pick({}, { logSegment: random.int(12, 16), circles: true }, { wheelPrime: random.pick(2, 7, 13) }),
}), async ({ forms, start, width, modulus, depth, ...options }) => {
  const query = {
    command: "candidates",
    forms,
    start,
    stop: start + width,
    modulus,
    residue: modulus - 1n,
    depth: BigInt(depth),
  };
  const dense = await answer(query, { threads: 1, overrides: { long: { wheelDepth: 0 } } });
  deepEqual(
    (await answer(query, { ...options, policy: EVERY_THREAD })).found,
    dense.found,
  );
});

Deno.test("the least memory does not drive the wheel sieve to a slow plan", () => {
  const forms = ["6k+1", "12k+1", "18k+1"].map((text) => new Form(text));
  const stretch = { first: 10n ** 9n, step: 1n, count: 10n ** 7n };
  const [tight, roomy] = [2 ** 20, 2 ** 28].map((memory) =>
    finishSteps(wheelBlock(new SearchMachine(), forms, stretch, 29000, { memory })).plan.cost
  );
  ok(tight < 1.5 * roomy, `${tight} against ${roomy}`);
});

Deno.test("counts by form match published values, and the sieve of tuples", async () => {
  equal(await countForms(["k", "2k+1"], 0, 1e8), 423140n);
  equal(await countForms(["n^2+1"], 0, 1e6), 54110n);
  equal(await countForms(["n^4+1"], 0, 1e4), 790n);
  equal(
    await countForms(["k", "k+2", "k+6"], 0, 1e8, { threads: 2 }),
    await countPrimes(0, 1e8 + 6, { pattern: [0, 2, 6] }),
  );
  deepEqual(await Array.fromAsync(formSolutions(["n^256+1"], 0, 700)), [1n, 278n, 614n]);
});

property("a prime of up to 62 bits strikes exactly its own multiples, for each shape", 40, (random) => {
  let p = random.pick(2n ** 49n - 300n, 2n ** 62n - 2n ** 20n, 2n ** 32n - 300n, random.sized(20, 61) + 2n ** 20n) | 1n;
  while (p % 8n !== 1n || !isPrime(p)) p += 2n;
  return { p, at: BigInt(random.int(1000, 5000)), shape: random.int(0, 4) };
}, ({ p, at, shape }) => {
  // The constant makes p divide the value at `at`.
  const [text, residueAt] = [
    ["n*3^1001", (n) => n * powerMod(3n, 1001n, p)],
    ["n^2*7^50", (n) => n * n * 7n ** 50n],
    ["n^5*2^200+n", (n) => n ** 5n * 2n ** 200n + n],
    ["5*3^n", (n) => 5n * powerMod(3n, n, p)],
    ["n*2^n", (n) => n * powerMod(2n, n, p)],
  ][shape];
  const constant = p - residueAt(at) % p;
  const forms = [new Form(`${text}+${constant}`)];
  const [region] = regionsOf(forms, { first: at - 100n, step: 1n, count: 150n }, p);
  const left = finishSteps(
    sieveRegion(new SearchMachine(), forms, { region, above: p - 1n, depth: p, memory: 2 ** 26 }),
  );
  const all = Array.from({ length: 150 }, (_, j) => j);
  deepEqual([...left], all.filter((j) => (residueAt(region.first + BigInt(j)) + constant) % p !== 0n));
  ok(!left.includes(100));
});

Deno.test("a shape is recognised however it is written", () => {
  const shapes = {
    linear: ["k*2^1000+1", "1+2^1000*k", "(k<<1000)+1", "97#k-1", "2(k+1)+k", "k*1e1000+1", "(k+1)^2-k^2", "k/3+1"],
    polynomial: ["n^2+n+41", "n(n+1)+41", "(n+1)^3-n^3", "n²+3", "phi(7,n)", "(n^3+3)/2"],
    Fermat: ["n^2+1", "1+n^1024", "(n^2)^2+1", "n*n+1", "(n^4+1)/2", "n^2^16+1"],
    exponential: ["3*2^n+1", "(10^n-1)/9", "2^(n+1)+2^n+1", "5*3^(2n-7)-2", "2^n*3^n+1", "(3<<n)+1"],
    factorial: ["n!+1", "n!!-2", "n!/3+1"],
    primorial: ["n#-1"],
    general: ["n*2^n+1", "fib(n)", "2^n+3^n", "2^2^n+1", "n^99+n+1"],
    opaque: ["(n^n-1)/(n-1)", "phi(n,2)"],
  };
  for (const [kind, texts] of Object.entries(shapes)) {
    for (const text of texts) equal(new Form(text).shape.kind, kind, text);
  }
});

Deno.test("algebra shows values to be composite, and never a prime", () => {
  const shown = (text, xs) => {
    const identities = identitiesOf(new Form(text));
    return xs.map((x) => identities.splits(BigInt(x)));
  };
  deepEqual(shown("2^n-1", [521, 523, 23 * 29, 607]), [false, false, true, false]);
  deepEqual(shown("(10^n-1)/9", [317, 17 * 19]), [false, true]);
  deepEqual(shown("27*2^n+1", [600, 601]), [true, false]);
  deepEqual(shown("81*2^n+1", [602, 604]), [true, false]);
});

property("an identity splits no prime, and every value in which a search for roots finds one", 600, (random) => {
  const power = () => BigInt(random.pick(1, 1, 2, 3, 5, 6)) ** BigInt(random.pick(1, 2, 3, 4, 4, 5, 6));
  const [a, c] = [power(), power()].map((term) => term * random.pick(1n, 1n, 4n));
  return { a, c: c * random.pick(1n, -1n), r: power() * random.pick(2n, 3n, 4n, -2n), d: random.pick(1n, 1n, 3n, 9n) };
}, ({ a, c, r, d }) => {
  const identities = identitiesOf(new Form(`(${a}*(${r})^n+(${c}))/${d}`));
  const rootOf = (n, q) => [integerRoot(n, q)].find((root) => root ** BigInt(q) === n);
  for (let n = 0n; n < 24n; n++) {
    const term = a * r ** n, value = (term + c) / d;
    if (identities.splits(n)) ok(value * d !== term + c || value < 2n || !isPrime(value), `${n}`);
    // Beyond the first few values, every factor of an identity is a proper one.
    if (gcd(a * r, c) ** 2n !== 1n || term < 2n ** 24n * d ** 8n * c ** 2n) continue;
    const size = c < 0n ? -c : c;
    const isBinomial = primesUpTo(24).some((q) =>
      (q > 2 || c < 0n) && rootOf(size, q) && rootOf(term, q) > 8n * d * size
    );
    const isGermain = c > 0n && [[term, 4n * c], [4n * term, c]].some((pair) => pair.every((side) => rootOf(side, 4)));
    if (isBinomial || isGermain) ok(identities.splits(n), `${n}`);
  }
});

Deno.test('a search goes past any dead stretch, and says "none" only of what it has searched', async () => {
  const nth = (text, from, direction = 1n) =>
    answer({ command: "form-nth", forms: checkForms([text]), n: 1n, from, direction, modulus: 1n, residue: 0n }, {});
  equal(await nth("n-10^20", 0n), 10n ** 20n + 2n);
  equal(await nth("n-10^1000", 0n), 10n ** 1000n + 2n);
  equal(await nth("1000-n", 10n ** 30n, -1n), 998n);
  equal(await nth("(n-5)*(n-10^30)+3", 10n), 10n ** 30n);
  equal(await nth("(5-n)*(10^30-n)+3", 10n ** 30n - 1n, -1n), 5n);
  // These values are too large from 11 on, and small again near 10^9.
  await rejects(nth("78557*2^(n*(10^9-n)/10^4)+1", 0n), /too large at n = \d+/);
  await rejects(nth("78557*2^n+1", 999000n), /no n after 999000 .* with values below 2\^1000000/);
});

Deno.test("a text that is no form is refused with its cause", async () => {
  const causes = {
    "17": /no variable/,
    "k*2^n+1": /two variables/,
    "2^2n+1": /ambiguous/,
    "1/2n": /ambiguous/,
    "k±1±2": /more than one/,
    "x+1": /"x" at character 1/,
    "k+1/0": /no value/,
    "(n^16777216)^16777216+1": /degree of 2\^30/,
    "(((((3*n)^64)^64)^64)^64)^64+2": /degree of 2\^30/,
    ["k" + "+1".repeat(200)]: /tokens/,
  };
  for (const [text, cause] of Object.entries(causes)) throws(() => formSolutions([text], 0, 9), cause);
  throws(() => formSolutions(["k", "2n+1"], 0, 9), /two variables/);
  throws(() => formSolutions([], 0, 9), RangeError);
  throws(() => formSolutions([7], 0, 9), TypeError);
  throws(() => candidates(["k"], 0, 9, {}), /depth/);
  for (const text of ["3*2^n+1", "n!+1", "n#+1", "n^65536+1", "n*2^999990+1", "phi(n,10)"]) {
    await rejects(countForms([text], 0, 1e6), { name: "RangeError", message: /candidates/ });
  }
});

Deno.test("leaving a loop over solutions stops its search, however long that would be", async () => {
  for await (const k of formSolutions(["k*2^200±1"], 1, 10n ** 18n)) {
    equal(k, 18432n);
    break;
  }
  const stop = new AbortController();
  const solutions = formSolutions(["n^2+1"], 1, 1e15, { signal: stop.signal });
  equal((await solutions.next()).value, 1n);
  stop.abort(new Error("enough"));
  await rejects(Array.fromAsync(solutions), /enough/);
});

Deno.test("shards of a search part the variable, and those of candidates the primes", async () => {
  const job = { forms: ["k*2^100+1"], start: 5, stop: 3000 };
  const merged = async (job) =>
    (await mergeShards(await Promise.all([2, 3, 1].map((i) => runShard(job, i, 3))))).result;
  const solutions = plainSolutions([(k) => k * 2n ** 100n + 1n], 5n, 3000n);
  deepEqual(await merged({ ...job, command: "list" }), solutions);
  equal(await merged({ ...job, command: "count" }), BigInt(solutions.length));
  const deep = { ...job, command: "candidates", depth: 3e6 };
  const whole = await Array.fromAsync(candidates(job.forms, 5, 3000, { depth: 3e6 }));
  deepEqual(await merged(deep), whole);
  ok(JSON.parse(await runShard(deep, 3, 3)).result.found.length > whole.length);
});

Deno.test("a wide window leaves what narrow ones do, however often it is stopped", async () => {
  using folder = temporaryFolder();
  const query = {
    command: "candidates",
    start: 5n,
    stop: 6n * 10n ** 6n,
    forms: ["k*2^100+1"],
    modulus: 2n,
    residue: 1n,
    depth: 3n * 10n ** 7n,
  };
  const roomy = await answer(query, { threads: 1 });
  const tight = { threads: 1, memory: 2 ** 25 };
  deepEqual((await planQuery(query, tight)).details.windows, 1);
  ok((await planQuery({ ...query, depth: 10n ** 6n }, tight)).details.windows > 1);
  deepEqual(await answer(query, tight), roomy);
  let [resumed, stops] = [undefined, 0];
  for (const checkpoint = folder.file("state"); !resumed;) {
    resumed = await answer(query, { ...tight, checkpoint, timeLimit: stops < 4 ? 0 : undefined }).catch((error) => {
      if (!(error instanceof TimeLimitError)) throw error;
      stops++;
    });
  }
  deepEqual([resumed, stops], [roomy, 4]);
});
