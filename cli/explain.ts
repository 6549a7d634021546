/** Prints what --explain shows. It goes to standard output whatever -o says, so that no result is replaced by a plan. */

import type { Explanation } from "../core/run/explanation.ts";
import { describeDuration } from "./progress.ts";
import type { Session } from "./session.ts";

export async function printExplanation(session: Session, explanation: Explanation): Promise<void> {
  const { method, details, kernels, threads, seconds, bytes } = explanation;
  const rows = [
    ["method", method],
    ...Object.entries(details),
    ...kernels.map(({ kernel, upTo }) => [kernel, `primes up to ${BigInt(upTo)}`]),
    ["threads", threads],
    ["time", seconds === Infinity ? "unknown" : seconds < 0.1 ? "under 0.1 s" : `about ${describeDuration(seconds)}`],
    ["memory", `about ${Math.ceil(bytes / 2 ** 20)} MiB, and the runtime's`],
  ];
  const json = {
    method,
    ...details,
    kernels: kernels.map(({ kernel, upTo }) => ({ kernel, upTo: String(BigInt(upTo)) })),
    threads,
    seconds,
    bytes,
  };
  const text = session.inputs.has("json")
    ? [JSON.stringify(json)]
    : rows.map(([name, value]) => `${`${name}:`.padEnd(15)}${value}`);
  await session.finish(await session.open("-"), text.map((line) => `${line}\n`).join(""));
}
