/**
 * Starts workers, on each host. This stands apart from the rest of a host, so that a bundle whose calls use no threads
 * has no worker.
 */

import type { Thread, Workers } from "./contract.ts";
import { expectMessages } from "./deno.ts";
import { HOST } from "./host.ts";
import { granted, importPermission } from "./permissions.ts";

/** A build that embeds the workers' script sets `text`. Its threads then survive any bundler, and need no file. */
export const EMBEDDED_WORKER: { text?: () => string } = {};

/** The script's URL. In a bundle any file of that name beside it is taken, so the name is an unlikely one. */
function workerUrl(name: string = "./circlesieve_worker.ts"): URL {
  // A literal in this place would make a bundler copy the file once more, as an asset.
  return new URL(name, import.meta.url);
}

let embeddedUrl: string | undefined;

function newWebWorker(): Worker {
  const { text } = EMBEDDED_WORKER;
  // Bundlers recognise a worker by exactly this expression.
  if (!text) return new Worker(new URL("./circlesieve_worker.ts", import.meta.url), { type: "module" });
  embeddedUrl ??= URL.createObjectURL(new Blob([text()], { type: "text/javascript" }));
  // Deno has only module workers, and a page that was opened from a file has only classic ones.
  return new Worker(embeddedUrl, { type: HOST.name === "Deno" ? "module" : "classic" });
}

function startWebWorker<To, From>(receive: (message: From) => void, fail: (cause: string) => void): Thread<To> {
  const worker = newWebWorker();
  worker.onmessage = ({ data }) => receive(data);
  worker.onmessageerror = () => fail("its message could not be read");
  worker.onerror = (event) => {
    event.preventDefault();
    fail(event.message);
  };
  return { send: (message, transfer = []) => worker.postMessage(message, transfer), stop: () => worker.terminate() };
}

const IN_BROWSER: Workers = { canStartWorkers: () => typeof Worker === "function", startWorker: startWebWorker };

const IN_DENO: Workers = {
  // A worker's script is loaded with the program's permissions. Deno prints a failure to load even if the program
  // handles it, so the permission is checked beforehand.
  canStartWorkers() {
    if (EMBEDDED_WORKER.text) return true;
    const { standalone } = Deno.build;
    try {
      const url = workerUrl();
      if (url.protocol !== "file:") return standalone || granted(importPermission(url));
      return (standalone || granted({ name: "read", path: url })) && Deno.statSync(url).isFile;
    } catch {
      return false;
    }
  },
  startWorker(receive, fail) {
    expectMessages();
    return startWebWorker(receive, fail);
  },
};

const IN_NODE: Workers = {
  canStartWorkers: () => true,
  startWorker(receive, fail) {
    const { Worker } = globalThis.process.getBuiltinModule("node:worker_threads");
    // The program's own flags, such as --input-type or --import, must not reach the worker.
    const text = EMBEDDED_WORKER.text?.();
    const worker = new Worker(text ?? workerUrl(), { eval: text !== undefined, execArgv: [] });
    worker.on("message", receive);
    worker.on("messageerror", () => fail("its message could not be read"));
    worker.on("error", (error: Error) => fail(error.message));
    worker.on("exit", () => fail("it ended"));
    return { send: (message, transfer) => worker.postMessage(message, transfer), stop: () => void worker.terminate() };
  },
};

export const WORKERS: Workers = { "Deno": IN_DENO, "Node": IN_NODE, "browser": IN_BROWSER }[HOST.name];
