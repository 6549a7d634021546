/** Files that released versions wrote must keep opening. Add samples for a new format, and never change these. */

import { deepEqual, equal } from "node:assert/strict";
import { join } from "node:path";
import { parseNumber } from "../../core/mod.ts";
import { ROOT } from "../../tools/deno.ts";
import { run, succeeds, temporaryFolder } from "../support/cli.ts";
import { hardNumber, lineFor, productOf } from "../support/composites.ts";
import { GAP_RECORDS, GOLDBACH_RECORDS, recordsUpTo } from "../support/published.ts";

const sample = (name) => join(ROOT, "tests", "samples", "v1", name);

const ANSWERS = {
  count: ["count 1e6 --tuplet 2", "8169"],
  gaps: ["gaps 1e6", recordsUpTo(GAP_RECORDS, 1e6)],
  goldbach: ["goldbach 1e6", recordsUpTo(GOLDBACH_RECORDS, 1e6)],
};

for (const [name, [line, answer]] of Object.entries(ANSWERS)) {
  Deno.test(`version 1 shards of ${name} merge, alone and with one made today`, async () => {
    equal(await succeeds(["merge", sample(`${name}.shards.json`)]), `${answer}\n`);
    const input = Deno.readTextFileSync(sample(`${name}.shards.json`)).replace(
      /.*\n/,
      await succeeds(`${line} --shard 1/3`),
    );
    equal(await succeeds("merge", { input }), `${answer}\n`);
  });

  Deno.test(`a version 1 checkpoint of ${name} resumes from its middle`, async () => {
    using folder = temporaryFolder();
    Deno.copyFileSync(sample(`${name}.checkpoint.json`), folder.file("state"));
    equal(await succeeds(`${line} --checkpoint state`, { cwd: folder.path }), `${answer}\n`);
  });
}

Deno.test("a table has the bytes that it always had", async () => {
  deepEqual((await run("table -l 8 -f 3 -n 2 -o -")).bytes, Deno.readFileSync(sample("circlesieve-l8-f3-n2.bits")));
});

Deno.test("a version 1 checkpoint that was saved before any sieving resumes", async () => {
  for (const [name, line] of [["count", "count 1e6 --tuplet 2"], ["gaps", "gaps 1e6"]]) {
    using folder = temporaryFolder();
    Deno.copyFileSync(sample(`${name}.fresh.checkpoint.json`), folder.file("state"));
    equal(await succeeds(`${line} --checkpoint state`, { cwd: folder.path }), `${ANSWERS[name][1]}\n`);
  }
});

Deno.test("version 2 shards of a combinatorial count merge", async () => {
  equal(await succeeds(["merge", join(ROOT, "tests", "samples", "v2", "count.shards.json")]), "33489857205\n");
});

Deno.test("a version 1 checkpoint resumes from the middle of a combinatorial count", async () => {
  using folder = temporaryFolder();
  Deno.copyFileSync(sample("count.partial.checkpoint.json"), folder.file("state"));
  equal(await succeeds("count 1e13 --checkpoint state", { cwd: folder.path }), "346065536839\n");
});

Deno.test("version 2 shards of factoring merge, and its checkpoint resumes from its middle", async () => {
  using folder = temporaryFolder();
  const samples = join(ROOT, "tests", "samples", "v2"), primes = [2n, 3n, 36413321723440003717n, 53119518060012560137n];
  const line = `${lineFor(primes)}\n`, before = Deno.readTextFileSync(join(samples, "factor.checkpoint.jsonl"));
  equal(await succeeds(["merge", join(samples, "factor.shards.json")]), line);
  Deno.writeTextFileSync(folder.file("state"), before);
  // As the only shard it sieves on, and keeps its relations when it ends.
  await succeeds(`factor ${productOf(primes)} --checkpoint state --shard 1/1`, { cwd: folder.path });
  const added = Deno.readTextFileSync(folder.file("state")).slice(before.length);
  deepEqual([added.includes('["sieve"'), /"family",(\d+)/.exec(added)[1]], [false, "4"]);
  Deno.writeTextFileSync(folder.file("state"), before);
  equal(await succeeds(`factor ${productOf(primes)} --checkpoint state`, { cwd: folder.path }), line);
});

const thirdSample = (name) => join(ROOT, "tests", "samples", "v3", name);

Deno.test("version 3 shards of long numbers merge, and their checkpoint resumes from its middle", async () => {
  equal(await succeeds(["merge", thirdSample("gaps.shards.json")]), await succeeds("gaps 1e60 -d 1e5"));
  using folder = temporaryFolder();
  Deno.copyFileSync(thirdSample("count.checkpoint.json"), folder.file("state"));
  // From Math::Prime::Util::GMP.
  equal(await succeeds("count 1e60 -d 1e7 --checkpoint state", { cwd: folder.path }), "72440\n");
});

