/** Runs that are stopped again and again, and what the user is told of them. */

import { deepEqual, equal, match, ok, rejects } from "node:assert/strict";
import { countPrimes, factorize, primeGaps, verifyGoldbach } from "../../core/mod.ts";
import { statOf } from "../../core/store/files.ts";
import { ended, POSIX, run, spawn, succeeds, temporaryFolder, until } from "../support/cli.ts";
import { hardNumber, lineFor, productOf, semiprime } from "../support/composites.ts";
import { Random } from "../support/random.ts";

const explained = async (line) => JSON.parse(await succeeds(`${line} --explain --json`));

Deno.test("every slice of a factorisation gains, however short its time limit, and so the slices end", async () => {
  using folder = temporaryFolder();
  const primes = semiprime(new Random(3), 36), path = folder.file("state");
  const line = `factor ${productOf(primes)} --checkpoint ${path}`;
  for (let size = 0, slices = 0;; slices++) {
    const { code, out, err } = await run(`${line} --time-limit 0.001`);
    if (code === 0) {
      deepEqual([out, slices > 0], [`${lineFor(primes)}\n`, true]);
      break;
    }
    match(err, /time limit of 0.001 s ran out, with a composite of 3\d digits left: progress is saved in .*state/);
    ok(Deno.statSync(path).size > size);
    size = Deno.statSync(path).size;
  }
});

Deno.test("a curve that outlasts the time limit is finished and noted", async () => {
  using folder = temporaryFolder();
  const line = `factor ${hardNumber(61)} --checkpoint ${folder.file("state")}`;
  let before = 0;
  for (let slice = 0; slice < 3; slice++) {
    equal((await run(`${line} --time-limit 0.001`)).code, 1);
    const { "curves done": curves } = await explained(line);
    ok(curves > before);
    before = curves;
  }
});

Deno.test("a resumed job over an interval saves something within its first few reports of progress", async () => {
  using folder = temporaryFolder();
  for (const [index, job] of [countPrimes, primeGaps, verifyGoldbach].entries()) {
    const checkpoint = folder.file(`${index}`), nexts = [];
    for (let slice = 0; slice < 3; slice++) {
      const controller = new AbortController();
      const options = { checkpoint, method: "sieve", signal: controller.signal };
      // A part of the usual length would report its progress long before its end.
      let reports = 0;
      await rejects(
        job(10n ** 15n, 10n ** 16n, { ...options, threads: 1, onProgress: () => ++reports > 8 && controller.abort() }),
      );
      nexts.push(BigInt(JSON.parse(Deno.readTextFileSync(checkpoint)).next));
    }
    ok(nexts[0] < nexts[1] && nexts[1] < nexts[2], String(nexts));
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
