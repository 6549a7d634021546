/** The worker's side of a pool: runs the units that it is sent, one at a time, and sends their output back. */

import { HOST } from "../host/host.ts";
import type { FromWorker, ToWorker } from "./messages.ts";
import { Outbox } from "./outbox.ts";
import { PROGRESS_MS } from "./tuning.ts";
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

  async function run(unit: never): Promise<void> {
    let done = 0;
    let reported = performance.now();
    for (const step of runUnit(unit)) {
      if (typeof step !== "number") {
        const piece = await outbox.copy(step);
        send({ piece }, [piece.buffer]);
        continue;
      }
      done += step;
      if (performance.now() < reported + PROGRESS_MS) continue;
      reported = performance.now();
      send({ fraction: Math.min(1, done) });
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
