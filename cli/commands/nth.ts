import { max } from "../../core/arithmetic/integers.ts";
import { primalityOf } from "../../core/arithmetic/primality.ts";
import { type Direction, explainSearch, findNthPrime } from "../../core/queries/nth.ts";
import { onlyCounts } from "../../core/run/method_names.ts";
import type { Runner } from "../definitions.ts";
import type { Session } from "../session.ts";

async function find(session: Session, n: bigint, from: bigint, direction: Direction): Promise<void> {
  const settings = { ...session.settings(), verify: session.verifier() };
  const search = { n, from, direction, ...session.inputs.residueClass() };
  if (session.inputs.has("explain")) return await session.explain(await explainSearch(search, settings));
  const output = await session.open();
  const prime = await findNthPrime(search, settings);
  // The answer also rests on the primes that were counted on the way down to it.
  const top = n > 1n ? max(prime, from - 1n) : prime;
  session.noteProbable(top);
  const json = `{"prime":"${prime}","primality":"${primalityOf(top)}"}`;
  await session.finish(output, `${session.inputs.has("json") ? json : prime}\n`);
}

export const nth: Runner = (session) => {
  const { inputs } = session;
  inputs.refuseBoth("after", "before");
  const n = inputs.operand("N", 1n);
  const before = inputs.number("before");
  return before === undefined ? find(session, n, inputs.number("after") ?? 0n, 1n) : find(session, n, before, -1n);
};

function adjacent(direction: Direction): Runner {
  return (session) => {
    if (session.inputs.settings().method === "combinatorial") throw onlyCounts();
    return find(session, 1n, session.inputs.operand("X"), direction);
  };
}

export const next: Runner = adjacent(1n);
export const prev: Runner = adjacent(-1n);
