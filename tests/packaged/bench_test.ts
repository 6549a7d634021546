/** The benchmark's own command line. No figure is judged here. */

import { doesNotMatch, equal, match } from "node:assert/strict";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../tools/deno.ts";
import { assertFailure, run, succeeds, temporaryFolder } from "../support/cli.ts";

const command = [Deno.execPath(), "run", "--allow-all", join(ROOT, "bench", "main.ts")];

Deno.test("the benchmark's help lists its suites with their durations, and the rows of each", async () => {
  const help = await succeeds("--help", { command });
  const suites = Array.from(help.matchAll(/^ {2}([a-z-]+) +[\d.]+ (?:s|min) +[\d.]+ (?:s|min) /gm), ([, name]) => name);
  equal(suites[0], "paper");
  const rows = (await succeeds([...suites, "--help", "--full"], { command })).split("\n\n");
  equal(rows.filter((text) => text.includes("\n  ")).length, suites.length);
  const refusals = {
    "--fast": /--help/,
    "papre": /paper, scaling/,
    "--row 1": /one suite/,
    "paper --row 3e9": /1e12; 2e12/,
  };
  for (const [line, advice] of Object.entries(refusals)) assertFailure(await run(line, { command }), 1, advice);
});

Deno.test("with no peer, one row still runs, says how to get one, and ends with a report", async () => {
  using folder = temporaryFolder();
  const linked = new Set();
  // This PATH has all the programs of the usual one but primesieve.
  for (const place of Deno.env.get("PATH").split(":").filter(existsSync)) {
    for (const { name } of Deno.readDirSync(place)) {
      if (name !== "primesieve" && !linked.has(name)) Deno.symlinkSync(join(place, name), folder.file(name));
      linked.add(name);
    }
  }
  const env = { PATH: folder.path, PRIMESIEVE: "" };
  const [table, report] = (await succeeds("paper --row 5e14", { command, env })).split(/-+ For a report.*/);
  match(table, /Not found: primesieve.*Debian/);
  doesNotMatch(table, /\| 1e1/);
  for (const text of [table, report]) {
    match(
      text,
      /\| 5e14 +\| +[\d.]+ \| +[\d.]+ \| +- \|.*1\.68 \| +2\.70 \|[^]*2011.*not measured here[^]*twice as many/,
    );
  }
  match(report, /Processor: .+\n- Cores: \d+.*\n.*\n- Runtime: Deno \d.*\n- Peers: none/);
});
