/** A question's card: its answers, list and plots, how its work ended, its command line, and the ways to keep it. */

import type { Answer, Reply } from "../messages.ts";
import { answerElement } from "./answers.ts";
import { button, copy, download, html } from "./elements.ts";
import { commandLineOf, splitLine } from "./line.ts";
import { Listing } from "./listing.ts";
import { plotElement } from "./plots.ts";

/** A button says what it has done for this long. */
const FEEDBACK_MS = 1500;

export class Card {
  readonly answers: Answer[] = [];
  readonly element: HTMLElement;
  readonly #articles = html("div", { "aria-live": "polite" });
  #listing = new Listing();
  readonly #plots = html("div", { class: "plots" });
  readonly #ending = html("p", { class: "ending" });
  readonly #copy = button("Copy", () => this.#copyText(), { class: "copy", "aria-live": "polite" });

  /** `ask` runs a line, and `reopen` brings this card to the top. */
  constructor(readonly line: string, private readonly ask: (line: string) => void, reopen: () => void) {
    const save = (): void => download(`${splitLine(line)[0]}.txt`, this.#certificates() ?? this.#text());
    const footer = html(
      "div",
      { class: "keeping" },
      html("code", { class: "command", title: "The same question on the command line" }, commandLineOf(line)),
      html(
        "span",
        { class: "row" },
        button("Reopen", reopen, { class: "reopen" }),
        this.#copy,
        button("Download", save, { class: "download" }),
      ),
    );
    this.element = html(
      "section",
      { class: "card" },
      this.#articles,
      this.#ending,
      this.#listing.element,
      this.#plots,
      footer,
    );
  }

  /** The bytes that its list takes. */
  get size(): number {
    return this.#listing.pieces.reduce((sum, { bytes }) => sum + bytes.length, 0);
  }

  #text(): BlobPart[] {
    const ending = this.#ending.textContent;
    const lines = this.#listing.pieces.map(({ bytes }) => bytes);
    return [...this.answers.map(({ text }) => text), ending ? `# ${ending}\n` : "", ...lines];
  }

  /** The certificates, one a line, if every answer has one. */
  #certificates(): string[] | undefined {
    if (this.answers.some(({ certificate }) => !certificate)) return undefined;
    return this.answers.map(({ certificate }) => `${certificate}\n`);
  }

  async #copyText(): Promise<void> {
    const text = await new Blob(this.#text()).text();
    this.#copy.textContent = await copy(text).then(() => "Copied", () => "Not copied");
    setTimeout(() => this.#copy.textContent = "Copy", FEEDBACK_MS);
  }

  /** Asks for an answer's `proof`. */
  #prove(proof: string): void {
    this.ask(proof.startsWith("--") ? `${this.line} ${proof}` : proof);
  }

  show(reply: Reply): void {
    if ("plots" in reply) this.#plots.replaceChildren(...reply.plots.map(plotElement));
    if (!("answer" in reply)) return;
    const { answer, lines } = reply;
    if (lines) this.#listing.add(lines);
    const old = this.#articles.children[answer.place];
    const article = answerElement(answer, (proof) => this.#prove(proof));
    if (old) old.replaceWith(article);
    else this.#articles.append(article);
    this.answers[answer.place] = answer;
  }

  /** Frees the memory of the list, and says so. The answers and the plots stay. */
  dropList(): void {
    const mebibytes = Math.round(this.size / 2 ** 20);
    const note = `The list of ${mebibytes} MiB was dropped to free memory: ask again to get it back.`;
    this.#ending.textContent = `${this.#ending.textContent} ${note}`.trim();
    this.#listing.element.remove();
    this.#listing = new Listing();
  }

  /** Says why the work is not done. */
  leaveUnfinished(why: string): void {
    this.#ending.textContent = why;
  }
}
