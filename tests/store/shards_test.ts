import { deepEqual, equal, rejects } from "node:assert/strict";
import zlib from "node:zlib";
import { crc32, joinCrcs } from "../../core/foundation/store/crc.ts";
import * as library from "../../core/mod.ts";
import { countPrimes, mergeShards, primeGaps, runShard, verifyGoldbach } from "../../core/mod.ts";
import { assertFailure, run, succeeds, temporaryFolder } from "../support/cli.ts";
import { property } from "../support/random.ts";

const WHOLE = { count: countPrimes, gaps: primeGaps, goldbach: verifyGoldbach };

function shardsOf(job, count) {
  return Promise.all(Array.from({ length: count }, (_, index) => runShard(job, index + 1, count)));
}

function utf16(text, littleEndian) {
  const view = new DataView(new ArrayBuffer(2 * text.length));
  for (let i = 0; i < text.length; i++) view.setUint16(2 * i, text.charCodeAt(i), littleEndian);
  return new Uint8Array(view.buffer);
}

property("shards merge to the whole job's result, in any order and however many", 60, (random) => {
  const start = random.pick(0n, random.sized(0, 8), random.sized(8, 70)), count = random.pick(1, 2, random.int(3, 40));
  const job = random.pick(
    { command: "count" },
    { command: "count", tuplet: random.int(2, 4) },
    { command: "count", pattern: [0, 300], modulus: 4, residue: 1 },
    { command: "count", pattern: [0, 2, 4] },
    { command: "gaps" },
    { command: "gaps", min: random.int(1, 40) },
    { command: "goldbach" },
  );
  const order = Array.from({ length: count }, () => random.int(0, 1000));
  return { job: { ...job, start, stop: start + random.sized(0, 15) }, order };
}, async ({ job, order }) => {
  const texts = (await shardsOf(job, order.length)).map((text, i) => [order[i], text]).sort().map(([, text]) => text);
  deepEqual(await mergeShards(texts), {
    command: job.command,
    result: await WHOLE[job.command](job.start, job.stop, job),
  });
});

/** Further jobs over an interval: the word of each one's merged result, and the call that gives it whole. */
const OTHER_JOBS = [
  [{ command: "list" }, "list", (...args) => [...library.primes(...args)]],
  [{ command: "list", tuplet: 3 }, "tuples", (a, b) => [...library.primeTuples(a, b, { tuplet: 3 })]],
  [{ command: "list", pattern: [0, 300] }, "tuples", (a, b) => [...library.primeTuples(a, b, { pattern: [0, 300] })]],
  [{ command: "sum", power: 2 }, "sum", (a, b) => library.sumPrimes(a, b, { power: 2 })],
  [{ command: "sum", of: "log" }, "sum", library.sumLogs],
  [{ command: "count", modulus: 12 }, "residues", (a, b) => library.countByResidue(a, b, 12)],
  [{ command: "count", step: 1000 }, "totals", (a, b) => Array.fromAsync(library.runningTotals(a, b, 1000))],
  [{ command: "gaps", histogram: true }, "histogram", library.gapHistogram],
];

property("shards of lists, sums and tables merge to the whole job's result", 24, (random) => {
  const start = random.pick(0n, random.sized(0, 8), random.sized(8, 70), 2n ** 128n - 5000n);
  return { start, stop: start + random.sized(0, 14), count: random.int(1, 9) };
}, async ({ start, stop, count }) => {
  for (const [job, command, whole] of OTHER_JOBS) {
    const texts = await shardsOf({ ...job, start, stop }, count);
    deepEqual(await mergeShards(texts.reverse()), { command, result: await whole(start, stop) });
  }
});

Deno.test("shards of Mertens's function, and of a verdict with witnesses, merge in the library", async () => {
  deepEqual(await mergeShards(await shardsOf({ command: "mertens", x: 1e9 }, 3)), {
    command: "mertens",
    result: -222n,
  });
  const job = { command: "goldbach", start: 1e12, stop: 1e12 + 1e5, records: false, witnesses: 4 };
  const { result } = await mergeShards(await shardsOf(job, 3));
  deepEqual([result.checked, result.witnesses.length], [50001n, 4]);
  for (const { n, p, q } of result.witnesses) {
    deepEqual([BigInt(p) + q, library.isPrime(p), library.isPrime(q)], [n, true, true]);
  }
});

Deno.test("merge prints exactly what the unsharded command prints", async () => {
  using folder = temporaryFolder();
  const files = [3, 1, 2].map((i) => folder.file(String(i)));
  const lines = ["count 1e6 --tuplet 3", "gaps 1e6 --min 70 --json", "goldbach 1e6", "gaps 1e30 -d 5000"];
  const listings = ["list 1e5 --tuplet 3", "list 1000 --mod 4 --residue 1", "list 1e50 -d 1e5 --pattern 0,6 --json"];
  for (const line of [...lines, ...listings]) {
    for (const i of [1, 2, 3]) await succeeds([...line.split(" "), "--shard", `${i}/3`, "-o", folder.file(String(i))]);
    deepEqual(await run(["merge", ...files]), await run(line));
    deepEqual(await run(["merge", ...files, "--json"]), await run(`${line} --json`));
  }
});

