/** What the commands print. These also run on the packaged executable. */

import { Buffer } from "node:buffer";
import { deepEqual, equal, match, ok } from "node:assert/strict";
import { loadCommands } from "../../cli/commands/commands.ts";
import { PERMISSIONS } from "../../tools/deno.ts";
import { assertFailure, run, succeeds, temporaryFolder } from "../support/cli.ts";
import { asLines } from "../support/jobs.ts";
import { gapsBetween, primesBetween, tableBetween } from "../support/reference.ts";
import config from "../../deno.json" with { type: "json" };

Deno.test("each command prints its result and nothing else", async () => {
  const results = {
    "count 1e6": "78498\n",
    "count 1e9 --threads 3 --method sieve": "50847534\n",
    "count --dist 10": "4\n",
    "count 1e18 -d 1e7 -t 2 -m 16M -l 12": "241295\n",
    "count 100 --mod 4 --residue 3 --pattern 0,2": "4\n",
    "list 10 20": "11\n13\n17\n19\n",
    "list 24 28": "",
    "list 0 2^128-1e9 --pattern 0,2,4 --mod 2 --residue 0 -q": "",
    "list 20 --tuplet 3": "5 7 11\n7 11 13\n11 13 17\n13 17 19\n",
    "nth 1000": "7919\n",
    "nth 2 --after 7": "13\n",
    "nth 2 --before 7": "3\n",
    "next 2^64": "18446744073709551629\n",
    "prev 3": "2\n",
    "gaps 30": "2 1\n3 2\n7 4\n23 6\n",
    "gaps 100 --min 8": "89 8\n",
    "goldbach 30 -q": "4 2\n6 3\n12 5\n30 7\n",
    "-V": `circlesieve ${config.version}\n`,
  };
  for (const [line, out] of Object.entries(results)) {
    const result = await run(line);
    deepEqual([result.code, result.out, result.err.replace(/.*probable.*\n/, "")], [0, out, ""], line);
  }
});

Deno.test("list gives the same bytes on any number of threads, as text and as words", async () => {
  const primes = primesBetween(0n, 5000000n);
  for (const threads of [1, 2, 7]) equal(await succeeds(`list 5e6 -t ${threads}`), asLines(primes));
  deepEqual([...new BigUint64Array((await run("list 5e6 -t 3 --format u64")).bytes.buffer)], primes);
  // Only a longer listing repays a second thread.
  const [alone, threaded] = await Promise.all([1, 3].map((t) => run(`list 1e15 -d 3e8 -t ${t} --format u64`)));
  ok(alone.bytes.length > 6e7 && Buffer.from(alone.bytes.buffer).equals(threaded.bytes));
});

Deno.test("gaps prints the same whether it streams or not, across a carry into the sixteenth digit", async () => {
  for (const start of [0n, 10n ** 15n - 3000n, 10n ** 30n - 3000n]) {
    const line = `gaps ${start} -d 6000 --min 2 -t 2`, input = await succeeds(`${line} --shard 1/1`);
    equal(await succeeds(line), asLines(gapsBetween(start, start + 6000n, 2)));
    equal(await succeeds(`${line} --json`), await succeeds("merge --json", { input }));
  }
});

Deno.test("--json gives one object, or one a line, with large integers as strings", async () => {
  const interval = { start: "0", stop: "10" }, primality = "proven";
  const objects = {
    "count 10": [{ ...interval, count: "4", primality }],
    "list 5": [{ prime: "2" }, { prime: "3" }, { prime: "5" }],
    "list 20 40 --tuplet 2": [{ primes: ["29", "31"] }],
    "prev 2^64": [{ prime: "18446744073709551557", primality }],
    "gaps 10 --min 9": [{ ...interval, gaps: [], primality }],
    "gaps 10 --min 2": [{
      ...interval,
      gaps: [3, 5].map((p) => ({ prime: `${p}`, gap: 2, merit: +(2 / Math.log(p)).toFixed(13) })),
      primality,
    }],
    "goldbach 10": [{
      ...interval,
      verified: true,
      checked: "4",
      records: [{ n: "4", p: 2 }, { n: "6", p: 3 }],
      counterexample: null,
      primality,
    }],
  };
  for (const [line, expected] of Object.entries(objects)) {
    deepEqual((await succeeds(`${line} --json`)).trimEnd().split("\n").map((text) => JSON.parse(text)), expected);
  }
});

Deno.test("answers from the proven bound up say that they are probable primes, and no others do", async () => {
  for (const command of ["count", "list", "gaps", "goldbach", "next", "prev", "nth 3 --after"]) {
    for (const [height, probable] of [["1e24", false], ["1e25", true]]) {
      const { out, err } = await run(`${command} ${height}${/^[np]/.test(command) ? "" : " -d 500"} --json`);
      deepEqual(
        [/probable primes/.test(out), /probable primes/.test(err)],
        [probable, probable],
        `${command} ${height}`,
      );
    }
  }
});

