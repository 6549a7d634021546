/**
 * A new kind of query, written as docs/architecture.md says, gets all the ways of running without any code for them.
 */

import { deepEqual, equal, ok, rejects } from "node:assert/strict";
import { Inputs } from "../../cli/input/inputs.ts";
import { questionOptions, readQuestion } from "../../cli/input/questions.ts";
import { partsOf } from "../../core/engines/intervals/task.ts";
import { intervalCodec } from "../../core/engines/jobs/codecs.ts";
import { TimeLimitError } from "../../core/errors.ts";
import { min } from "../../core/foundation/arithmetic/integers.ts";
import { threadsFor } from "../../core/foundation/run/policy.ts";
import { withoutSieve } from "../../core/foundation/run/query_plan.ts";
import { runWork } from "../../core/foundation/run/run_work.ts";
import { serve } from "../../core/foundation/run/serve.ts";
import { pieceOf } from "../../core/foundation/run/work.ts";
import { big } from "../../core/foundation/store/codec.ts";
import { HOST } from "../../core/host/host.ts";
import { WORKERS } from "../../core/host/workers.ts";
import { mergeShards, runShard } from "../../core/mod.ts";
import { folding } from "../../core/surface/queries/fold.ts";
import { intervalUpTo } from "../../core/surface/queries/parameters.ts";
import { CODECS, DESCRIPTIONS } from "../../core/surface/queries/registry.ts";
import { temporaryFolder } from "../support/cli.ts";
import { EVERY_THREAD } from "../support/jobs.ts";
import { answer, planQuery } from "../support/queries.ts";

// What the query's own folder would hold: it sums the numbers of an interval.

const SUMS = {
  name: "sums",
  modules: [],
  open: () =>
    function* ({ start, stop }) {
      yield pieceOf([Number((start + stop) * (stop - start + 1n) / 2n)]);
    },
};

const SUM_FOLD = {
  open: (_query, slice) => ({ result: { sum: 0n }, rest: slice }),
  plan: () => withoutSieve("a formula"),
  run(_query, rest, options) {
    const units = [];
    for (let start = rest.start; start <= rest.stop; start += 100n) {
      units.push({ start, stop: min(rest.stop, start + 99n) });
    }
    const threads = threadsFor({ ns: 1e3 * units.length }, options);
    return runWork({ work: SUMS, setup: null, units, threads, ...partsOf(rest) }, options);
  },
  decode: ([sum]) => ({ sum: BigInt(sum) }),
  join: (_query, earlier, later) => ({ sum: earlier.sum + later.sum }),
};

// Its line in each registry. The workers here run on this thread, with the new work as their whole registry.

const ADDITION = {
  name: "addition",
  command: "add",
  parameters: intervalUpTo(10n ** 6n),
  read: ({ start, stop }) => ({ command: "addition", start, stop }),
  methods: () => [folding(() => SUM_FOLD)],
  primality: () => "proven",
  codec: intervalCodec({}, { sum: big }),
  mergedAs: () => "add",
  present: (_query, { sum }) => sum,
};
DESCRIPTIONS.push(ADDITION);
CODECS.addition = ADDITION.codec;
let served = 0;
WORKERS.startWorker = (receive) => {
  let send;
  HOST.joinParent = (listen) => (send = listen, (message) => (served += "finished" in message, receive(message)));
  serve({ sums: () => SUMS });
  return { send, stop() {} };
};

const QUERY = { command: "addition", start: 1n, stop: 1000n }, SUM = { sum: 500500n };

Deno.test("it has threads and progress", async () => {
  const fractions = [], report = ({ fraction }) => fractions.push(fraction);
  deepEqual(await answer(QUERY, { threads: 3, policy: EVERY_THREAD, report }), SUM);
  ok(served > 0 && new Set(fractions).size >= 10 && fractions.at(-1) === 1);
});

Deno.test("it has time limits and checkpoints", async () => {
  using folder = temporaryFolder();
  const checkpoint = folder.file("state");
  await rejects(answer(QUERY, { checkpoint, timeLimit: 0 }), TimeLimitError);
  equal((await planQuery(QUERY, { checkpoint })).details.done, "10.0%");
  deepEqual(await answer(QUERY, { checkpoint }), SUM);
});

Deno.test("it has shards, in the library too", async () => {
  const texts = await Promise.all(
    [3, 1, 2].map((index) => runShard({ command: "add", start: 1, stop: 1000 }, index, 3)),
  );
  deepEqual(await mergeShards(texts), { command: "add", result: SUM.sum });
  await rejects(runShard({ command: "add", start: 1, stop: 1e7 }, 1, 1), /stop must be from 0 to 1000000/);
});

Deno.test("a command line can ask it", () => {
  const inputs = new Inputs({ operands: ["1", "1e3"], options: new Map(), forms: [] }, () => {});
  deepEqual(questionOptions("add"), ["dist", "hex"]);
  deepEqual(readQuestion(inputs, "add"), { description: ADDITION, query: QUERY });
});
