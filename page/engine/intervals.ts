/** The calculator's answers about an interval: a count, or a list. */

import type { Inputs } from "../../cli/input/inputs.ts";
import type { Interval, TupleSpec } from "../../core/jobs/job.ts";
import { answer } from "../../core/queries/answer.ts";
import { openStream } from "../../core/queries/choose_sync.ts";
import { remarkOn, reply, shortened, watchedSettings } from "./replies.ts";

/** A list ends once it is this long, so that the page stays within a phone's memory. */
const MOST_LISTED_BYTES = 2 ** 27;
const LINE_FEED = 10;

export function describeClass({ modulus, residue }: Pick<TupleSpec, "modulus" | "residue">): string {
  return modulus > 1n ? `, among those that are ${residue} modulo ${modulus}` : "";
}

/** The interval, and a function that shows how many of its primes or tuples have been found. */
function readInterval(inputs: Inputs): [Interval & TupleSpec, (count: bigint | number, remark?: string) => void] {
  const { start, stop } = inputs.interval();
  const spec = { start, ...inputs.tuples(stop) };
  const [pattern, ...others] = spec.patterns;
  const tuples = others.length > 0 ? `Prime ${pattern.length}-tuplets` : `Primes at the offsets ${pattern.join(", ")}`;
  const title = `${pattern.length > 1 ? tuples : "Primes"} from ${shortened(start)} to ${shortened(stop)}${
    describeClass(spec)
  }`;
  return [
    spec,
    (count, remark = remarkOn(stop)) =>
      reply({ answer: { place: 0, title, value: count.toLocaleString("en"), remark } }),
  ];
}

export async function countInterval(inputs: Inputs): Promise<void> {
  const [spec, show] = readInterval(inputs);
  show((await answer({ command: "count", ...spec }, watchedSettings(inputs, "counting"))).count);
}

export async function listInterval(inputs: Inputs): Promise<void> {
  const [spec, show] = readInterval(inputs);
  const settings = { ...watchedSettings(inputs, "listing"), ramp: true };
  let total = 0;
  let bytes = 0;
  for await (const piece of openStream({ command: "list", ...spec, format: "text" }, settings).pieces()) {
    if (bytes >= MOST_LISTED_BYTES) {
      return show(total, "The list is cut short here. The command line has no such limit.");
    }
    const lines = piece.slice();
    let count = 0;
    for (let at = 0; at < lines.length; at++) if (lines[at] === LINE_FEED) count++;
    total += count;
    bytes += lines.length;
    reply({ lines, count }, [lines.buffer]);
    show(total, "So far.");
  }
  show(total);
}
