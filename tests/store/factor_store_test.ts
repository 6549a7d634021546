/** Checkpoints and shards of factoring. */

import { deepEqual, equal, match, ok, rejects } from "node:assert/strict";
import { FACTOR_CODEC } from "../../core/engines/factoring/stored/codec.ts";
import { writeWhole } from "../../core/foundation/store/atomic_file.ts";
import { parseJson, writeDocument } from "../../core/foundation/store/document.ts";
import { factorize, mergeShards, runShard } from "../../core/mod.ts";
import { assertFailure, ended, POSIX, run, spawn, succeeds, temporaryFolder, until } from "../support/cli.ts";
import { ascending, hardNumber, lineFor, primeFrom, productOf, semiprime } from "../support/composites.ts";
import { longTest, Random } from "../support/random.ts";

const PRIMES = ascending([3n, 3n, 100000007n, ...semiprime(new Random(1), 44)]), N = productOf(PRIMES);
const LINE = `${lineFor(PRIMES)}\n`;

const recordsIn = (path) => Deno.readTextFileSync(path).trimEnd().split("\n").map((line) => JSON.parse(line));
const isRelation = (record) => /^\d/.test(record[0]);
const familiesIn = (path) => recordsIn(path).filter((record) => record[0] === "family").map(([, next]) => next);

/** The lines of a checkpoint of N that was stopped halfway. */
async function halfway(path) {
  // A shard keeps its relations when it is done, and the only shard has the header of the whole job.
  await runShard({ command: "factor", n: N }, 1, 1, { checkpoint: path });
  const lines = Deno.readTextFileSync(path).split("\n");
  return lines.slice(0, lines.findIndex((line, i) => i > lines.length / 2 && line.startsWith('["family"')) + 3);
}

Deno.test(
  "a checkpoint outlives kill -9, is only appended to until it is done, and then answers at once",
  { ignore: !POSIX },
  async () => {
    using folder = temporaryFolder();
    const primes = semiprime(new Random(2), 62), path = folder.file("state");
    const args = `factor ${productOf(primes)} --checkpoint ${path}`, child = spawn(`${args} -t 1`);
    await until(() => folder.names().includes("state") && Deno.statSync(path).size > 2e5);
    child.kill("SIGKILL");
    equal((await ended(child)).out, "");
    const before = Deno.readTextFileSync(path).replace(/[^\n]*$/, "");
    await succeeds(`${args} -t 2 -m 32M --shard 1/1`);
    const families = familiesIn(path);
    ok(Deno.readTextFileSync(path).startsWith(before));
    deepEqual(families, families.map((_, i) => i + 1));
    equal(await succeeds(args), `${lineFor(primes)}\n`);
    const after = Deno.readTextFileSync(path);
    equal(await succeeds(args), `${lineFor(primes)}\n`);
    deepEqual([Deno.readTextFileSync(path) === after, folder.names()], [true, ["state"]]);
  },
);

Deno.test("a torn last record is dropped, and what an editor does is harmless", async () => {
  using folder = temporaryFolder();
  const path = folder.file("state"), lines = await halfway(path), text = lines.join("\n");
  const edits = [
    text,
    text.slice(0, -1),
    `${text.slice(0, -9)}\n`,
    `${text}\n\0\0\0`,
    `\ufeff${lines.join("\r\n")}\r\n\r\n`,
    lines[0],
  ];
  for (const edit of edits) {
    Deno.writeTextFileSync(path, edit);
    await runShard({ command: "factor", n: N }, 1, 1, { checkpoint: path });
    const after = Deno.readTextFileSync(path).replace(/[\r\0\ufeff]/g, "").split("\n").filter(Boolean);
    const families = after.map((line) => JSON.parse(line)).filter((record) => record[0] === "family");
    deepEqual(families.map(([, next]) => next), families.map((_, i) => i + 1));
    equal((await factorize(N, { checkpoint: path })).at(-1).prime, PRIMES.at(-1));
  }
});

