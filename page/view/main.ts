/// <reference lib="dom" />
/** The calculator: takes the line in the box to an engine, and shows what comes back. */

import { describeDuration } from "../../cli/output/durations.ts";
import type { Progress, Reply } from "../messages.ts";
import { clearAnswers, showAnswer } from "./answers.ts";
import { byId } from "./elements.ts";
import { startEngine } from "./engines.ts";
import { fragmentOf, lineIn, tokensOf, withCommand } from "./line.ts";
import { addLines, clearListing } from "./listing.ts";
import { clearPlots, showPlots } from "./plots.ts";

const box = byId<HTMLInputElement>("line");
const problem = byId("problem");
const stopButton = byId<HTMLButtonElement>("stop");
const status = byId("status");
const activity = byId("activity");
const bar = byId<HTMLProgressElement>("bar");

/** A survey of very long numbers could keep a core from the answer for hours. It is given up after this long. */
const SURVEY_LIMIT_MS = 10_000;
/** What Random asks for, if the box is empty. */
const DEFAULT_DRAW = "random --bits 256";

/** Each stops a worker of the current question. */
let stoppers: (() => void)[] = [];
let begun = 0;

function explain(message: string, isRefusal: boolean): void {
  problem.textContent = message;
  box.setAttribute("aria-invalid", String(isRefusal));
}

function setBusy(isBusy: boolean, text: string): void {
  // A button that is disabled while it has the focus would leave the keyboard nowhere.
  if (!isBusy && document.activeElement === stopButton) box.focus();
  stopButton.disabled = !isBusy;
  byId("results").setAttribute("aria-busy", String(isBusy));
  bar.hidden = !isBusy;
  bar.removeAttribute("value");
  status.textContent = text;
  activity.textContent = "";
}

function showProgress(progress: Progress): void {
  const { fraction, secondsLeft } = progress;
  if (fraction === undefined) bar.removeAttribute("value");
  else bar.value = fraction;
  const left = secondsLeft === undefined ? "" : `, about ${describeDuration(secondsLeft)} left`;
  activity.textContent = progress.activity + left;
}

function elapsed(): string {
  const seconds = (performance.now() - begun) / 1000;
  return seconds < 1 ? `${Math.round(1000 * seconds)} ms` : describeDuration(seconds);
}

function showEnd({ refusal, failure }: { refusal?: string; failure?: string }): void {
  const message = refusal ?? failure;
  if (message === undefined) return setBusy(false, `Done in ${elapsed()}.`);
  reset();
  explain(message, refusal !== undefined);
}

function onReply(reply: Reply): void {
  if ("answer" in reply) showAnswer(reply.answer);
  else if ("progress" in reply) showProgress(reply.progress);
  else if ("lines" in reply) addLines(reply.lines, reply.count);
  else if ("warning" in reply) explain(reply.warning, false);
  else if ("end" in reply) showEnd(reply.end);
}

/** Ends all work, and leaves what has been found. */
function reset(): void {
  for (const stop of stoppers.splice(0)) stop();
  setBusy(false, "");
}

function clear(): void {
  reset();
  explain("", false);
  clearAnswers();
  clearListing();
  clearPlots();
}

function ask(line: string): void {
  clear();
  box.value = line;
  if (line.trim() === "") return explain("Type a number first, or try an example", true);
  if (location.hash !== fragmentOf(line)) history.pushState(null, "", fragmentOf(line));
  const tokens = tokensOf(line);
  begun = performance.now();
  setBusy(true, "Working…");
  stoppers = [startEngine("answer", tokens, onReply)];
  if (tokens[0] !== "count" && tokens[0] !== "list") return;
  const stopSurvey = startEngine("survey", tokens, (reply) => "survey" in reply && showPlots(reply.survey));
  stoppers.push(stopSurvey);
  setTimeout(stopSurvey, SURVEY_LIMIT_MS);
}

function stop(): void {
  if (stopButton.disabled) return;
  reset();
  status.textContent = `Stopped after ${elapsed()}. What was found is kept.`;
}

/** An address only fills in the box, so that a link cannot set a stranger's machine to work. */
function readAddress(): void {
  clear();
  box.value = lineIn(location.hash);
  box.focus();
}

byId<HTMLFormElement>("form").onsubmit = (event) => {
  event.preventDefault();
  const { value: command } = event.submitter as HTMLButtonElement;
  if (box.value.trim() === "") ask(command === "random" ? DEFAULT_DRAW : "");
  else ask(command ? withCommand(box.value, command) : box.value);
};
for (const example of document.querySelectorAll<HTMLElement>(".example")) {
  example.onclick = () => {
    ask(example.textContent!.trim());
    scrollTo(0, 0);
  };
}
stopButton.onclick = stop;
addEventListener("keydown", ({ key }) => key === "Escape" && stop());
addEventListener("hashchange", readAddress);
readAddress();
