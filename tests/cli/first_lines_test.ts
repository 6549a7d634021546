/** `list --count`, and the library's sequences that have no end. */

import { deepEqual, equal } from "node:assert/strict";
import { formSolutions, primeTuples } from "../../core/mod.ts";
import { assertFailure, run, succeeds } from "../support/cli.ts";
import { property } from "../support/random.ts";
import { isPrime, tuplesBetween } from "../support/reference.ts";

const linesOf = (tuples) => tuples.map((tuple) => `${tuple.join(" ")}\n`).join("");
/** The heights at which a listing changes its method, or what its primes rest on. */
const EDGES = [2n ** 32n, 2n ** 64n, 3317044064679887385961981n, 2n ** 128n];

property("the first lines are those of a plain listing, also across its edges", 40, (random) => ({
  start: random.pick(0n, random.bits(30), random.pick(...EDGES) - random.bits(11)),
  pattern: random.pick([0], [0], [0, 2], [0, 6]),
  modulus: random.pick(1n, 1n, 10n),
  share: random.int(1, 100),
  hasStop: random.pick(true, false),
}), async ({ start, pattern, modulus, share, hasStop }) => {
  const [stop, residue] = [start + 6000n, 1n % modulus];
  const all = tuplesBetween(start, stop, { patterns: [pattern], modulus, residue });
  const count = Math.ceil(all.length * share / (hasStop ? 70 : 100));
  if (count === 0) return;
  const options = `--pattern ${pattern} --mod ${modulus} --residue ${residue} --count ${count}`;
  const { code, out } = await run(`list ${start}${hasStop ? ` ${stop}` : ""} ${options}`);
  deepEqual([code, out], [0, linesOf(all.slice(0, count))]);
});

Deno.test("the first solutions of a form come from the start on, and end at a stop", async () => {
  equal(await succeeds("list 5 --count 4 --form 2^n-1"), "5\n7\n13\n17\n");
  equal(await succeeds("list 5 13 --count 4 --form 2^n-1 --values"), "31\n127\n8191\n");
});

Deno.test("a listing that can have only so many lines ends after them", async () => {
  deepEqual((await run("list --count 5 --pattern 0,2,4")).out, "3 5 7\n");
  deepEqual((await run("list --count 5 --form n^2-1")).out, "2\n");
  assertFailure(await run("list 2^64-10 --count 5 --format u64"), 1, /only 0 up to 2\^64-1/);
});

Deno.test("the first lines have no checkpoint and no shards", async () => {
  for (const rest of ["--shard 1/2", "--checkpoint never", "--form 2k+1 --shard 1/2"]) {
    assertFailure(await run(`list 100 --count 3 ${rest}`), 2, /--count cannot/);
  }
  assertFailure(await run("list --count 0"), 2, /--count/);
});

Deno.test("tuples and solutions without a stop go on until the reader leaves", async () => {
  for (const start of [0n, 2n ** 64n - 3000n, 2n ** 128n - 9000n]) {
    const expected = tuplesBetween(start, start + 30000n, { patterns: [[0, 2]] });
    deepEqual(primeTuples(start, undefined, { tuplet: 2 }).take(expected.length).toArray(), expected);
  }
  const found = [];
  for await (const k of formSolutions(["k*2^70+1"], 100)) if (found.push(k) === 5) break;
  const candidates = Array.from({ length: Number(found.at(-1)) - 99 }, (_, at) => BigInt(100 + at));
  deepEqual(found, candidates.filter((k) => isPrime(k * 2n ** 70n + 1n)));
});
