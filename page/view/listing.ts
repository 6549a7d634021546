/** Shows a list or a table a page at a time. It stays as the engine's bytes, and only one page becomes text. */

import { grouped } from "../engine/wording.ts";
import type { Lines } from "../messages.ts";
import { button, html } from "./elements.ts";

/** A page is this many rows high, so that all of it is in sight. */
const PAGE_ROWS = 12;
/** About how many pixels a digit of the list is wide. */
const DIGIT_PIXELS = 9;
const LINE_FEED = 10;

function tableOf(headings: string[], texts: string[]): HTMLElement {
  const row = (tag: string, cells: string[]): HTMLElement =>
    html("tr", {}, ...cells.map((cell) => html(tag, {}, cell)));
  const body = html("tbody", {}, ...texts.map((text) => row("td", text.split(" "))));
  return html("table", {}, html("thead", {}, row("th", headings)), body);
}

function listOf(texts: string[]): HTMLElement {
  const list = html("ul", {}, ...texts.map((text) => html("li", {}, text)));
  list.style.setProperty("--width", `${Math.max(...texts.map(({ length }) => length)) + 1}ch`);
  return list;
}

export class Listing {
  /** Each piece of the list, with the number of lines before it. */
  readonly pieces: (Lines & { before: number })[] = [];
  #total = 0;
  /** The page that is shown, from 1. */
  #page = 1;
  #pageLines = PAGE_ROWS;

  readonly #pageBox = html("input", { class: "page", inputmode: "numeric", "aria-label": "Page" }) as HTMLInputElement;
  readonly #pages = html("span", {});
  readonly #pager = html(
    "div",
    { class: "row pager" },
    button("‹", () => this.#turnTo(this.#page - 1), { class: "earlier", "aria-label": "Previous page" }),
    this.#pageBox,
    button("›", () => this.#turnTo(this.#page + 1), { class: "later", "aria-label": "Next page" }),
    this.#pages,
  );
  readonly #lines = html("div", { class: "lines", role: "group", "aria-label": "The list" });
  readonly element = html("div", { class: "listing", hidden: "" }, this.#pager, this.#lines);

  constructor() {
    this.#pageBox.onchange = () => {
      const digits = this.#pageBox.value.replace(/[\s,_'’]/g, "");
      this.#turnTo(digits && Number(digits) >= 0 ? Math.trunc(Number(digits)) : this.#page);
    };
  }

  get #pageCount(): number {
    return Math.ceil(this.#total / this.#pageLines);
  }

  #linesOfPage(): string[] {
    const first = (this.#page - 1) * this.#pageLines;
    return this.pieces.filter(({ before, count }) => before < first + this.#pageLines && before + count > first)
      .flatMap(({ bytes, before, count }) =>
        new TextDecoder().decode(bytes).split("\n", Math.min(count, first + this.#pageLines - before))
          .slice(Math.max(0, first - before))
      );
  }

  #fill(): void {
    const [{ headings }] = this.pieces;
    this.#pageBox.value = grouped(this.#page);
    this.#lines.replaceChildren(headings ? tableOf(headings, this.#linesOfPage()) : listOf(this.#linesOfPage()));
  }

  #turnTo(wanted: number): void {
    this.#page = Math.max(1, Math.min(this.#pageCount, wanted));
    // No page is lower than an earlier one, so that what follows the list does not jump up.
    this.#lines.style.minHeight = `${this.#lines.getBoundingClientRect().height}px`;
    this.#fill();
  }

  /** How many lines of a list fill a page, by the length of the last of its first piece. */
  #linesThatFit({ bytes }: Lines): number {
    const length = bytes.length - bytes.lastIndexOf(LINE_FEED, -2);
    const perRow = this.#lines.clientWidth / DIGIT_PIXELS / (length + 1);
    return perRow >= 1 ? PAGE_ROWS * Math.floor(perRow) : Math.max(1, Math.floor(PAGE_ROWS * perRow));
  }

  add(lines: Lines): void {
    this.element.hidden = false;
    if (this.#total === 0 && !lines.headings) this.#pageLines = this.#linesThatFit(lines);
    const wasPageFull = this.#total >= this.#page * this.#pageLines;
    this.pieces.push({ ...lines, before: this.#total });
    this.#total += lines.count;
    if (!wasPageFull) this.#fill();
    this.#pager.hidden = this.#pageCount === 1;
    this.#pages.textContent = `of ${grouped(this.#pageCount)} pages`;
  }
}
