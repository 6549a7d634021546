/** `deno task bench`: runs the suites that are asked for, and ends with a report. Run it with nothing else running. */

import { dirname, join } from "node:path";
import { parseArgs } from "node:util";
import { describeDuration } from "../cli/output/durations.ts";
import { writeWhole } from "../core/foundation/store/atomic_file.ts";
import { ROOT, runTool } from "../tools/deno.ts";
import { known } from "./answers.ts";
import { drawChart } from "./chart.ts";
import { buildExecutable, executable } from "./executable.ts";
import { takeAdvice } from "./peers.ts";
import { time } from "./process.ts";
import { engineCount, ourCount } from "./programs.ts";
import { printReport } from "./report.ts";
import { MANUAL, SUITES } from "./suites/suites.ts";

const OPTIONS = {
  full: { type: "boolean" },
  manual: { type: "boolean" },
  row: { type: "string" },
  chart: { type: "string" },
  help: { type: "boolean", short: "h" },
} as const;

function help(): string {
  const line = (name: string, [quick, full]: string[], title: string): string =>
    `  ${name.padEnd(13)}${quick.padStart(7)}${full.padStart(8)}  ${title}`;
  const suites = Object.entries(SUITES);
  const total = [0, 1].map((i) => suites.reduce((sum, [, { seconds }]) => sum + seconds[i], 0));
  return `Times circlesieve beside the native programs that are installed, and checks every answer.

Usage: deno task bench [SUITE...] [OPTIONS]

Options:
      --full        the long rows too, and several rounds of each
      --manual      the rows of docs/performance.md, in about ${describeDuration(MANUAL.seconds)}
      --row TEXT    only the row of one SUITE that has this name, or else those whose names hold it
      --chart FILE  write the paper's chart there, and the others beside it (default: dist/chart.svg)
  -h, --help        show this help, or with a SUITE the names of its rows

${line("Suite", ["Quick", "--full"], "").trimEnd()}
${suites.map(([name, { seconds, title }]) => line(name, seconds.map(describeDuration), title)).join("\n")}
${line("(none named)", total.map(describeDuration), "All of them")}

Examples:
  deno task bench paper
  deno task bench paper --row 1e18 --full
  deno task bench searches --help`;
}

/** The rows that --row chooses. */
function rowsFor(text: string, suites: string[], full: boolean): string[] {
  if (suites.length !== 1) throw new Error("--row needs one suite, as in: deno task bench paper --row 1e18");
  const names = SUITES[suites[0]].names(full);
  const rows = names.includes(text) ? [text] : names.filter((name) => name.includes(text));
  if (rows.length > 0) return rows;
  throw new Error(`${suites[0]} has no row "${text}"${full ? "" : " without --full"}: give any of ${names.join("; ")}`);
}

/** Returns the version. The first run unpacks the executable, and the first run of a module compiles it. */
async function warmUp(): Promise<string> {
  await buildExecutable();
  await time(executable("count 3e9 -t 2 --method sieve", known("0 +3e9")));
  await time(ourCount({ start: "0", length: "3e9", threads: 2 }));
  await time(engineCount({ start: "1e19", length: "1e6" }, {}));
  return (await time(executable("--version"))).output;
}

function readArguments(): ReturnType<typeof parseArgs<{ options: typeof OPTIONS; allowPositionals: true }>> {
  try {
    return parseArgs({ args: Deno.args, options: OPTIONS, allowPositionals: true });
  } catch (cause) {
    throw new Error(`${(cause as Error).message.split(/\.\s/)[0]}: see deno task bench --help`, { cause });
  }
}

await runTool(async () => {
  const { values, positionals: named } = readArguments();
  const { manual = false, full = manual, row, chart: paperChart = join(ROOT, "dist", "chart.svg") } = values;
  const all = Object.keys(SUITES);
  const unknown = named.find((name) => !all.includes(name));
  if (unknown) throw new Error(`there is no suite ${unknown}: give any of ${all.join(", ")}`);
  if (values.help) {
    const rows = named.map((name) => [`${name}: ${SUITES[name].title}`, ...SUITES[name].names(full)].join("\n  "));
    return console.log(rows.join("\n\n") || help());
  }
  const only = row === undefined ? undefined : rowsFor(row, named, full);
  const chosen = named.length > 0 ? named : manual ? MANUAL.suites : all;
  const unlimited = chosen.reduce((sum, name) => sum + SUITES[name].seconds[Number(full)], 0);
  const seconds = manual ? Math.min(unlimited, MANUAL.seconds) : unlimited;
  if (!only) console.log(`This takes about ${describeDuration(seconds)}. For the choices, see deno task bench --help`);

  const version = await warmUp();
  for (const name of chosen) {
    SUITES[name].names(full);
    for (const advice of takeAdvice()) console.log(`\n${advice}`);
    const chart = await SUITES[name].run({ full, manual, only });
    if (!chart || only) continue;
    const path = name === "paper" ? paperChart : join(dirname(paperChart), `${name}.svg`);
    await Deno.mkdir(dirname(path), { recursive: true });
    writeWhole(path, [drawChart(chart)]);
    console.log(`\nThe chart is in ${path}`);
  }
  printReport(version, Deno.args);
});
