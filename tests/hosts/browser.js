/** Runs the suite in a browser, then uses the example page as a person would, and posts the outcome. */

import * as library from "circlesieve";
import { runSuite, watched } from "./suite.js";

async function until(condition) {
  for (let tries = 0; !condition(); tries++) {
    if (tries > 6000) throw new Error(`Gave up waiting for ${condition}`);
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
}

async function useExample() {
  const frame = document.body.appendChild(document.createElement("iframe")), shown = [];
  frame.src = "/node_modules/circlesieve/example.html";
  await until(() => frame.contentDocument.forms.count?.onsubmit);
  async function submit(name, values, cancels) {
    const form = frame.contentDocument.forms[name], { go, cancel, answer } = form.elements;
    for (const field in values) form.elements[field].value = values[field];
    go.click();
    if (cancels) await until(() => form.querySelector("progress").value > 0).then(() => cancel.click());
    await until(() => !go.disabled);
    shown.push(answer.value.replace(/, in .*/, ""));
  }
  await submit("count", { start: "0", stop: "1e19" }, true);
  await submit("count", { start: "0", stop: "1,000,000" });
  await submit("count", { stop: "1.5" });
  await submit("factor", { n: "3000" });
  return shown;
}

const workers = { started: 0, stopped: 0, reports: 0 };
globalThis.Worker = watched(Worker, workers);
const outcome = {
  ...await runSuite(library, { workers }),
  shown: await useExample().catch(String),
  crossOriginIsolated,
};
await fetch("/outcome", { method: "POST", body: JSON.stringify(outcome) });
