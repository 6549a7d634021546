/// <reference lib="dom" />
/** The calculator: takes the line in the box to an engine, and shows what comes back on a card. */

import { describeDuration } from "../../cli/output/durations.ts";
import type { End, Reply } from "../messages.ts";
import type { Card } from "./card.ts";
import { addCard, cardInHistory, lowerCard, raiseCard, removeCard } from "./cards.ts";
import { byId } from "./elements.ts";
import { startEngine } from "./engines.ts";
import { lineIn, splitLine, tokensOf, withCommand } from "./line.ts";
import { readLine } from "./reading.ts";
import { explain, setBusy, showProgress, showReading } from "./status.ts";
import { offerWatching } from "./watch.ts";

const box = byId<HTMLInputElement>("line");

/** What Random asks for, if the box is empty. */
const DEFAULT_DRAW = "random --bits 256";

/** The question that is being answered. */
let running: { card: Card; begun: number; stop(): void } | undefined;

/** Ends the work on the answer, for a reason that its card keeps, unless it is done. What was found stays. */
function end(reason?: (elapsed: string) => string): void {
  if (!running) return;
  const { card, begun, stop } = running;
  running = undefined;
  stop();
  const seconds = (performance.now() - begun) / 1000;
  const elapsed = seconds < 1 ? `${Math.round(1000 * seconds)} ms` : describeDuration(seconds);
  if (reason) card.leaveUnfinished(reason(elapsed));
  setBusy(false, reason?.(elapsed) ?? `Done in ${elapsed}.`);
}

function stop(): void {
  end((elapsed) => `Stopped after ${elapsed}, before the end.`);
}

function showEnd(card: Card, { refusal, failure, limit }: End): void {
  if (limit) return end((elapsed) => `Cut short after ${elapsed}: ${limit}.`);
  const message = refusal ?? failure;
  if (message === undefined) return end();
  end(() => `Not finished: ${message}`);
  if (card.answers.length === 0) removeCard(card);
  setBusy(false, "");
  explain(message, refusal !== undefined);
}

function run(line: string): void {
  const card = addCard(line, ask, followHistory);
  const tokens = tokensOf(line);

  function onReply(reply: Reply): void {
    if ("progress" in reply) showProgress(reply.progress);
    else if ("warning" in reply) explain(reply.warning, false);
    else if ("end" in reply) showEnd(card, reply.end);
    else card.show(reply);
  }

  setBusy(true, "Working…");
  running = { card, begun: performance.now(), stop: startEngine("answer", tokens, onReply) };
}

/** Stops any work, and puts a line in the box. */
function turnTo(line: string, status: string = ""): void {
  const overtaken = running?.card;
  stop();
  if (overtaken?.answers.length === 0) removeCard(overtaken);
  lowerCard();
  setBusy(false, status);
  explain("", false);
  showReading({ choices: [] }, ask);
  box.value = line;
}

/** `isTyped` says that no button has put the line's command there. `remark` says what such a button has left out. */
function ask(line: string, isTyped: boolean = true, remark?: string): void {
  const reading = readLine(line, isTyped);
  // The second click of a double click asks what is being answered.
  if (running && running.card.line === reading.line) return;
  const focused = document.activeElement;
  turnTo(reading.line ?? line);
  if (line.trim() === "") return explain("Type a number first, or try an example", true);
  if (reading.line !== undefined) run(reading.line);
  // A button outside the form has now gone, or moved down the page.
  if (!focused?.closest(".row:has(#line), .commands")) byId("go").focus();
  showReading({ ...reading, note: [remark, reading.note].filter(Boolean).join(" ") }, ask);
}

/** An address only fills in the box, so that a link cannot set a stranger's machine to work. */
function followHistory(): void {
  const card = cardInHistory();
  const line = card?.line ?? lineIn(location.hash);
  turnTo(line, !card && line ? `Press Go, or Enter, to run “${splitLine(line)[0]}” on this.` : "");
  raiseCard();
  (card ? byId("go") : box).focus();
}

/** A button under the box acts on the line in the box. Go has no command of its own. */
function press({ value: command, dataset, textContent: label }: HTMLButtonElement): void {
  if (box.value.trim() === "") return ask(command === "random" ? DEFAULT_DRAW : "");
  if (!command) return ask(box.value);
  const [line, dropped] = withCommand(box.value, command, dataset.options!.split(" "));
  if (dropped.length === 0) return ask(line, false);
  ask(line, false, `${label} does not take ${[...new Set(dropped)].join(" or ")}, so that is left out.`);
}

byId<HTMLFormElement>("form").onsubmit = (event) => {
  event.preventDefault();
  press(event.submitter as HTMLButtonElement);
};
for (const example of document.querySelectorAll<HTMLElement>(".example")) {
  example.onclick = () => {
    ask(example.textContent!.trim());
    scrollTo(0, 0);
  };
}
byId("stop").onclick = stop;
addEventListener("keydown", ({ key }) => key === "Escape" && stop());
addEventListener("popstate", followHistory);
followHistory();
offerWatching();
