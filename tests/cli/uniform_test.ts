/** Options mean the same for every command. */

import { deepEqual, equal, match, ok } from "node:assert/strict";
import { loadCommands } from "../../cli/commands/commands.ts";
import { assertFailure, run, succeeds, temporaryFolder } from "../support/cli.ts";

/** For each command: a short job, and one that would run for hours. */
const JOBS = {
  candidates: ["0 -d 1e4 --form k*2^99+1 --depth 1e6 -q", "1e6 --form k*2^99+1 --depth 1e15"],
  count: ["1e6 -d 1e4", "1e22"],
  divisors: ["1e30+1", "10^150+7"],
  factor: ["--range 1e9 -d 3e3", "--range 1e15 -o FILE"],
  gaps: ["1e6 -d 1e4", "1e15 --histogram"],
  goldbach: ["1e6 -d 1e4 -q", "1e15"],
  isprime: ["2^2203-1", "2^999983-1"],
  list: ["1e6 -d 1e5 --tuplet 2", "1e15 --tuplet 6 -o FILE"],
  mertens: ["1e8", "1e17"],
  moebius: ["--range 1e9 -d 3e3", "--range 1e15 -o FILE"],
  next: ["1e60", "10^19000"],
  nth: ["1e8", "1e19"],
  prev: ["1e60", "10^19000"],
  prove: ["10^30+57", "10^2000+4561"],
  sigma: ["1e30+1", "--range 1e15 -o FILE"],
  sum: ["1e6 -d 1e4", "1e22 -q"],
  table: ["-l 10 -f 7 -n 30 -o -", "-l 20 -f 1e20 -n 300 -o FILE"],
  totient: ["--range 1e9 -d 3e3", "--range 1e15 -o FILE"],
};
/** These have no job that a checkpoint could name: they read a stream, or each of their draws starts afresh. */
const UNSAVED = ["random", "check", "merge"];

Deno.test("whatever takes an interval takes --dist, and whatever runs long takes --time-limit and --checkpoint", async () => {
  const commands = await loadCommands();
  deepEqual([...Object.keys(JOBS), ...UNSAVED, "completions"].sort(), Object.keys(commands).sort());
  for (const [name, { operands, options }] of Object.entries(commands)) {
    equal(options.includes("dist"), operands.includes("STOP"), name);
    equal(options.includes("time-limit"), name !== "completions", name);
    equal(options.includes("checkpoint"), name in JOBS, name);
  }
  using folder = temporaryFolder();
  for (const [name, [short, long]] of Object.entries(JOBS)) {
    const { bytes } = await run(`${name} ${short}`);
    ok(bytes.length > 0, name);
    for (const _again of [0, 1]) {
      deepEqual((await run(`${name} ${short} --checkpoint ${folder.file(name)}`)).bytes, bytes, name);
    }
    const { code, err } = await run(`${name} ${long.replace("FILE", folder.file("output"))} --time-limit 0.02 -t 1`);
    equal(code, 1, `${name}: ${err}`);
    match(err, /time limit/);
  }
  assertFailure(await run("random --bits 20000 --time-limit 0.02 -t 1"), 1, /time limit.*give more time\n/);
  ok(!folder.names().includes("output"));
});

Deno.test("a listing goes on from its checkpoint, however that was cut, and prints nothing until it is whole", async () => {
  using folder = temporaryFolder();
  const job = "list 3e6 --pattern 0,4", path = folder.file("state"), whole = await succeeds(job);
  let runs = 0, result;
  while ((result = await run(`${job} --checkpoint ${path} --time-limit 0.001`)).code === 1 && ++runs < 3) {
    equal(result.out, "");
  }
  equal(await succeeds(`${job} --checkpoint ${path}`), whole);
  const saved = Deno.readFileSync(path);
  for (const kept of [saved.length - 3, saved.length >> 1, saved.indexOf(10) + 1]) {
    Deno.writeFileSync(path, saved.subarray(0, kept));
    equal(await succeeds(`${job} --checkpoint ${path}`), whole);
  }
  Deno.writeFileSync(path, saved.with(-100, saved.at(-100) ^ 1));
  assertFailure(await run(`${job} --checkpoint ${path} -o ${folder.file("output")}`), 2, /damaged/);
  assertFailure(await run(`list 3e6 --checkpoint ${path}`), 2, /another job/);
});