Deno.test("a version 3 shard of curves merges without the others", async () => {
  const { code, out } = await run(["merge", thirdSample("curves.shard.json")]);
  deepEqual([code, out], [1, `${hardNumber(60)}: (${hardNumber(60)})\n`]);
});

Deno.test("a version 3 checkpoint of a proof resumes, and keeps its steps", async () => {
  using folder = temporaryFolder();
  Deno.copyFileSync(thirdSample("prove.checkpoint.json"), folder.file("state"));
  const { chain } = JSON.parse(Deno.readTextFileSync(folder.file("state")));
  const input = await succeeds("prove 10^100+267 --checkpoint state", { cwd: folder.path });
  deepEqual(chain.filter(({ t, s }) => !input.includes(`${t}, ${s}`)), []);
  equal(await succeeds("check", { input }), `${10n ** 100n + 267n}: prime\n`);
});

/** The command of each sample of version 4, and its answer if that is published. */
const FOURTH = {
  "form-count": ["count 3e5 --form k*2^300+1"],
  "form-list": ["list 3e4 --form k*2^700+1"],
  "form-nth": ["nth 20 --form k*2^1000+1"],
  candidates: ["candidates 1 1e4 --form k*2^1000+-1 --depth 3e8"],
  tally: ["count 1e9 --step 1e8 --mod 4"],
  sum: ["sum 1e13", "1699246443377779418889494\n"],
  class: ["count 1e13 --mod 4 --residue 1", "173032709183\n"],
  histogram: ["gaps 1e9 --histogram"],
  mertens: ["mertens 1e12", "62366\n"],
  list: ["list 1e6 --tuplet 4"],
};

for (const [name, [line, published]] of Object.entries(FOURTH)) {
  Deno.test(`the version 4 checkpoint of ${name} resumes, and any shards merge`, async () => {
    using folder = temporaryFolder();
    const sample = (ending) => join(ROOT, "tests", "samples", "v4", `${name}.${ending}`);
    const answer = published ?? await succeeds(line);
    Deno.copyFileSync(sample(name === "list" ? "checkpoint.txt" : "checkpoint.json"), folder.file("state"));
    equal(await succeeds([...line.split(" "), "--checkpoint", folder.file("state")]), answer);
    if (name !== "list" && name !== "form-nth") equal(await succeeds(["merge", sample("shards.json")]), answer);
  });
}

Deno.test("the version 5 checkpoint of a Goldbach verdict resumes with its witnesses, and the shards merge", async () => {
  using folder = temporaryFolder();
  const sample = (ending) => join(ROOT, "tests", "samples", "v5", `goldbach-verdict.${ending}`);
  const [[n, p]] = JSON.parse(Deno.readTextFileSync(sample("checkpoint.json"))).result.witnesses;
  Deno.copyFileSync(sample("checkpoint.json"), folder.file("state"));
  const line = "goldbach 1e18 -d 1e10 --no-records --witnesses 9 --json -q";
  const resumed = JSON.parse(await succeeds(`${line} --checkpoint state`, { cwd: folder.path }));
  const merged = JSON.parse(await succeeds(["merge", "-q", "--json", sample("shards.json")]));
  deepEqual([resumed.witnesses[0].n, resumed.witnesses[0].p], [n, p]);
  for (const { checked, witnesses } of [resumed, merged]) deepEqual([checked, witnesses.length], ["5000000001", 9]);
});

Deno.test("the version 5 shards of a listing merge, and the checkpoint of one resumes", async () => {
  using folder = temporaryFolder();
  const sample = (ending) => join(ROOT, "tests", "samples", "v5", `tuples.${ending}`);
  const line = "list 1e12 -d 1e9 --tuplet 6";
  equal(await succeeds(["merge", sample("shards.json")]), await succeeds(line));
  Deno.copyFileSync(sample("checkpoint.json"), folder.file("state"));
  const resumed = await succeeds([...line.split(" "), "--shard", "1/2", "--checkpoint", folder.file("state")]);
  equal(resumed.trim(), Deno.readTextFileSync(sample("shards.json")).split("\n")[0]);
});

Deno.test("version 4 checkpoints of a long factor's test, and the version 5 one of a proof, resume", async () => {
  using folder = temporaryFolder();
  const factorialPrime = parseNumber("1963!-1");
  const lines = {
    "v4/tested-factor.checkpoint.txt": ["factor 2^19937-1", `${2n ** 19937n - 1n}: ${2n ** 19937n - 1n}\n`],
    "v4/tested-factorial.checkpoint.txt": ["factor 1963!-1", `${factorialPrime}: ${factorialPrime}\n`],
    "v5/isprime.checkpoint.json": ["isprime --prove 1963!-1", `${factorialPrime}: prime\n`],
  };
  for (const [name, [line, answer]] of Object.entries(lines)) {
    Deno.copyFileSync(join(ROOT, "tests", "samples", name), folder.file("state"));
    equal(await succeeds([...line.split(" "), "--checkpoint", folder.file("state")]), answer);
  }
});
