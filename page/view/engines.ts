/** Starts the workers that do all the arithmetic, so that the page never has to wait. */

import { type Assignment, ENGINE_NAME, type Reply } from "../messages.ts";
import { byId } from "./elements.ts";

const script = byId("engine").textContent!;
const url = URL.createObjectURL(new Blob([script], { type: "text/javascript" }));

/** Gives a task to a new worker. Returns a function that stops the worker, its threads, and their replies. */
export function startEngine(task: Assignment["task"], tokens: string[], onReply: (reply: Reply) => void): () => void {
  const worker = new Worker(url, { name: ENGINE_NAME });

  function stop(): void {
    worker.onmessage = null;
    worker.onerror = null;
    worker.terminate();
  }

  function receive(reply: Reply): void {
    if ("end" in reply) stop();
    onReply(reply);
  }

  worker.onmessage = ({ data }) => receive(data);
  worker.onerror = ({ message }) => receive({ end: { failure: message || "this browser could not start a worker" } });
  worker.postMessage({ task, tokens, script } satisfies Assignment);
  return stop;
}
