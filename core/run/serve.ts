/** The worker's side of a pool: runs the units that it is sent, one at a time, and sends their output back. */

import { HOST } from "../host/host.ts";
import { type RunContext, Slice } from "./context.ts";
import type { FromWorker, ToWorker } from "./messages.ts";
import { Outbox } from "./outbox.ts";
import { runInSlices } from "./time_slices.ts";
import { WORKER_SLICE_MS } from "./tuning.ts";
import type { UnitRunner, Work } from "./work.ts";

/** Every kind of work by its name. Each is loaded only when it is asked for. */
export type Works = Record<string, () => Promise<Work<never, never>>>;

export function serve(works: Works): void {
  let runUnit: UnitRunner<never>;
  let outbox: Outbox;
  let last = Promise.resolve();
  const send = HOST.joinParent<ToWorker, FromWorker>((message) =>
    void receive(message).catch((error) => send({ failure: String(error?.message) }))
  );

  // Deno can end a worker only at a turn of its event loop, so units run in slices here too.
  const context: RunContext = { slice: new Slice(WORKER_SLICE_MS), report: ({ fraction = 0 }) => send({ fraction }) };

  async function run(unit: never): Promise<void> {
    for await (const step of runInSlices(runUnit(unit), context)) {
      const piece = await outbox.copy(step);
      send({ piece }, [piece.buffer]);
    }
    send({ finished: true });
  }

  async function receive(message: ToWorker): Promise<void> {
    if ("buffer" in message) return outbox.restore(message.buffer);
    if ("unit" in message) {
      last = last.then(() => run(message.unit as never));
      return await last;
    }
    const work = await works[message.work]();
    work.modules.forEach((module, index) => module.compiled = message.modules[index]);
    runUnit = work.open(message.setup as never);
    outbox = new Outbox(message.waiting);
    send({ ready: true });
  }
}
