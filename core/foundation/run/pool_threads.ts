/** The two kinds of thread in a pool, behind one interface: the calling thread, and a worker. */

import { InputError, MismatchError } from "../../errors.ts";
import type { Thread } from "../../host/contract.ts";
import { WORKERS } from "../../host/workers.ts";
import type { Slice } from "./context.ts";
import type { FromWorker, ToWorker } from "./messages.ts";
import { movable, Outbox, type Parcel } from "./outbox.ts";
import { countMessage } from "./pool_flags.ts";
import { QUOTAS } from "./quotas.ts";
import type { UnitRunner, Work } from "./work.ts";

/** Hands a parcel to the reader, and resolves once the reader has caught up. Only the calling thread waits for that. */
type Deliver = (parcel: Parcel) => Promise<void>;

/** Is called with the fraction of a unit that is done. The calling thread waits for it. */
type Watcher = (fraction: number) => Promise<void>;

export interface PoolThread<Unit> {
  /** Resolves to true, or to the reason why the thread could not start. It may never settle. */
  ready: Promise<true | string>;
  /** Runs one unit. A worker queues further calls. The unit stalls while too many of its pieces are unread. */
  run(unit: Unit, deliver: Deliver, watch: Watcher): Promise<void>;
  /** Gives back the buffer of a parcel that has been read. */
  restore(buffer: ArrayBufferLike): void;
  close(): void;
}

export function callingThread<Unit>(
  runUnit: UnitRunner<Unit>,
  waiting: number,
  slice: Slice,
): PoolThread<Unit> {
  const outbox = new Outbox(waiting);
  let closed = false;
  return {
    ready: Promise.resolve(true),
    async run(unit, deliver, watch): Promise<void> {
      const post = (parcel?: Parcel): Promise<void> | undefined => parcel && deliver(parcel);
      let done = 0;
      for (const step of runUnit(unit)) {
        if (typeof step === "number") done += step;
        else await post(await outbox.add(step));
        if (!slice.isOver) continue;
        await post(outbox.take());
        await slice.pause();
        await watch(done);
        if (closed) throw new Error("The job was stopped");
      }
      await post(outbox.take());
    },
    restore: (buffer) => outbox.restore(buffer),
    close: () => closed = true,
  };
}

let liveWorkers = 0;

/** Starts a worker, if the host allows it and has room for another. */
export function workerThread<Setup, Unit>(
  work: Work<Setup, Unit>,
  setup: Setup,
  waiting: number,
  flags?: Int32Array,
): PoolThread<Unit> {
  const modules = work.modules.map((module) => module.compile());
  let settle: (outcome: true | string) => void;
  let failure: Error | undefined;
  const running: { deliver: Deliver; watch: Watcher; resolve(): void; reject(error: Error): void }[] = [];
  const ready = new Promise<true | string>((resolve) => settle = resolve);
  function fail(cause: string): void {
    failure ??= new Error(`A worker failed: ${cause}`);
    settle(cause);
    for (const { reject } of running.splice(0)) reject(failure);
  }
  function receive(message: FromWorker): void {
    countMessage(flags, -1);
    if ("ready" in message) return settle(true);
    if ("failure" in message) {
      if (message.refusal) failure ??= new InputError(message.failure, message.refusal);
      if (message.isMismatch) failure ??= new MismatchError(message.failure);
      return fail(message.failure);
    }
    if (message.parcel) running.at(0)?.deliver(message.parcel);
    if (message.fraction !== undefined) running.at(0)?.watch(message.fraction);
    if (message.finished) running.shift()?.resolve();
  }

  let worker: Thread<ToWorker> | undefined;
  try {
    if (liveWorkers >= QUOTAS.workers) throw new Error("the host has room for no more");
    worker = WORKERS.startWorker(receive, fail);
    liveWorkers++;
    worker.send({ work: work.name, setup, modules, waiting, flags });
  } catch (error) {
    fail((error as Error).message);
  }
  const read: ArrayBufferLike[] = [];
  function giveBack(next?: { unit: Unit }): void {
    const buffers = read.splice(0);
    worker?.send({ buffers, ...next }, movable(buffers));
  }
  return {
    ready,
    run: (unit, deliver, watch) =>
      new Promise((resolve, reject) => {
        if (failure) return reject(failure);
        running.push({ deliver, watch, resolve, reject });
        giveBack({ unit });
      }),
    restore(buffer): void {
      read.push(buffer);
      // An idle worker gets its buffers with its next unit.
      if (running.length > 0) giveBack();
    },
    close(): void {
      if (worker) liveWorkers--;
      worker?.stop();
      worker = undefined;
    },
  };
}
