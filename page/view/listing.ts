/** Shows a list of primes a page at a time. The list stays as the engine's bytes, and only one page becomes text. */

import { byId, download, grouped, html } from "./elements.ts";

const PAGE_LINES = 120;

const section = byId("listing");
const lines = byId("lines");
const pageBox = byId<HTMLInputElement>("page");

/** Each piece of the list, with the number of lines before it and in it. */
let pieces: { bytes: Uint8Array<ArrayBuffer>; before: number; count: number }[] = [];
let total = 0;
/** The page that is shown, from 1. */
let page = 1;

function pageCount(): number {
  return Math.ceil(total / PAGE_LINES);
}

function linesOfPage(): string[] {
  const first = (page - 1) * PAGE_LINES;
  return pieces.filter(({ before, count }) => before < first + PAGE_LINES && before + count > first)
    .flatMap(({ bytes, before, count }) =>
      new TextDecoder().decode(bytes).split("\n", Math.min(count, first + PAGE_LINES - before))
        .slice(Math.max(0, first - before))
    );
}

function turnTo(wanted: number): void {
  page = Math.max(1, Math.min(pageCount(), Math.trunc(wanted) || 1));
  pageBox.value = String(page);
  const texts = linesOfPage();
  lines.style.setProperty("--width", `${texts.at(-1)!.length + 1}ch`);
  lines.replaceChildren(...texts.map((text) => html("li", {}, text)));
}

export function addLines(bytes: Uint8Array<ArrayBuffer>, count: number): void {
  if (count === 0) return;
  const wasPageFull = total >= page * PAGE_LINES;
  pieces.push({ bytes, before: total, count });
  total += count;
  if (!wasPageFull) turnTo(page);
  section.hidden = false;
  byId("pager").hidden = pageCount() === 1;
  byId("pages").textContent = `of ${grouped(pageCount())}`;
}

export function clearListing(): void {
  [pieces, total, page] = [[], 0, 1];
  section.hidden = true;
}

byId("earlier").onclick = () => turnTo(page - 1);
byId("later").onclick = () => turnTo(page + 1);
pageBox.onchange = () => turnTo(Number(pageBox.value));
byId("save-list").onclick = () => download("primes.txt", pieces.map(({ bytes }) => bytes));
