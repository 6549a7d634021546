/** Shows the answers: a verdict, a count, or primes and what is still unsplit. */

import type { Answer, Part } from "../messages.ts";
import { byId, download, grouped, html } from "./elements.ts";

const list = byId("answers");

/** A number has its length written under it from this many digits on. */
const MEASURED_DIGITS = 10;

/** `place` counts the parts before this one. */
function partElement({ digits, exponent, isUnsplit }: Part, place: number): HTMLElement {
  const notes = [isUnsplit && "unsplit", digits.length >= MEASURED_DIGITS && `${grouped(digits.length)} digits`];
  const power = exponent > 1 ? html("sup", {}, html("i", {}, "^"), `${exponent}`) : "";
  return html(
    "span",
    { class: isUnsplit ? "part unsplit" : "part" },
    html("span", { class: "times" }, place > 0 ? "× " : ""),
    html("span", { class: "digits" }, digits, power),
    html("small", {}, notes.filter(Boolean).join(", ")),
  );
}

function certificateButton(certificate: string): HTMLElement {
  const button = html("button", { type: "button" }, "Download the certificate");
  button.onclick = () => download("certificate.txt", [`${certificate}\n`]);
  return button;
}

export function showAnswer({ place, title, value, remark, certificate }: Answer): void {
  const parts = typeof value === "string" ? [value] : value.map(partElement);
  const article = html("article", {}, html("h2", {}, title), html("p", { class: "value" }, ...parts));
  if (remark) article.append(html("p", { class: "remark" }, remark));
  if (certificate) article.append(certificateButton(certificate));
  if (list.children[place]) list.children[place].replaceWith(article);
  else list.append(article);
}

export function clearAnswers(): void {
  list.replaceChildren();
}
