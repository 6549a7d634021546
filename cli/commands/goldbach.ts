/** `circlesieve goldbach`: verifies Goldbach's conjecture in an interval. */

import { primalityOf } from "../../core/foundation/arithmetic/primality.ts";
import { type GoldbachQuery, goldbachQuery } from "../input/goldbach.ts";
import { RESUMABLE_OPTIONS } from "../input/options.ts";
import { EXIT } from "../process/exit_codes.ts";
import type { Command, CommandContext } from "./common/context.ts";
import { answerQuery, jsonHead, type Reporter } from "./common/interval_query.ts";

export const reportGoldbach: Reporter<GoldbachQuery> = (context, output, query, { json }) => ({
  print(result): Promise<void> {
    const { checked, counterexample } = result;
    const records = "records" in result ? result.records : [];
    const witnesses = "witnesses" in result ? result.witnesses.map(([n, p]) => [n, p, n - BigInt(p)]) : [];
    if (!json) return context.finish(output, [...records, ...witnesses].map((line) => `${line.join(" ")}\n`).join(""));
    const members = JSON.stringify({
      verified: counterexample === null,
      checked: String(checked),
      records: records.map(([n, p]) => ({ n: String(n), p })),
      ..."witnesses" in query && query.witnesses > 0 &&
        { witnesses: witnesses.map(([n, p, q]) => ({ n: String(n), p, q: String(q) })) },
      counterexample: counterexample === null ? null : String(counterexample),
      primality: primalityOf(query.stop),
    });
    return context.finish(output, `${jsonHead(query)},${members.slice(1)}\n`);
  },
  judge({ checked, counterexample }, { start, stop }): number {
    const evens = `checked ${checked} even number${checked === 1n ? "" : "s"} in [${start}, ${stop}]`;
    if (counterexample !== null) {
      context.note(`counterexample: ${counterexample} is not a sum of two primes (${evens})`);
      return EXIT.counterexample;
    }
    if (!context.inputs.has("quiet")) context.note(`verified: ${evens}, and each is a sum of two primes`);
    return 0;
  },
});

function run(context: CommandContext): Promise<number | void> {
  const query = goldbachQuery(context.inputs);
  const alternative = query.command === "goldbach"
    ? "--no-records would give the verdict many times sooner"
    : undefined;
  return answerQuery(context, query, reportGoldbach, { alternative });
}

export const GOLDBACH_COMMAND: Command = {
  operands: "[START] STOP",
  summary: "verify that every even number from 4 on is a sum of two primes",
  details: 'Prints "n p" for each n whose least p with n - p prime exceeds that of every earlier n.\n' +
    "The verdict goes to standard error. A counterexample exits with 3.",
  options: ["no-records", "witnesses", "verify", "dist", "hex", ...RESUMABLE_OPTIONS],
  examples: [
    "1e9",
    "4e18 --dist 1e10 --no-records --witnesses 3",
    "1e9 --checkpoint run.json",
    "1e9 --shard 1/2 -o shard-1.json",
  ],
  run,
};
