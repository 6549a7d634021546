/** The list of commands. Each is loaded only when it is needed, which keeps start-up short. */

import type { CommandTable } from "../input/options.ts";
import type { Command } from "./common/context.ts";

export const COMMANDS: Record<string, () => Promise<Command>> = {
  count: async () => (await import("./count.ts")).COUNT_COMMAND,
  sum: async () => (await import("./sum.ts")).SUM_COMMAND,
  list: async () => (await import("./list.ts")).LIST_COMMAND,
  table: async () => (await import("./table.ts")).TABLE_COMMAND,
  nth: async () => (await import("./nth.ts")).NTH_COMMAND,
  next: async () => (await import("./next.ts")).NEXT_COMMAND,
  prev: async () => (await import("./prev.ts")).PREV_COMMAND,
  random: async () => (await import("./random.ts")).RANDOM_COMMAND,
  candidates: async () => (await import("./candidates.ts")).CANDIDATES_COMMAND,
  gaps: async () => (await import("./gaps.ts")).GAPS_COMMAND,
  goldbach: async () => (await import("./goldbach.ts")).GOLDBACH_COMMAND,
  factor: async () => (await import("./factor.ts")).FACTOR_COMMAND,
  divisors: async () => (await import("./divisors.ts")).DIVISORS_COMMAND,
  totient: async () => (await import("./totient.ts")).TOTIENT_COMMAND,
  moebius: async () => (await import("./moebius.ts")).MOEBIUS_COMMAND,
  mertens: async () => (await import("./mertens.ts")).MERTENS_COMMAND,
  sigma: async () => (await import("./sigma.ts")).SIGMA_COMMAND,
  isprime: async () => (await import("./isprime.ts")).ISPRIME_COMMAND,
  prove: async () => (await import("./prove.ts")).PROVE_COMMAND,
  check: async () => (await import("./check.ts")).CHECK_COMMAND,
  merge: async () => (await import("./merge.ts")).mergeCommand(COMMANDS),
  completions: async () => (await import("./completions.ts")).completionsCommand(loadCommands),
};

/** Loads every command, for the help and the completions. */
export async function loadCommands(): Promise<CommandTable> {
  const entries = Object.entries(COMMANDS).map(async ([name, load]) => [name, await load()]);
  return Object.fromEntries(await Promise.all(entries));
}
