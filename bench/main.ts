/** `deno task bench [--full] [--chart FILE] [GROUP...]`. Run it with nothing else running. */

import { cpus } from "node:os";
import { dirname, join } from "node:path";
import { parseArgs } from "node:util";
import { writeWhole } from "../core/store/atomic_file.ts";
import { ROOT, runTool } from "../tools/deno.ts";
import { drawChart } from "./chart.ts";
import { compare } from "./compare.ts";
import { GROUPS } from "./groups/groups.ts";
import { paperTable } from "./groups/paper.ts";
import { PEERS, time } from "./process.ts";
import { engineCount, ourCount } from "./programs.ts";

await runTool(async () => {
  const options = { full: { type: "boolean" }, chart: { type: "string" } } as const;
  const { values, positionals } = parseArgs({ args: Deno.args, options, allowPositionals: true });
  const { full = false, chart: paperChart = join(ROOT, "dist", "chart.svg") } = values;
  const all = ["paper", ...Object.keys(GROUPS)];
  const unknown = positionals.find((name) => !all.includes(name));
  if (unknown) throw new Error(`there is no group ${unknown}: give any of ${all.join(", ")}`);

  console.log(
    `${cpus()[0].model}, ${navigator.hardwareConcurrency} cores, ${Deno.build.target}, Deno ${Deno.version.deno}`,
  );
  console.log(`Peers: ${PEERS.join("; ") || "none"}`);
  // The first run of a module compiles it.
  await time(ourCount({ start: "0", length: "3e9", threads: 2 }));
  await time(engineCount({ start: "1e19", length: "1e6" }, {}));
  for (const name of positionals.length > 0 ? positionals : all) {
    const chart = name === "paper" ? await paperTable(full) : await compare(GROUPS[name], full);
    if (!chart) continue;
    const path = name === "paper" ? paperChart : join(dirname(paperChart), `${name}.svg`);
    await Deno.mkdir(dirname(path), { recursive: true });
    writeWhole(path, [drawChart(chart)]);
    console.log(`\nThe chart is in ${path}`);
  }
});