Deno.test("the verdict and --time go to standard error", async () => {
  const { out, err } = await run("goldbach 5 11 --time");
  equal(out, "6 3\n");
  match(err, /^circlesieve: verified: checked 3 even numbers in \[5, 11\].*\ncirclesieve: took [\d.]+ s\n$/);
});

Deno.test("table writes the paper's file in the temporary folder, a named file, or standard output", async () => {
  using folder = temporaryFolder();
  const expected = tableBetween(487n << 11n, (490n << 11n) - 1n), env = { TMPDIR: folder.path, TMP: folder.path };
  const path = folder.file("circlesieve-l10-f487-n3.bits");
  equal(await succeeds("table -l 10 --midpoint 1e6 -n 3", { env }), `${path}\n`);
  deepEqual(Deno.readFileSync(path), expected);
  deepEqual((await run("table -l 10 -f 487 -n 3 -o - -t 2")).bytes, expected);
  const described = JSON.parse(await succeeds("table -l 4 --midpoint 5 -n 4 -o t --json", { cwd: folder.path }));
  deepEqual(described, { path: "t", l: 4, f: "0", n: "4", start: "1", stop: "127", bytes: "8", primality: "proven" });
  deepEqual(folder.names(), ["circlesieve-l10-f487-n3.bits", "t"]);
});

Deno.test("bad input is refused with exit 2 and one clear line, and an existing file is kept", async () => {
  using folder = temporaryFolder();
  Deno.writeTextFileSync(folder.file("kept"), "old");
  const refusals = {
    "": /command is missing/,
    "cuont 5": /unknown command "cuont": did you mean count\?/,
    "1e9": /did you mean "count 1e9"\?/,
    "frobnicate": /use one of count, sum, list/,
    "count 5 --thread 2": /did you mean --threads\?/,
    "count 5 --chekpoint c": /did you mean --checkpoint\?/,
    "count 5 -json": /did you mean --json\?/,
    "count": /argument is missing/,
    "count 1 2 3": /"3" is one too many/,
    "count 1 2 -d 3": /"2" is one too many/,
    "count -5": /"-5" is negative/,
    "count 100 10": /100 is above stop 10/,
    "count 2^65536-1 -d 1": /--dist "1" is too large/,
    "count 5 --nope": /unknown option "--nope"/,
    "count 5 --min 3": /count does not take --min/,
    "count 5 --json=1": /takes no value/,
    "count 5 --checkpoint --json": /--checkpoint needs a value/,
    "count 5 -t 0": /--threads "0" is too small.*1 to 4096/,
    "count 5 -l 31": /4 to 30/,
    "count 5 -m 1M": /least that works is 8M/,
    "count 5 --tuplet 13": /2 to 12/,
    "count 5 --tuplet 2 --pattern 0,2": /not both/,
    "count 5 --pattern 2,4": /must start with 0/,
    "count 5 --pattern 0,2,2": /ascend/,
    "count 5 --pattern 0,2e9": /0 to 1000000000/,
    [`count 5 --pattern ${Array.from({ length: 65 }, (_, i) => 2 * i)}`]: /1 to 64/,
    "list 5 --mod 4": /give both|add --/,
    "count 5 --mod 4 --residue 4": /0 to 3/,
    "count 5 --mod 2^64 --residue 1": /1 to 2\^64-1/,
    "count 5 --shard 3/2": /1 to 2/,
    "count 5 --shard 3": /not I\/N/,
    "count 5 --checkpoint ./kept": /must differ/,
    "list 2^64-9 2^64 --format u64": /does not fit/,
    "list 5 --format csv": /text or u64/,
    "table -l 4 -n 1": /-f or --midpoint is missing/,
    "table -l 4 -n 2 -f 2^123-1": /2\^128-1/,
    "nth 0": /too small/,
    "nth 1 --after 1 --before 9": /not both/,
    "completions csh": /bash, zsh, fish/,
  };
  for (const [line, pattern] of Object.entries(refusals)) {
    assertFailure(await run(`${line} -o kept`.trim(), { cwd: folder.path }), 2, pattern);
  }
  deepEqual([folder.names(), Deno.readTextFileSync(folder.file("kept"))], [["kept"], "old"]);
});

Deno.test("a prime that does not exist is exit 1", async () => {
  assertFailure(await run("prev 2"), 1, /no prime before 2/);
  assertFailure(await run("next 2^65536-1"), 1, /no prime after/);
});

Deno.test("each command's help names all its options, and has examples", async () => {
  const general = await succeeds("--help");
  for (const [name, { options }] of Object.entries(await loadCommands())) {
    const help = await succeeds([name, "--help"]);
    ok(general.includes(`\n  ${name} `) && help.includes(`Examples:\n  circlesieve ${name} `));
    for (const option of options) ok(help.includes(`--${option}`));
  }
});

Deno.test("the start task has the executable's permissions", () => {
  equal(config.tasks.start.replace(/^\w+=1 /, ""), `deno run ${PERMISSIONS.join(" ")} main.ts`);
});
