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

/** A survey of very long numbers could keep a core from the answer for hours. It is given up after this long. */
const SURVEY_LIMIT_MS = 10_000;
/** The commands whose answers have a survey. */
const SURVEYED = ["count", "list", "gaps", "mertens"];
/** The commands whose answer is a number that Prove can take. */
const FINDING = ["next", "prev", "nth", "random"];
/** What Random asks for, if the box is empty. */
const DEFAULT_DRAW = "random --bits 256";

/** The question that is being answered. */
let running: { card: Card; begun: number; stop(): void } | undefined;
let stopSurvey = (): void => {};

/** Ends the work on the answer, for a reason that its card keeps, unless it is done. What was found stays. */
function end(reason?: (elapsed: string) => string): void {
  if (reason) stopSurvey();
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
  if (!SURVEYED.includes(tokens[0])) return;
  stopSurvey = startEngine("survey", tokens, (reply) => card.show(reply));
  setTimeout(stopSurvey, SURVEY_LIMIT_MS);
}

/** Stops any work, and puts a line in the box. */
function turnTo(line: string, status: string = ""): void {
  stop();
  lowerCard();
  setBusy(false, status);
  explain("", false);
  showReading({ choices: [] }, ask);
  box.value = line;
}

/** `isTyped` says that no button has put the line's command there. */
function ask(line: string, isTyped: boolean = true): void {
  const reading = readLine(line, isTyped);
  const focused = document.activeElement;
  turnTo(reading.line ?? line);
  if (line.trim() === "") return explain("Type a number first, or try an example", true);
  if (reading.line !== undefined) run(reading.line);
  // A button outside the form has now gone, or moved down the page.
  if (!focused?.closest(".row:has(#line), .commands")) byId("go").focus();
  showReading(reading, ask);
}

/** An address only fills in the box, so that a link cannot set a stranger's machine to work. */
function followHistory(): void {
  const card = cardInHistory();
  const line = card?.line ?? lineIn(location.hash);
  turnTo(line, !card && line ? `Press Go, or Enter, to run “${splitLine(line)[0]}” on this.` : "");
  raiseCard();
  (card ? byId("go") : box).focus();
}

function press(command: string): void {
  const card = cardInHistory();
  const proof = card?.line === box.value && FINDING.includes(splitLine(card.line)[0]) && card.answers[0]?.proof;
  if (command === "prove" && proof) card.prove(proof);
  else if (box.value.trim() === "") ask(command === "random" ? DEFAULT_DRAW : "");
  else ask(command ? withCommand(box.value, command) : box.value, !command);
}

byId<HTMLFormElement>("form").onsubmit = (event) => {
  event.preventDefault();
  press((event.submitter as HTMLButtonElement).value);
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
