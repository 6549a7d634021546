/** The threads that run units: this one, and workers. */

import { HOST, type Thread } from "../host/host.ts";
import { drive, openSlice, type Watcher } from "./drive.ts";
import { Outbox } from "./outbox.ts";
import { POOLED_SLICE_MS } from "./tuning.ts";
import type { Performer, Work } from "./work.ts";

export type ToWorker =
  | { work: string; setup: unknown; modules: WebAssembly.Module[]; waiting: number }
  | { unit: unknown }
  | { buffer: ArrayBuffer };

export type FromWorker =
  | { ready: true }
  | { piece: Uint8Array<ArrayBuffer> }
  | { fraction: number }
  | { finished: true }
  | { failure: string };

/** Like the Watcher of a lane, it resolves once the reader has caught up. Only the reader's own thread need wait. */
type Deliver = (piece: Uint8Array<ArrayBuffer>) => Promise<void>;

export interface Lane<Unit> {
  /** False if it could not start. It may never settle, so no unit may wait for it. */
  ready: Promise<boolean>;
  /** Runs one unit, and a worker runs several in turn. It stalls while too many of its pieces are not yet restored. */
  run(unit: Unit, deliver: Deliver, watch: Watcher): Promise<void>;
  restore(buffer: ArrayBuffer): void;
  close(): void;
}

export function localLane<Unit>(
  perform: Performer<Unit>,
  waiting: number,
  sliceMs: number = POOLED_SLICE_MS,
): Lane<Unit> {
  const outbox = new Outbox(waiting);
  const slice = openSlice(sliceMs);
  let closed = false;
  return {
    ready: Promise.resolve(true),
    async run(unit, deliver, watch): Promise<void> {
      const watchWhileOpen = async (fraction: number): Promise<void> => {
        await watch(fraction);
        if (closed) throw new Error("The job was stopped");
      };
      for await (const piece of drive(perform(unit), watchWhileOpen, slice)) await deliver(await outbox.copy(piece));
    },
    restore: (buffer) => outbox.restore(buffer),
    close: () => closed = true,
  };
}

/** Undefined if the host refuses a worker outright. */
export function workerLane<Setup, Unit>(
  work: Work<Setup, Unit>,
  setup: Setup,
  waiting: number,
): Lane<Unit> | undefined {
  const modules = work.modules.map((module) => module.compile());
  let settle: (started: boolean) => void;
  let failure: Error | undefined;
  const running: { deliver: Deliver; watch: Watcher; resolve(): void; reject(error: Error): void }[] = [];
  const ready = new Promise<boolean>((resolve) => settle = resolve);
  function fail(cause: string): void {
    failure ??= new Error(`A worker failed: ${cause}`);
    settle(false);
    for (const { reject } of running.splice(0)) reject(failure);
  }
  function receive(message: FromWorker): void {
    if ("ready" in message) settle(true);
    else if ("piece" in message) running.at(0)?.deliver(message.piece);
    else if ("fraction" in message) running.at(0)?.watch(message.fraction);
    else if ("finished" in message) running.shift()?.resolve();
    else if ("failure" in message) fail(message.failure);
  }

  let worker: Thread<ToWorker> | undefined;
  try {
    worker = HOST.startWorker(receive, fail);
    worker.send({ work: work.name, setup, modules, waiting });
  } catch {
    return void worker?.stop();
  }
  const { send, stop } = worker;
  return {
    ready,
    run: (unit, deliver, watch) =>
      new Promise((resolve, reject) => {
        if (failure) return reject(failure);
        running.push({ deliver, watch, resolve, reject });
        send({ unit });
      }),
    restore: (buffer) => send({ buffer }, [buffer]),
    close: stop,
  };
}
