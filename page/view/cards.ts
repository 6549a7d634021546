/** The cards of all the questions, the latest on top, and their places in the browser's history. */

import { Card } from "./card.ts";
import { byId } from "./elements.ts";
import { fragmentOf, lineIn } from "./line.ts";

/** Once the lists of earlier cards take more bytes than this, the oldest of those that are large are dropped. */
const MOST_BYTES = 2 ** 28;
const LARGE_BYTES = 2 ** 20;

const stack = byId("cards");
/** By their keys in the history, the one on top last. */
const cards = new Map<number, Card>();

/** The card that the present entry of the history stands for, if it is still there. */
export function cardInHistory(): Card | undefined {
  return cards.get(history.state);
}

/** Makes every card an earlier one, so that none is taken for the answer to what is in the box. */
export function lowerCard(): void {
  stack.firstElementChild?.classList.remove("current");
}

/** Puts the present entry's card on top, as the current one. */
export function raiseCard(): void {
  const card = cardInHistory();
  if (!card) return;
  cards.delete(history.state);
  cards.set(history.state, card);
  stack.prepend(card.element);
  card.element.classList.add("current");
}

function enter(key: number, line: string): void {
  const isFromLink = !cardInHistory() && lineIn(location.hash) === line;
  history[isFromLink ? "replaceState" : "pushState"](key, "", fragmentOf(line));
}

export function removeCard(card: Card): void {
  card.element.remove();
  for (const [key, other] of cards) if (other === card) cards.delete(key);
}

/** Adds a card on top. `onReopen` is called when the history has been turned to it again. */
export function addCard(line: string, ask: (line: string) => void, onReopen: () => void): Card {
  let bytes = 0;
  for (const card of [...cards.values()].reverse()) {
    if (card.size >= LARGE_BYTES && bytes + card.size > MOST_BYTES) card.dropList();
    bytes += card.size;
  }
  // The history outlives the page, so a key must not come up again after a reload.
  const key = Math.random();
  const card = new Card(line, ask, () => {
    enter(key, line);
    onReopen();
  });
  enter(key, line);
  cards.set(key, card);
  raiseCard();
  return card;
}
