/** Keeps the plans of the two stages, which are the same for every curve with the same bounds. */

import type { Steps } from "../../../foundation/wasm/machine.ts";

export class PlanCache {
  /** The bytes that it may take. A plan that does not fit is made again for each attempt. */
  room = 0;
  readonly #plans = new Map<string, unknown>();
  #bytes = 0;
  #b1 = 0;

  /** Says whose plans come next. Those of other bounds are dropped if they are in the way. */
  turnTo(b1: number): void {
    if (b1 !== this.#b1 && this.#bytes > this.room / 16) {
      this.#plans.clear();
      this.#bytes = 0;
    }
    this.#b1 = b1;
  }

  /** The plan under a `key` for the current bounds. `make` is called if it is not kept. */
  *get<Plan>(key: string, make: () => Steps<Plan>, bytesOf: (plan: Plan) => number): Steps<Plan> {
    const name = `${this.#b1} ${key}`;
    if (this.#plans.has(name)) return this.#plans.get(name) as Plan;
    const plan = yield* make();
    if (this.#bytes + bytesOf(plan) <= this.room) {
      this.#plans.set(name, plan);
      this.#bytes += bytesOf(plan);
    }
    return plan;
  }
}
