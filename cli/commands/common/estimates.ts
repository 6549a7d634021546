/** `--estimate`, for `count` and `nth`. */

import { estimateCount, estimateNth } from "../../../core/engines/counting/riemann.ts";
import { MAX_NUMBER } from "../../../core/foundation/arithmetic/integers.ts";
import type { CommandContext } from "./context.ts";

/** The options that would ask for an estimate of something else, or for what an estimate cannot give. */
const REFUSED = [
  "tuplet",
  "pattern",
  "mod",
  "residue",
  "form",
  "values",
  "step",
  "after",
  "before",
  "prove",
  "verify",
  "shard",
  "checkpoint",
  "explain",
] as const;

export async function printEstimate(context: CommandContext, of: "count" | "nth"): Promise<void> {
  const { inputs } = context;
  for (const option of REFUSED) inputs.refuseBoth("estimate", option);
  const { start, stop } = of === "count"
    ? inputs.bounds(MAX_NUMBER)
    : { start: 0n, stop: inputs.operand("N", 1n, MAX_NUMBER) };
  const output = await context.open();
  const estimate = of === "count" ? estimateCount(start, stop) : estimateNth(stop);
  context.note(`this is an estimate, by ${of === "nth" ? "the inverse of " : ""}Riemann's R`);
  const asked = of === "count" ? `"start":"${start}","stop":"${stop}"` : `"n":"${stop}"`;
  await context.finish(output, inputs.has("json") ? `{${asked},"estimate":"${estimate}"}\n` : `${estimate}\n`);
}
