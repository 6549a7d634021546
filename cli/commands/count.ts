import { primalityOf } from "../../core/arithmetic/primality.ts";
import type { Queries } from "../../core/store/query.ts";
import type { Runner } from "../definitions.ts";
import { answerQuery, jsonHead, type Reporter } from "../query.ts";

export const reportCount: Reporter<Queries["count"]> = (session, output, query, json) => ({
  print: ({ count }) =>
    session.finish(
      output,
      json ? `${jsonHead(query)},"count":"${count}","primality":"${primalityOf(query.stop)}"}\n` : `${count}\n`,
    ),
});

export const count: Runner = (session) => {
  const interval = session.inputs.interval();
  const query: Queries["count"] = { command: "count", ...interval, ...session.inputs.tuples(interval.stop) };
  return answerQuery(session, query, reportCount);
};
