/** `circlesieve isprime`: says of each number whether it is prime. */

import { MAX_U128 } from "../../core/arithmetic/integers.ts";
import { testPrime } from "../../core/arithmetic/primality.ts";
import { verdictOf } from "../../core/factoring/lines.ts";
import type { QueryOptions } from "../../core/queries/query.ts";
import { PRINTING_OPTIONS } from "../input/options.ts";
import type { Command, CommandContext } from "./common/context.ts";
import { answerEach } from "./common/each_number.ts";
import type { Answer } from "./common/number_lines.ts";

function run(context: CommandContext): Promise<number | void> {
  const format = context.inputs.has("json") ? "json-verdict" : "verdict";

  let settings: QueryOptions | undefined;
  const answer: Answer = async (n) => {
    // A short number is spared the loading of the methods.
    const prime = n <= MAX_U128 ? testPrime(n) : await (await import("../../core/queries/answer.ts"))
      .answer({ command: "isprime", n }, settings ??= context.settings());
    return { line: verdictOf(n, prime, format), fails: !prime };
  };
  return answerEach(context, format, answer);
}

export const ISPRIME_COMMAND: Command = {
  operands: "[N...]",
  summary: "say whether numbers below 2^65536 are prime",
  details: "Exits with 0 if all are, and 1 if not. With no N, numbers come from standard input.",
  options: ["lines", ...PRINTING_OPTIONS],
  examples: ["97", "2^521-1 2^523-1"],
  run,
};
