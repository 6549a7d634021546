import { primalityOf } from "../../core/arithmetic/primality.ts";
import type { Queries } from "../../core/store/query.ts";
import type { Runner } from "../definitions.ts";
import { answerQuery, jsonHead, type Reporter } from "../query.ts";

const COUNTEREXAMPLE = 3;

export const reportGoldbach: Reporter<Queries["goldbach"]> = (session, output, query, json) => ({
  print({ checked, records, counterexample }): Promise<void> {
    if (!json) return session.finish(output, records.map(([n, p]) => `${n} ${p}\n`).join(""));
    const members = JSON.stringify({
      verified: counterexample === null,
      checked: String(checked),
      records: records.map(([n, p]) => ({ n: String(n), p })),
      counterexample: counterexample === null ? null : String(counterexample),
      primality: primalityOf(query.stop),
    });
    return session.finish(output, `${jsonHead(query)},${members.slice(1)}\n`);
  },
  judge({ checked, counterexample }, { start, stop }): number {
    const evens = `checked ${checked} even number${checked === 1n ? "" : "s"} in [${start}, ${stop}]`;
    if (counterexample !== null) {
      session.note(`counterexample: ${counterexample} is not a sum of two primes (${evens})`);
      return COUNTEREXAMPLE;
    }
    if (!session.inputs.has("quiet")) session.note(`verified: ${evens}, and each is a sum of two primes`);
    return 0;
  },
});

export const goldbach: Runner = (session) => {
  const query: Queries["goldbach"] = { command: "goldbach", ...session.inputs.interval() };
  return answerQuery(session, query, reportGoldbach);
};
