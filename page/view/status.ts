/** What stands under the box: a problem, how the line was read, and the state of the work. */

import { describeDuration } from "../../cli/output/durations.ts";
import type { Progress } from "../messages.ts";
import { button, byId, html } from "./elements.ts";
import type { Reading } from "./reading.ts";

const box = byId<HTMLInputElement>("line");
const stopButton = byId<HTMLButtonElement>("stop");
const activity = byId("activity");
const bar = byId<HTMLProgressElement>("bar");

export function explain(message: string, isRefusal: boolean): void {
  byId("problem").textContent = message;
  box.setAttribute("aria-invalid", String(isRefusal));
}

/** Shows how the line was read, with a button for each other reading. If it was not run, the first has the focus. */
export function showReading({ line, note, choices }: Reading, ask: (line: string) => void): void {
  const buttons = choices.map(([label, line]) => button(label, () => ask(line)));
  byId("reading").replaceChildren(...note ? [html("span", {}, note), ...buttons] : []);
  if (line === undefined) buttons[0]?.focus();
}

export function setBusy(isBusy: boolean, text: string): void {
  // A button that is disabled while it has the focus would leave the keyboard nowhere.
  if (!isBusy && document.activeElement === stopButton) box.focus();
  stopButton.disabled = !isBusy;
  byId("cards").setAttribute("aria-busy", String(isBusy));
  bar.classList.toggle("idle", !isBusy);
  bar.removeAttribute("value");
  byId("status").textContent = text;
  activity.textContent = "";
}

export function showProgress(progress: Progress): void {
  const { fraction, secondsLeft } = progress;
  if (fraction === undefined) bar.removeAttribute("value");
  else bar.value = fraction;
  const left = secondsLeft === undefined ? "" : `, about ${describeDuration(secondsLeft)} left`;
  activity.textContent = progress.activity + left;
}
