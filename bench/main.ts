/** `deno task bench [--full] [--chart FILE] [GROUP...]`. Run it with nothing else running. */

import { cpus } from "node:os";
import { dirname, join } from "node:path";
import { parseArgs } from "node:util";
import { writeWhole } from "../core/store/atomic_file.ts";
import { ROOT, runTool } from "../tools/deno.ts";
import { known } from "./answers.ts";
import { type Chart, drawChart } from "./chart.ts";
import { compare } from "./compare.ts";
import { buildExecutable, executable } from "./executable.ts";
import { curveTables } from "./groups/curves.ts";
import { GROUPS } from "./groups/groups.ts";
import { layoutTables } from "./groups/layouts.ts";
import { paperTable } from "./groups/paper_table.ts";
import { scalingTable } from "./groups/scaling.ts";
import { PEERS, time } from "./process.ts";
import { engineCount, ourCount } from "./programs.ts";

/** Each prints its tables, and may return a chart. */
const TABLES: Record<string, (full: boolean) => Promise<Chart | undefined>> = {
  paper: paperTable,
  scaling: scalingTable,
  layouts: layoutTables,
  curves: curveTables,
  ...Object.fromEntries(Object.entries(GROUPS).map(([name, group]) => [name, (full: boolean) => compare(group, full)])),
};

await runTool(async () => {
  const options = { full: { type: "boolean" }, chart: { type: "string" } } as const;
  const { values, positionals } = parseArgs({ args: Deno.args, options, allowPositionals: true });
  const { full = false, chart: paperChart = join(ROOT, "dist", "chart.svg") } = values;
  const all = Object.keys(TABLES);
  const unknown = positionals.find((name) => !all.includes(name));
  if (unknown) throw new Error(`there is no group ${unknown}: give any of ${all.join(", ")}`);

  console.log(
    `${cpus()[0].model}, ${navigator.hardwareConcurrency} cores, ${Deno.build.target}, Deno ${Deno.version.deno}`,
  );
  console.log(`Peers: ${PEERS.join("; ") || "none"}`);
  await buildExecutable();
  // The first run unpacks the executable, and the first run of a module compiles it.
  await time(executable("count 3e9 -t 2 --method sieve", known("0 +3e9")));
  await time(ourCount({ start: "0", length: "3e9", threads: 2 }));
  await time(engineCount({ start: "1e19", length: "1e6" }, {}));
  for (const name of positionals.length > 0 ? positionals : all) {
    const chart = await TABLES[name](full);
    if (!chart) continue;
    const path = name === "paper" ? paperChart : join(dirname(paperChart), `${name}.svg`);
    await Deno.mkdir(dirname(path), { recursive: true });
    writeWhole(path, [drawChart(chart)]);
    console.log(`\nThe chart is in ${path}`);
  }
});
