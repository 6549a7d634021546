import { deepEqual } from "node:assert/strict";
import { primeGaps } from "../../core/mod.ts";
import { randomSettings, sieved } from "../support/jobs.ts";
import { GAP_RECORDS, parseRecords } from "../support/published.ts";
import { property } from "../support/random.ts";
import { gapsBetween } from "../support/reference.ts";

const RECORDS = parseRecords(GAP_RECORDS);
const gaps = async (...args) => (await primeGaps(...args)).map(({ prime, gap }) => [prime, gap]);

property("gaps agree with a plain sieve", 100, (random) => {
  const high = random.int(0, 9) === 0,
    start = high ? random.sized(60, 127) : random.pick(random.sized(0, 6), random.sized(6, 39));
  const min = random.pick(null, null, BigInt(random.int(1, 8)), BigInt(random.int(8, 150)));
  return { start, stop: start + random.sized(0, high ? 12 : 20), min, settings: randomSettings(random) };
}, async ({ start, stop, min, settings }) => {
  deepEqual(
    (await sieved({ command: "gaps", start, stop, min }, settings)).gaps,
    gapsBetween(start, stop, min),
  );
});

Deno.test("more gaps than one piece holds come whole and in order", async () => {
  deepEqual(await gaps(0, 4e6, { min: 1, threads: 2 }), gapsBetween(0n, 4000000n, 1));
});

Deno.test("the maximal gaps up to 2e9 are the published ones", async () => {
  deepEqual(await gaps(0, 2e9), RECORDS.filter(([prime]) => prime < 2e9));
});

Deno.test("each higher published gap is the largest in its window, and needs both its ends there", async () => {
  for (const [prime, gap] of RECORDS.filter(([prime]) => prime > 2e9)) {
    const end = prime + BigInt(gap);
    deepEqual((await gaps(prime - 200000n, prime + 200000n)).at(-1), [prime, gap]);
    deepEqual(await gaps(prime - 200000n, prime + 200000n, { min: gap }), [[prime, gap]]);
    deepEqual([await gaps(prime, end), await gaps(prime + 1n, end), await gaps(prime, end - 1n)], [
      [[prime, gap]],
      [],
      [],
    ]);
  }
});

Deno.test("a gap is found across threads that see no prime at all", async () => {
  deepEqual(await gaps(1425172824437699411n, 1425172824437699411n + 1476n, { threads: 5 }), [[
    1425172824437699411n,
    1476,
  ]]);
});