Deno.test("a false or broken record, or another job's file, is refused and left alone", async () => {
  using folder = temporaryFolder();
  const path = folder.file("state"), lines = await halfway(path), at = lines.length - 20;
  const damages = [
    lines.at(-1).replace(",2,", ",3,"),
    lines.at(-1).slice(0, 30),
    '["divisor","7"]',
    '["family",-1]',
    "[]",
  ];
  for (const damage of damages) {
    const text = lines.with(at, damage).join("\n");
    Deno.writeTextFileSync(path, text);
    await rejects(factorize(N, { checkpoint: path }), new RegExp(`damaged: line ${at + 1} `));
    equal(Deno.readTextFileSync(path), text);
  }
  assertFailure(await run(`factor ${N + 2n} --checkpoint ${path}`), 2, /another job: "factor/);
  assertFailure(await run(`count 100 --checkpoint ${path}`), 2, /another job: "factor/);
  await succeeds(`count 100 --checkpoint ${folder.file("count")}`);
  assertFailure(await run(`factor 6 --checkpoint ${folder.file("count")}`), 2, /another job: "count/);
});

Deno.test("shards sieve their own polynomials, and merge in any order and form", async () => {
  using folder = temporaryFolder();
  const texts = await Promise.all(
    [2, 3, 1].map((i) => succeeds(`factor ${N} --shard ${i}/3 --checkpoint ${folder.file(`${i}`)}`)),
  );
  const shards = texts.map((text) => JSON.parse(text)),
    ys = shards.flatMap(({ result }) => result.relations.map(([y]) => y));
  ok(ys.length > 1000 && new Set(ys).size > 0.9 * ys.length);
  deepEqual(shards[0].result.relations, recordsIn(folder.file("2")).filter(isRelation));
  ok(familiesIn(folder.file("2")).every((next) => next % 3 === 1));
  equal(await succeeds(`factor ${N} --shard 2/3 --checkpoint ${folder.file("2")}`), texts[0]);

  equal(await succeeds("merge", { input: texts.join("") }), LINE);
  equal(
    await succeeds("merge --exponents", { input: JSON.stringify(shards, null, 1) }),
    LINE.replace(" 3 3 ", " 3^2 "),
  );
  assertFailure(await run("merge", { input: texts[0] + texts[1] }), 2, /shard 1\/3 is missing/);
  assertFailure(await run("merge", { input: texts.join("").replace(",2,2,", ",2,3,") }), 2, /checksum/);
  equal(await runShard({ command: "factor", n: N }, 2, 3), texts[0]);
  deepEqual(await mergeShards(texts, { threads: 1 }), { command: "factor", result: await factorize(N) });
});

Deno.test("merge sieves what is missing, and checks every relation that it is given", async () => {
  const { job, shard, result } = parseJson(await succeeds(`factor ${N} --shard 1/1`));
  const having = (relations) =>
    [...writeDocument("shard", FACTOR_CODEC, { job, shard, result: { ...result, relations } })][0];
  equal(await succeeds("merge", { input: having(result.relations.slice(0, 50)) }), LINE);
  const input = having(result.relations.with(7, [...result.relations[7], 2]));
  assertFailure(await run("merge", { input }), 2, /relation 8 does not hold/);
});

Deno.test("a number that needs no sieve is sharded too", async () => {
  const texts = await Promise.all([1, 2].map((i) => succeeds(`factor 3000 --shard ${i}/2 --exponents`)));
  equal(await succeeds("merge", { input: texts.join("") }), "3000: 2^3 3 5^3\n");
});

Deno.test("beyond the sieve each shard has its own curves, and one that finds a factor is enough", async () => {
  using folder = temporaryFolder();
  const p = primeFrom(10n ** 17n + 123456789n), q = primeFrom(7n ** 140n), n = p * q;
  // The checkpoints let the shards start where the curves that they share end.
  const shardFrom = (n, index, ...more) => {
    const path = folder.file(`${index}-${n % 1000n}`);
    const header = writeDocument("checkpoint", FACTOR_CODEC, {
      job: { command: "factor", n },
      shard: { index, count: 3 },
    });
    writeWhole(path, [...header, `["attempts","${n}",600]\n`]);
    return run(["factor", `${n}`, "--shard", `${index}/3`, "--checkpoint", path, "-q", "-t", "1", ...more]);
  };
  const lucky = await shardFrom(n, 2);
  deepEqual([lucky.code, JSON.parse(lucky.out).version], [0, 3]);
  equal(await succeeds("merge", { input: lucky.out }), `${lineFor([p, q])}\n`);

  // With the least time, each shard makes one attempt: the first of its own from place 600 on.
  const hard = hardNumber(61);
  const shards = await Promise.all([1, 2, 3].map((index) => shardFrom(hard, index, "--time-limit", "0.000001")));
  deepEqual(shards.map(({ code }) => code), [1, 1, 1]);
  deepEqual(shards.map(({ out }) => JSON.parse(out).result.attempts % 6), [2, 4, 0]);
  const merged = await run("merge", { input: shards.map(({ out }) => out).join("") });
  deepEqual([merged.code, merged.out], [1, `${hard}: (${hard})\n`]);
  match(merged.err, /ruled out factors of up to 19 digits/);
});

longTest("merge ends on shards that were stopped among the curves that they share, even on one alone", async () => {
  const hard = hardNumber(61), { out } = await run(`factor ${hard} --shard 2/3 --time-limit 0.000001`);
  const [merged] = await Promise.all([
    run("merge", { input: out }),
    rejects(mergeShards([out]), { name: "RangeError", message: /leave a composite of 122 digits/ }),
  ]);
  deepEqual([merged.code, merged.out], [1, `${hard}: (${hard})\n`]);
});
