/** Shows a list or a table a page at a time. It stays as the engine's bytes, and only one page becomes text. */

import { grouped } from "../engine/wording.ts";
import type { Lines } from "../messages.ts";
import { button, html } from "./elements.ts";

const PAGE_LINES = 120;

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
  readonly #lines = html("div", { class: "lines", tabindex: 0, role: "group", "aria-label": "The list" });
  readonly element = html("div", { class: "listing", hidden: "" }, this.#pager, this.#lines);

  constructor() {
    this.#pageBox.onchange = () => {
      const digits = this.#pageBox.value.replace(/[\s,_'’]/g, "");
      this.#turnTo(digits && Number(digits) >= 0 ? Math.trunc(Number(digits)) : this.#page);
    };
  }

  get #pageCount(): number {
    return Math.ceil(this.#total / PAGE_LINES);
  }

  #linesOfPage(): string[] {
    const first = (this.#page - 1) * PAGE_LINES;
    return this.pieces.filter(({ before, count }) => before < first + PAGE_LINES && before + count > first)
      .flatMap(({ bytes, before, count }) =>
        new TextDecoder().decode(bytes).split("\n", Math.min(count, first + PAGE_LINES - before))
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
    // Every page keeps the height of the first, so that nothing around it moves.
    this.#lines.style.height ||= `${this.#lines.offsetHeight}px`;
    this.#fill();
    this.#lines.scrollTop = 0;
  }

  add(lines: Lines): void {
    const wasPageFull = this.#total >= this.#page * PAGE_LINES;
    this.pieces.push({ ...lines, before: this.#total });
    this.#total += lines.count;
    if (!wasPageFull) this.#fill();
    this.element.hidden = false;
    this.#pager.hidden = this.#pageCount === 1;
    this.#pages.textContent = `of ${grouped(this.#pageCount)}`;
  }
}
