/** All that differs between Deno, Node, Bun and a browser, but for the files of disk.ts. Nothing here prompts. */

import { DENO } from "./deno.ts";
import { NODE } from "./node.ts";
import { BROWSER } from "./web.ts";

export type Send<Message> = (message: Message, transfer?: ArrayBuffer[]) => void;

export interface Thread<Message> {
  send: Send<Message>;
  stop(): void;
}

/** Bytes of memory are Infinity where they are unknown. */
export interface Capacity {
  cores: number;
  memory: number;
}

export interface Host {
  name: "Deno" | "Node" | "browser";
  /** What this process may use, as far as it is allowed to find out. */
  capacity(): Capacity;
  canStartWorkers(): boolean;
  /** Runs circlesieve_worker.ts. It may throw, or `fail` at any time. */
  startWorker<To, From>(receive: (message: From) => void, fail: (cause: string) => void): Thread<To>;
  /** The other end of that, for the worker. */
  joinParent<To, From>(receive: (message: To) => void): Send<From>;
  /** Lets timers, signals and the workers' messages through, and does not sleep. */
  pause(): Promise<void>;
}

// Deno comes first, since a mere look at its `process` would load the modules that imitate Node.
export const HOST: Host = "Deno" in globalThis ? DENO : globalThis.process?.versions?.node ? NODE : BROWSER;
