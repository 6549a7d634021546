/** Combinatorial counting beside primecount: the rows, and the table of its terms. */

import { known } from "../answers.ts";
import { executable } from "../executable.ts";
import { denoScript, type Program, time } from "../process.ts";
import { exact, peer } from "../programs.ts";
import { figure, mebibytes, startTable } from "../report.ts";
import type { Row } from "../suite.ts";

/** The newest primecount that there is, with its default options. */
export function newestCount(x: string): Program[] {
  const check = { answer: known(`0 +${x}`) };
  return [...peer("NEWEST_PRIMECOUNT", [x], check), ...peer("PRIMECOUNT", [x], check)].slice(0, 1);
}

export function countingRows(full: boolean): Row[] {
  const row = (command: string, x: string, threads: number): Row => {
    const answer = known(command === "nth" ? `prime ${x}` : `0 +${x}`);
    const args = [x, `-t${threads}`, ...command === "nth" ? ["-n"] : []];
    return {
      work: `${command} ${x}${threads > 1 ? `, ${threads} threads` : ""}`,
      ours: executable(`${command} ${x} -t ${threads}`, answer),
      peers: peer("PRIMECOUNT", args, { answer }),
      beside: peer("NEWEST_PRIMECOUNT", args, { answer })[0],
      target: 0.75,
      rounds: x === "1e17" || (command === "nth" && x === "1e15") ? 1 : 3,
    };
  };
  const heights = full ? ["1e15", "1e16", "1e17"] : ["1e15"];
  const empty = { argv: denoScript("empty.ts", []), answer: "" };
  return [
    ...heights.flatMap((x) => [row("count", x, 1), row("count", x, 2)]),
    ...full ? [row("nth", "1e14", 1), row("nth", "1e15", 2)] : [],
    {
      work: "count 1e12, over an empty script",
      ours: executable("count 1e12", known("0 +1e12")),
      peers: [empty],
      target: 3,
      rounds: 21,
    },
    ...full
      ? [{
        work: "count 1e18, 2 threads",
        ours: executable("count 1e18 -t 2", known("0 +1e18")),
        peers: [],
        rounds: 1,
      }]
      : [],
  ];
}

/** The first term also holds the tables' time. The eight shards run one after another. */
export async function termsTable(full: boolean): Promise<void> {
  const names = ["Tables, Σ", "Φ0", "A, C", "D", "B"];
  const print = startTable("One thread: seconds, growth for ten times x, and each term's percent", [
    ["x", 4],
    ["y", 9],
    ["Seconds", 7],
    ["Growth", 6],
    ["MiB", 4],
    ...names.map((name): [string, number] => [name, 9]),
    ["8 shards", 8],
  ]);
  let last: number | undefined;
  for (const x of full ? ["1e13", "1e14", "1e15", "1e16", "1e17"] : ["1e13", "1e14"]) {
    const run = await time({ argv: denoScript("count_terms.ts", [String(exact(x))]) });
    const { count, y, seconds } = JSON.parse(run.output);
    if (count !== known(`0 +${x}`)) throw new Error(`The count to ${x} is wrong: ${count}`);
    const shares: number[] = Object.values(seconds);
    const total = shares.reduce((a, b) => a + b);
    const shards: string[] = [];
    let sharded = 0;
    for (let i = 1; x === "1e17" && i <= 8; i++) {
      const shard = await time(executable(`count ${x} -t 1 --method combinatorial --shard ${i}/8`));
      sharded += shard.seconds;
      shards.push(shard.output);
    }
    if (sharded) await time({ ...executable("merge", count), input: shards.join("\n") });
    const cells = [figure(run.seconds), figure(last && run.seconds / last, 1), mebibytes(run.peak)];
    print([
      x,
      String(y),
      ...cells,
      ...shares.map((share) => figure(100 * share / total, 0)),
      figure(sharded / run.seconds || undefined),
    ]);
    last = run.seconds;
  }
}
