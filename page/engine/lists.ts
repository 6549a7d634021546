/** Sends lists and tables to the page as they come, and answers `list`. */

import type { Inputs } from "../../cli/input/inputs.ts";
import type { Question } from "../../core/surface/queries/description.ts";
import { openFirstLines } from "../../core/surface/queries/first_lines.ts";
import { openListing } from "../../core/surface/queries/listing.ts";
import type { Queries } from "../../core/surface/queries/query.ts";
import type { Lines } from "../messages.ts";
import { Census, eachFirstMember } from "./census.ts";
import { type Finding, reply, show, watchedSettings } from "./replies.ts";
import { capitalized, describeListed, describeTuples, grouped } from "./wording.ts";

/** A list ends once it is this long, so that the page stays within a phone's memory. */
const MOST_LISTED_BYTES = 2 ** 27;
const LINE_FEED = 10;

export class ListIsFull extends Error {}

export class List {
  count = 0;
  /** The cells of the last line. */
  last: string[] = [];
  #bytes = 0;

  /** With `headings`, the list is a table. */
  constructor(private readonly headings?: string[]) {}

  /** Counts some whole lines, and returns them for `show`. Throws ListIsFull if there is no room for them. */
  add(text: Uint8Array | string): Lines | undefined {
    if (text.length === 0) return;
    if (this.#bytes >= MOST_LISTED_BYTES) {
      throw new ListIsFull(`a list ends here at ${MOST_LISTED_BYTES >> 20} MiB. The command line has no such limit`);
    }
    const bytes = typeof text === "string" ? new TextEncoder().encode(text) : text.slice();
    let count = 0;
    for (let at = 0; at < bytes.length; at++) if (bytes[at] === LINE_FEED) count++;
    this.count += count;
    this.#bytes += bytes.length;
    this.last = new TextDecoder().decode(bytes.subarray(bytes.lastIndexOf(LINE_FEED, -2) + 1, -1)).split(" ");
    return { bytes, count, headings: this.headings };
  }

  /** Shows the number of lines as the answer. */
  showCount(finding: Omit<Finding, "value">): void {
    show({ ...finding, value: `${grouped(this.count)}${finding.reached === undefined ? "" : " so far"}` });
  }
}

export async function listPrimes({ description, query }: Question<Queries["tuples"]>, inputs: Inputs): Promise<void> {
  inputs.refuseWithout("values", "form");
  const { count, ...whole } = query;
  const finding = {
    title: capitalized(describeListed(describeTuples(query), query)),
    primality: count ? "proven" : description.primality(query),
    proof: "--prove",
  };
  const list = new List();
  const census = new Census(query);
  const listing = { ...whole, command: "list", format: "text" } as const;
  const settings = { ...watchedSettings(inputs, "listing"), ramp: true };
  const stream = count
    ? openFirstLines(listing, count, settings, (primality) => finding.primality = primality)
    : openListing(listing, settings);
  for await (const piece of stream.pieces()) {
    const lines = list.add(piece);
    if (lines) list.showCount({ ...finding, lines, reached: BigInt(list.last.at(-1)!) });
    eachFirstMember(piece, (member) => census.add(member));
  }
  list.showCount(finding);
  reply({ plots: [...count ? [] : census.densityPlots(), ...census.gapPlots()] });
}
