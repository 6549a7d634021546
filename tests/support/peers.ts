/** Outside judges. CI must have them. Elsewhere, the tests that need a missing one are skipped. */

import { succeeds } from "./cli.ts";

export async function judge(command) {
  const ask = (input) => succeeds([], { command, input });
  const isMissing = !Deno.env.has("EVERY_TEST") && !await Promise.try(ask, "").then(() => true, () => false);
  return { ask, ignore: isMissing };
}

/** `ask` runs a script, and returns what it prints. Each also serves as the options of a test that needs it. */
export const gp = await judge(["gp", "-q", "-f", "-D", "parisize=256M"]);
export const mpu = await judge(["perl", "-Mbigint", "-MMath::Prime::Util=:all", "-MMath::Prime::Util::GMP"]);
