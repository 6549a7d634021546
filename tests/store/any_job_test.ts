/** Any job on a short interval, where shards may be empty and the first few numbers are most of the work. */

import { deepEqual } from "node:assert/strict";
import { run, succeeds, temporaryFolder } from "../support/cli.ts";
import { property } from "../support/random.ts";

function drawJob(random) {
  const start = random.pick(0, 0, random.int(0, 40), random.int(0, 1e6));
  const length = random.pick(random.int(0, 5), random.int(0, 100), random.int(0, 1e5));
  const interval = `${start} ${start + length}`;
  const maybe = (text) => random.pick("", ` ${text}`);
  const step = maybe(`--step ${Math.ceil((length + 1) / random.int(1, 9))}`);
  const oneClass = maybe(`--mod ${random.pick(2, 4, 6, 30)} --residue ${random.int(0, 1)}`);
  const route = random.pick("", " --tuplet 2", " --method combinatorial");
  const forms = random.pick("k --form 2k+1", "n^2+1", "k*2^70+-1", "6k+3");
  const job = random.pick(
    `count ${interval} --mod ${random.int(1, 40)}${step}${route}`,
    `count ${interval}${oneClass}${step}${route}`,
    `sum ${interval}${step}${route}`,
    `sum ${interval}${oneClass}${step}${maybe(random.pick("--power 2", "--of log", "--of reciprocal"))}`,
    `mertens ${length}${step}${maybe(`--method ${random.pick("sieve", "combinatorial")}`)}`,
    `gaps ${interval} --histogram`,
    `${random.pick("count", "list")} ${interval} --form ${forms}${oneClass}`,
    `candidates ${interval} --form ${forms}${oneClass} --depth ${random.pick(2, 100, 1e5)}`,
  );
  return { job: job + maybe("--json"), shards: random.int(1, 4) };
}

property("its shards, and its shortest slices, print what the whole job does", 60, drawJob, async ({ job, shards }) => {
  using folder = temporaryFolder();
  const whole = await succeeds(job), parts = [];
  for (let i = shards; i > 0; i--) parts.push(await succeeds(`${job} --shard ${i}/${shards}`));
  deepEqual(await succeeds("merge", { input: parts.join("") }), whole);
  const sliced = `${job} --checkpoint ${folder.file("state")} --time-limit 0.000001`;
  let last;
  do last = await run(sliced); while (last.code === 1 && last.err.includes("progress is saved"));
  deepEqual([last.out, await succeeds(sliced)], [whole, whole]);
});
