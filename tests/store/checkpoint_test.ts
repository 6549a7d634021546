import { deepEqual, equal, ok, rejects } from "node:assert/strict";
import { statOf } from "../../core/foundation/store/files.ts";
import { countPrimes } from "../../core/mod.ts";
import { assertFailure, ended, POSIX, run, sleep, spawn, temporaryFolder, until } from "../support/cli.ts";
import { property } from "../support/random.ts";

function nextOf(path) {
  return statOf(path) ? BigInt(JSON.parse(Deno.readTextFileSync(path)).next) : -1n;
}

// Each is about a second of work, in many parts.
for (const line of ["count 1e14 -d 4e9 --tuplet 2", "gaps 1e13 -d 2e9 --min 380 --json", "goldbach 1e12 -d 2e9"]) {
  let unbroken;
  property(`"${line}" prints the same after kills at random times, with any threads`, 1, (random) => ({
    kills: Array.from({ length: 3 }, () => ({ threads: random.int(1, 2), delay: random.int(0, 300) })),
    threads: random.int(1, 3),
  }), async ({ kills, threads }) => {
    using folder = temporaryFolder();
    const path = folder.file("state"),
      start = (t) => spawn(`${line} --checkpoint state -m 16M -t ${t}`, { cwd: folder.path });
    unbroken ??= await run(line);
    for (const [index, { threads, delay }] of kills.entries()) {
      const child = start(threads), result = ended(child);
      // The first kill may come before anything is saved. The second comes after some work is.
      if (index === 1) await until(() => nextOf(path) > BigInt(Number(line.split(" ")[1])));
      await Promise.race([
        sleep(delay).then(() => child.kill("SIGKILL")).catch(() => {}),
        result.then(() => sleep(delay)),
      ]);
      await result;
    }
    deepEqual(await ended(start(threads)), unbroken);
    deepEqual(await ended(start(1)), unbroken);
  });
}

Deno.test("a resumed job trusts its checkpoint, and an abort saves the last finished part", async () => {
  using folder = temporaryFolder();
  const checkpoint = folder.file("state"), controller = new AbortController(), seen = [];
  const options = { checkpoint, method: "sieve", threads: 1, memory: 2 ** 23 },
    [start, stop] = [10n ** 15n, 10n ** 15n + 10n ** 9n];
  const onProgress = (fraction) => fraction > 0.6 && controller.abort();
  await rejects(countPrimes(start, stop, { ...options, signal: controller.signal, onProgress }), {
    name: "AbortError",
  });
  const saved = Number(nextOf(checkpoint) - start) / 1e9;
  ok(saved > 0.3 && saved < 1, String(saved));
  equal(
    await countPrimes(start, stop, { checkpoint, method: "sieve", onProgress: (fraction) => seen.push(fraction) }),
    await countPrimes(start, stop),
  );
  ok(seen[0] >= saved - 1e-6 && seen.at(-1) === 1);
});

Deno.test("SIGINT and SIGTERM leave a whole checkpoint and nothing else", { ignore: !POSIX }, async () => {
  for (const signal of ["SIGINT", "SIGTERM"]) {
    using folder = temporaryFolder();
    const child = spawn("count 1e14 1e15 --method sieve -m 8M --checkpoint state -o out", { cwd: folder.path });
    await until(() => nextOf(folder.file("state")) > 10n ** 14n);
    child.kill(signal);
    deepEqual([(await ended(child)).code, folder.names()], [130, ["state"]]);
    ok(nextOf(folder.file("state")) > 10n ** 14n);
  }
});

Deno.test("a damaged, foreign or newer checkpoint is refused by name and left untouched", async () => {
  using folder = temporaryFolder();
  const options = { cwd: folder.path };
  await run("count 1000 --checkpoint state", options);
  const good = Deno.readTextFileSync(folder.file("state")), shard = (await run("count 1000 --shard 1/1")).out;
  const cases = [
    ["count 1000", "", /damaged/],
    ["count 1000", good.slice(0, -9), /damaged/],
    ["count 1000", good.replace('"168"', '"169"'), /checksum/],
    ["count 1000", good.replace('"version":1', '"version":9'), /newer format 9/],
    ["count 1000", shard, /not a circlesieve checkpoint/],
    ["count 1000", "null", /not a circlesieve checkpoint/],
    ["count 1001", good, /another job: "count 0 1000", not "count 0 1001"/],
    ["count 1000 --tuplet 2", good, /another job/],
    ["count 1000 --shard 1/2", good, /another job/],
    ["gaps 1000", good, /another job/],
  ];
  for (const [line, text, pattern] of cases) {
    Deno.writeTextFileSync(folder.file("state"), text);
    const result = await run(`${line} --checkpoint state`, options);
    assertFailure(result, 2, pattern);
    ok(result.err.includes("checkpoint state"));
    deepEqual([folder.names(), Deno.readTextFileSync(folder.file("state"))], [["state"], text]);
  }
});
