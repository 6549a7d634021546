/** What the library needs from the runtime that hosts it: cores, memory, workers and an event loop. No call prompts. */

/** Posts a message to another thread. The buffers in `transfer` are moved there, not copied. */
export type Send<Message> = (message: Message, transfer?: ArrayBuffer[]) => void;

/** A worker, as the thread that started it sees it. */
export interface Thread<Message> {
  send: Send<Message>;
  stop(): void;
}

/** The cores and the bytes of memory that a process may use. The memory is Infinity where it is unknown. */
export interface Capacity {
  cores: number;
  memory: number;
}

export interface Host {
  name: "Deno" | "Node" | "browser";
  /** Whether the host has room for only about a hundred Wasm memories at a time, over all its threads. */
  limitsMemories?: boolean;
  /** Whether threads can share memory. */
  sharesMemory: boolean;
  /** Whether the host's decoders and streams take shared bytes too, as those of browsers do not. */
  sharesOutput?: boolean;
  /** The nanoseconds for which starting a worker holds the calling thread, and those after that until it works. */
  workerNs: { held: number; later: number };
  /** This process's limits, as far as its permissions let it find them out. */
  capacity(): Capacity;
  /** Called inside a worker: listens to the thread that started it, and returns the way to answer. */
  joinParent<To, From>(receive: (message: To) => void): Send<From>;
  /** Gives the event loop a turn without sleeping, so that timers, signals and workers' messages get through. */
  pause(): Promise<void>;
}

/** How a host starts workers. */
export interface Workers {
  canStartWorkers(): boolean;
  /** Starts a thread that runs circlesieve_worker.ts. This may throw, and `fail` may be called at any later time. */
  startWorker<To, From>(receive: (message: From) => void, fail: (cause: string) => void): Thread<To>;
}
