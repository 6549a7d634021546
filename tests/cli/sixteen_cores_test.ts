/** The default plans of a machine with 16 cores, on real threads. `deno task test:cores` runs these. */

import { deepEqual, equal } from "node:assert/strict";
import { createHash } from "node:crypto";
import { ARRANGEMENTS } from "../../core/engines/intervals/run_job.ts";
import { primes } from "../../core/mod.ts";
import { HAS_SIXTEEN_CORES, runInProcess, shell, succeeds } from "../support/cli.ts";
import { watchArrangements } from "../support/every_kind.ts";

const test = HAS_SIXTEEN_CORES ? Deno.test : Deno.test.ignore;

test("a long job takes all 16 cores, in this process and in one of its own", async () => {
  for (const options of [{}, { env: {} }]) {
    equal(JSON.parse(await succeeds("gaps 1e13 --explain --json", options)).threads, 16);
  }
});

test("the default plans give the bytes of one thread, and between them have every arrangement", async () => {
  const reached = new Set();
  using _ = watchArrangements(reached);
  const lines = [
    "count 4e9 --method sieve",
    "count 1e18 -d 3e8",
    // With memory for only two threads, each marks a table of its own.
    "count 1e18 -d 1e8 -m 24M",
    "list 1e12 -d 1e9 --format u64",
    "list 1e18 -d 3e8 --format u64",
    "list 4e9 --tuplet 4",
    "table -l 22 --midpoint 1e15 -n 128 -o -",
    "gaps 1e15 -d 1e9",
    "goldbach 4e18 -d 3e8",
    "count 1e14",
    "factor --range 1e12 -d 3e6",
    "list 1e50 -d 1e6",
    "candidates 1e6 --form k*2^9999±1 --depth 3e8",
  ];
  for (const line of lines) {
    const hashes = [];
    for (const threads of ["", " -t 1"]) {
      const { code, bytes, err } = await runInProcess(line + threads);
      equal(code, 0, err);
      hashes.push(createHash("sha1").update(bytes).digest("hex"));
    }
    equal(hashes[0], hashes[1], line);
  }
  deepEqual(Object.keys(ARRANGEMENTS).filter((name) => !reached.has(name)), []);
});

test("a listing that starts with short parts goes on for as long as it is read", async () => {
  equal((await shell('"$@" list 2e11 | head -n 50847534 | tail -n 1')).out, "999999937\n");
  let count = 0;
  for await (const _prime of primes(0, 2e8, { threads: 8 })) count++;
  equal(count, 11078937);
});
