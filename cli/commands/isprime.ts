import { testPrime } from "../../core/arithmetic/primality.ts";
import { FactoringMachine } from "../../core/factoring/kernels.ts";
import { verdictOf } from "../../core/factoring/lines.ts";
import { type Answer, Answers } from "../answers.ts";
import type { Runner } from "../definitions.ts";

export const isprime: Runner = async (session) => {
  const format = session.inputs.has("json") ? "json-verdict" : "verdict";
  const operands = session.inputs.operands(0, Infinity);
  const answer: Answer = (n) => {
    const prime = testPrime(n);
    return Promise.resolve({ line: verdictOf(n, prime, format), fails: !prime });
  };
  return await new Answers(session, await session.open(), new FactoringMachine(), format, answer).run(operands);
};
