/** The worker's side of a pool: runs the units that it is sent, one at a time, and sends their output back. */

import { InputError, MismatchError } from "../../errors.ts";
import { HOST } from "../../host/host.ts";
import { type RunContext, Slice } from "./context.ts";
import type { FromWorker, ToWorker } from "./messages.ts";
import { movable, Outbox, type Parcel } from "./outbox.ts";
import { countMessage, WorkerSlice } from "./pool_flags.ts";
import { runInSlices } from "./time_slices.ts";
import { WORKER_SLICE_MS } from "./tuning.ts";
import type { UnitRunner, Work } from "./work.ts";

/** Every kind of work by its name. Each is loaded only when it is asked for. */
export type Works = Record<string, () => Promise<Work<never, never>>>;

export function serve(works: Works): void {
  let runUnit: UnitRunner<never>;
  let outbox: Outbox;
  let last = Promise.resolve();
  let flags: Int32Array | undefined;
  const postMessage = HOST.joinParent<ToWorker, FromWorker>((message) =>
    void receive(message).catch((error) =>
      send({
        failure: String(error?.message),
        ...error instanceof InputError && { refusal: { forCommand: error.forCommand } },
        isMismatch: error instanceof MismatchError,
      })
    )
  );

  function send(message: FromWorker, transfer?: ArrayBuffer[]): void {
    postMessage(message, transfer);
    countMessage(flags, 1);
  }

  function post(parcel: Parcel | undefined, news?: { fraction?: number; finished?: true }): void {
    if (parcel || news) send({ parcel, ...news }, parcel && movable([parcel[0].buffer]));
  }

  const context: RunContext = { report: (progress) => post(outbox.take(), progress) };

  async function run(unit: never): Promise<void> {
    for await (const piece of runInSlices(runUnit(unit), context)) post(await outbox.add(piece));
    post(outbox.take(), { finished: true });
  }

  async function receive(message: ToWorker): Promise<void> {
    if ("buffers" in message) {
      for (const buffer of message.buffers) outbox.restore(buffer);
      if ("unit" in message) {
        last = last.then(() => run(message.unit as never));
        await last;
      }
      return;
    }
    flags = message.flags;
    const work = await works[message.work]();
    work.modules.forEach((module, index) => module.compiled = message.modules[index]);
    runUnit = work.open(message.setup as never);
    outbox = new Outbox(message.waiting, HOST.sharesOutput);
    context.slice = flags ? new WorkerSlice(flags) : new Slice(WORKER_SLICE_MS);
    send({ ready: true });
  }
}