Deno.test("merge reads shards as users keep them", async () => {
  const texts = await shardsOf({ command: "count", start: 0, stop: 1000 }, 3),
    objects = texts.map((text) => JSON.parse(text));
  const reversed = (object) => Object.fromEntries(Object.entries(object).reverse());
  const windows = objects.map((object) =>
    `\ufeff${JSON.stringify(reversed(object), null, "\t")}\n`.replaceAll("\n", "\r\n")
  );
  const inputs = [
    texts.join(""),
    texts.map((text) => text.trim()).join(""),
    JSON.stringify(objects, null, 2),
    windows.join("\r\n"),
    utf16(windows.join(""), true),
    utf16(windows.join(""), false),
    new Blob([texts[0], utf16(windows[1], true), windows[2]]),
  ];
  for (const input of inputs) equal(await succeeds("merge -", { input }), "168\n");
  equal(await succeeds("merge", { input: inputs[0] }), "168\n");
});

Deno.test("missing, repeated, foreign and damaged shards are refused, and named", async () => {
  const job = { command: "count", start: 0, stop: 1000 }, texts = await shardsOf(job, 6);
  const replacing = (text) => texts.with(2, text);
  const cases = [
    [texts.slice(1), /shard 1\/6 is missing/],
    [[texts[0], texts[4]], /shards 2-4, 6 of 6 are missing/],
    [[await runShard(job, 1, 1e9)], /shards 2-1000000000 of/],
    [[...texts, texts[1]], /shard 2\/6 is repeated: in text 2 and in text 7/],
    [replacing(await runShard({ ...job, stop: 1001 }, 3, 6)), /text 3 belongs to another job: "count 0 1001"/],
    [replacing(await runShard(job, 1, 7)), /text 3 belongs to another job: "count 0 1000" in 7/],
    [replacing(texts[2].replace('"index":3', '"index":4')), /text 3 is damaged: its checksum/],
    [replacing(texts[2].replace('"version":1', '"version":9')), /text 3 has the newer format 9/],
    [replacing(texts[2].slice(0, 100)), /text 3 is damaged/],
    [replacing("\n"), /text 3 holds no shard/],
    [replacing("168\n"), /text 3 is not a shard: it reads "168"/],
    [[replacing("{}\n").join("")], /text 1, line 3, is not a circlesieve shard/],
    [[], /no shards/],
  ];
  for (const [given, pattern] of cases) await rejects(mergeShards(given), pattern);
  assertFailure(await run("merge -", { input: texts[0] }), 2, /shards 2-6 of 6/);
  assertFailure(await run("merge no-such-file"), 1, /cannot read no-such-file/);
});

property("no change to one character of a shard changes the answer", 200, (random) => ({
  at: random.int(0, 250),
  character: random.pick(...'0123456789{}[],:"-e '),
}), async ({ at, character }) => {
  const job = { command: "gaps", start: 0, stop: 100 }, text = await runShard(job, 1, 1);
  const outcome = await mergeShards([text.slice(0, at) + character + text.slice(at + 1)]).catch((error) => error);
  if (!(outcome instanceof RangeError)) deepEqual(outcome, await mergeShards([text]));
});

property("a CRC joins from those of its halves, and is zlib's", 30, (random) => ({
  bytes: Uint8Array.from({ length: random.int(0, 3000) }, () => random.int(0, 255)),
  cut: random.int(0, 3000),
}), ({ bytes, cut }) => {
  const [head, tail] = [bytes.subarray(0, cut), bytes.subarray(cut)];
  equal(joinCrcs(crc32(head), crc32(tail), tail.length) >>> 0, zlib.crc32(bytes));
});

Deno.test("long lists of gaps pass through a file, and the command and the library read each other's", async () => {
  using folder = temporaryFolder();
  const options = { cwd: folder.path },
    line = "gaps 6e6 --min 2",
    job = { command: "gaps", start: 0, stop: 6e6, min: 2 };
  const texts = await shardsOf(job, 2), whole = await succeeds(line);
  equal(await succeeds(`${line} --shard 1/2`), texts[0]);
  equal(
    await succeeds("merge", { input: JSON.stringify(texts.map((text) => JSON.parse(text)).reverse(), null, 1) }),
    whole,
  );
  equal(await succeeds(`${line} --checkpoint state`, options), whole);
  const gaps = await primeGaps(0, 6e6, { min: 2, checkpoint: folder.file("state") });
  equal(gaps.map(({ prime, gap }) => `${prime} ${gap}\n`).join(""), whole);
  deepEqual(folder.names(), ["state"]);
});
