/** Shows one answer: a verdict, a count, or primes and what is still unsplit. */

import { grouped } from "../engine/wording.ts";
import type { Answer, Part } from "../messages.ts";
import { button, download, html } from "./elements.ts";

/** A number has its length written under it from this many digits on. */
const MEASURED_DIGITS = 10;

/** `place` counts the parts before this one. */
function partElement({ digits, exponent, isUnsplit }: Part, place: number): HTMLElement {
  const power = exponent > 1 ? html("sup", {}, html("i", {}, "^"), `${exponent}`) : "";
  return html(
    "span",
    { class: isUnsplit ? "part unsplit" : "part" },
    html("span", { class: "times" }, place > 0 ? "× " : ""),
    html("span", {}, html("span", { class: "digits" }, digits, power), isUnsplit ? html("em", {}, " (unsplit)") : ""),
    html("small", {}, digits.length >= MEASURED_DIGITS ? `${grouped(digits.length)} digits` : ""),
  );
}

/** `prove` is called with the answer's `proof`, when the person asks for that. */
export function answerElement(answer: Answer, prove: (proof: string) => void): HTMLElement {
  const { title, value, remark, isPartial, proof, certificate } = answer;
  const parts = typeof value === "string" ? [value] : value.map(partElement);
  const save = (): void => download("certificate.txt", [`${certificate}\n`]);
  return html(
    "article",
    isPartial ? { class: "partial" } : {},
    html("h2", {}, title),
    html("p", { class: "value" }, ...parts),
    remark ? html("p", { class: "remark" }, remark) : "",
    proof && !isPartial ? button("Prove it", () => prove(proof), { class: "prove" }) : "",
    certificate ? button("Download the certificate", save, { class: "certificate" }) : "",
  );
}
