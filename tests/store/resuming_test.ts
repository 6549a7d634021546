/** Runs that are stopped again and again, and what the user is told of them. */

import { deepEqual, equal, match, ok } from "node:assert/strict";
import { statOf } from "../../core/foundation/store/files.ts";
import { factorize } from "../../core/mod.ts";
import { ended, POSIX, run, spawn, succeeds, temporaryFolder, until } from "../support/cli.ts";
import { hardNumber, productOf, semiprime } from "../support/composites.ts";
import { Random } from "../support/random.ts";

const explained = async (line) => JSON.parse(await succeeds(`${line} --explain --json`));

Deno.test("a run that its time limit stops says where its progress is, or how to keep it", async () => {
  using folder = temporaryFolder();
  for (const job of [`factor ${hardNumber(61)}`, "prove 10^300+331", "count 1e17", "gaps 1e13"]) {
    const line = `${job} -t 1 --time-limit 0.001`, path = folder.file(job.slice(0, 4));
    const [alone, saved] = [await run(line), await run(`${line} --checkpoint ${path}`)];
    deepEqual([alone.code, saved.code], [1, 1]);
    match(alone.err, /time limit of 0.001 s ran out.*: give more time, or a --checkpoint/);
    ok(saved.err.includes(`: progress is saved in ${path}. Run the same command again`), saved.err);
  }
});

Deno.test(
  "Ctrl-C says that the checkpoint is saved, and --explain plans only what is left",
  { ignore: !POSIX },
  async () => {
    using folder = temporaryFolder();
    const jobs = [`factor ${productOf(semiprime(new Random(2), 66))}`, "count 1e17", "goldbach 3e10"];
    for (const [index, job] of jobs.entries()) {
      const path = folder.file(`${index}`), line = `${job} -t 1 --checkpoint ${path}`;
      const fresh = await explained(line), child = spawn(line);
      await until(() =>
        statOf(path) && /"family",20|"ac":\{"from":0,"to":[1-9]|"next":"\d{9}/.test(Deno.readTextFileSync(path))
      );
      child.kill("SIGINT");
      const { code, err } = await ended(child);
      equal(code, 130);
      ok(err.endsWith(`progress is saved in ${path}. Run the same command again to go on\n`), err);
      const saved = Deno.readTextFileSync(path), left = await explained(line);
      ok(fresh.done === undefined && parseFloat(left.done) >= 0 && left.seconds < fresh.seconds, JSON.stringify(left));
      equal(Deno.readTextFileSync(path), saved);
    }
  },
);

Deno.test("a finished checkpoint of factoring keeps only the primes", async () => {
  using folder = temporaryFolder();
  const primes = [3n, 3n, ...semiprime(new Random(4), 44)], checkpoint = folder.file("state");
  const factors = await factorize(productOf(primes), { checkpoint });
  equal(Deno.readTextFileSync(checkpoint).split("\n").length, 5);
  equal((await explained(`factor ${productOf(primes)} --checkpoint ${checkpoint}`)).composite, "none left");
  deepEqual([await factorize(productOf(primes), { checkpoint }), folder.names()], [factors, ["state"]]);
});

Deno.test("--explain says that a prime needs only a test", async () => {
  const { method, bytes } = await explained("factor 2^521-1");
  ok(method === "a primality test" && bytes > 0);
});
