/** Reads the question of `goldbach`, for the command and for the calculator. */

import { MAX_WITNESSES } from "../../core/engines/goldbach/witnesses.ts";
import { MAX_U128 } from "../../core/foundation/arithmetic/integers.ts";
import type { Queries } from "../../core/surface/queries/query.ts";
import type { Inputs } from "./inputs.ts";

export type GoldbachQuery = Queries["goldbach" | "goldbach-verdict"];

export function goldbachQuery(inputs: Inputs): GoldbachQuery {
  const interval = inputs.bounds(MAX_U128);
  inputs.refuseWithout("witnesses", "no-records");
  inputs.refuseWithout("verify", "no-records");
  if (!inputs.has("no-records")) return { command: "goldbach", ...interval };
  const witnesses = Number(inputs.number("witnesses", 0n, MAX_WITNESSES) ?? 0n);
  return { command: "goldbach-verdict", ...interval, witnesses };
}
