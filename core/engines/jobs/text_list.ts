/** A document's long list of texts. Each is percent-encoded, with "_" for a space, since a list has no white space. */

import type { ListFormat } from "../../foundation/store/codec.ts";
import type { Grammar } from "../../foundation/store/list_reader.ts";
import { appendTo, type SpilledText, textOf } from "../../foundation/store/spill_buffer.ts";

const ENTRY_BYTE = /[\w%.!~*'()-]/;

export function textGrammar(): Grammar {
  let state: "first" | "before" | "within" | "after" = "first";
  return (byte) => {
    const character = String.fromCharCode(byte);
    if (state === "within" && ENTRY_BYTE.test(character)) return "open";
    if (character === "]" && (state === "first" || state === "after")) return "closed";
    if (character !== (state === "after" ? "," : '"')) return "damaged";
    state = state === "within" ? "after" : state === "after" ? "before" : "within";
    return "open";
  };
}

function encoded(text: string): string {
  return encodeURIComponent(text.toWellFormed()).replaceAll("_", "%5F").replaceAll("%20", "_");
}

function appendTexts(list: SpilledText, texts: string[]): void {
  const entries = texts.map((text) => `,"${encoded(text)}"`).join("");
  appendTo(list, new TextEncoder().encode(list.end === list.begin ? entries.slice(1) : entries));
}

function* textsIn(list: SpilledText): Generator<string[], void, void> {
  const decoder = new TextDecoder();
  const textOfEntry = (entry: string): string => decodeURIComponent(entry.slice(1, -1).replaceAll("_", " "));
  let rest = "";
  for (const chunk of textOf(list)) {
    const entries = (rest + decoder.decode(chunk)).split(",");
    // The last entry may go on in the next chunk.
    rest = entries.pop()!;
    yield entries.map(textOfEntry);
  }
  if (rest) yield [textOfEntry(rest)];
}

export const TEXT_LIST: ListFormat<string[]> = { append: appendTexts, read: textsIn };

/** So many lines are encoded or written at a time. */
const LINES_AT_ONCE = 4096;

export function* inBatches(lines: Iterable<string>): Generator<string[], void, void> {
  let batch: string[] = [];
  for (const line of lines) {
    batch.push(line);
    if (batch.length < LINES_AT_ONCE) continue;
    yield batch;
    batch = [];
  }
  if (batch.length > 0) yield batch;
}
