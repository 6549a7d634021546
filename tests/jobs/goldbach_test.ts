import { deepEqual, equal, match } from "node:assert/strict";
import { GOLDBACH, verifyTable } from "../../core/engines/jobs/goldbach.ts";
import { openBlock } from "../../core/foundation/sieve/block.ts";
import { SieveMachine } from "../../core/foundation/sieve/kernels.ts";
import { SEGMENT } from "../../core/foundation/sieve/layout.ts";
import { sieveTable } from "../../core/foundation/sieve/sieve_table.ts";
import { verifyGoldbach } from "../../core/mod.ts";
import { run, sabotaged, temporaryFolder } from "../support/cli.ts";
import { finish, randomSettings, sieved } from "../support/jobs.ts";
import { GOLDBACH_RECORDS, parseRecords } from "../support/published.ts";
import { property } from "../support/random.ts";
import { goldbachBetween } from "../support/reference.ts";

const RECORDS = parseRecords(GOLDBACH_RECORDS).map(([n, p]) => ({ n, p }));

property("records and the count of evens agree with a plain search", 60, (random) => {
  const high = random.int(0, 11) === 0,
    start = high ? random.sized(60, 127) : random.pick(random.sized(0, 13), random.sized(6, 39));
  return { start, stop: start + random.sized(0, high ? 11 : 16), settings: randomSettings(random) };
}, async ({ start, stop, settings }) => {
  deepEqual(
    await sieved({ command: "goldbach", start, stop }, settings),
    goldbachBetween(start, stop),
  );
});

Deno.test("the records up to 2e9 are the published ones", async () => {
  const records = RECORDS.filter(({ n }) => n < 2e9);
  deepEqual(await verifyGoldbach(0, 2e9), { checked: 999999999n, records, counterexample: null });
});

Deno.test("each higher published record ends its window, those beyond the kernel's primes too", async () => {
  for (const record of RECORDS.filter(({ n }) => n > 2e9)) {
    const { checked, records } = await verifyGoldbach(record.n - 100000n, record.n + 100000n);
    deepEqual([checked, records.at(-1)], [100001n, record]);
  }
});

Deno.test("a window across 2^64 agrees with a plain search", async () => {
  const [start, stop] = [2n ** 64n - 2001n, 2n ** 64n + 2001n];
  deepEqual(
    await sieved({ command: "goldbach", start, stop }, {}),
    goldbachBetween(start, stop),
  );
});

Deno.test("however few primes the kernel has, the exact search gives the same verdict", () => {
  const part = { start: 1000000n, stop: 1100000n };
  for (const reach of [3, 20, 200]) {
    const machine = new SieveMachine(), request = { ...GOLDBACH.requests()[0], memory: Infinity };
    const table = finish(sieveTable(machine, openBlock(request, part.start - BigInt(reach), part.stop), 1));
    const piece = verifyTable(machine, table, part, reach).find((step) => typeof step !== "number");
    deepEqual(GOLDBACH.decode(new Float64Array(piece.buffer), part), goldbachBetween(part.start, part.stop));
  }
});

Deno.test("a damaged sieve gives a counterexample and exit 3, in a shard and in its merge too", async () => {
  // Every segment comes out with no prime in it.
  const command = sabotaged(`
    const { Instance } = WebAssembly;
    WebAssembly.Instance = function (module, imports) {
      const exports = { ...new Instance(module, imports).exports };
      exports.applyMasks = (...args) => new Uint8Array(imports.env.memory.buffer).fill(255, ${SEGMENT}, ${SEGMENT} + args[4]);
      return { exports };
    };`);
  const whole = await run("goldbach 1000 --json --quiet", { command });
  equal(whole.code, 3);
  const { verified, checked, counterexample } = JSON.parse(whole.out);
  deepEqual([verified, checked], [false, "499"]);
  match(whole.err, new RegExp(`^circlesieve: counterexample: ${counterexample} is not a sum of two primes`));

  using folder = temporaryFolder();
  equal((await run(["goldbach", "1000", "--shard", "1/1", "-o", folder.file("shard")], { command })).code, 3);
  const merged = await run(["merge", "--json", folder.file("shard")]);
  deepEqual([merged.code, merged.out, merged.err], [3, whole.out, whole.err]);
});
