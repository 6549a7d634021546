/**
 * Threads for a script whose calls depend on each other's results, and that leaves independent calls behind as it goes.
 *
 * The calling thread follows the script. Workers take the calls that were left behind first, since those need no thread
 * to wait for another, and help with the script's own calls when there are none.
 */

import { HOST } from "../host/host.ts";
import type { RunSettings } from "./budget.ts";
import { type Call, parseResult, perform, type Procedures, type Script } from "./calls.ts";
import { type PoolThread, workerThread } from "./pool_threads.ts";
import { finishInSlices, openSlice, type Slice } from "./time_slices.ts";
import { POOLED_SLICE_MS, SLICE_MS } from "./tuning.ts";
import type { Work } from "./work.ts";

interface Waiting {
  call: Call;
  /** Hears the result. It may throw, to stop all the work. */
  take(result: unknown): void;
}

export class CallPool {
  readonly #workers: PoolThread<Call>[] = [];
  readonly #idle: PoolThread<Call>[] = [];
  readonly #planned: Waiting[] = [];
  readonly #behind: Waiting[] = [];
  readonly #slice: Slice;
  readonly #abort = (): void => this.#fail(this.settings.signal!.reason);
  /** The calls that workers are running. */
  #running = 0;
  #failure?: { error: unknown };
  #wake?: () => void;
  readonly #started: Promise<unknown>;

  /** `work` is the `procedures` as work. There are so many `threads` with the calling one. `close` must be called. */
  constructor(
    private readonly procedures: Procedures,
    work: Work<null, Call>,
    threads: number,
    private readonly settings: Pick<RunSettings, "signal" | "awaitWorkers">,
  ) {
    settings.signal?.throwIfAborted();
    settings.signal?.addEventListener("abort", this.#abort);
    this.#slice = openSlice(threads > 1 ? POOLED_SLICE_MS : SLICE_MS);
    for (let thread = 1; thread < threads; thread++) {
      const worker = workerThread(work, null, 2);
      if (worker) this.#workers.push(worker);
    }
    this.#started = Promise.all(this.#workers.map(async (worker) => await worker.ready && this.#feed(worker)));
  }

  /** How many of a script's calls could start now. */
  get width(): number {
    return 1 + this.#idle.length;
  }

  leaveBehind(call: Call, take: Waiting["take"]): void {
    this.#behind.push({ call, take });
    this.#feedIdle();
  }

  async follow<Result>(script: Script<Result>): Promise<Result> {
    if (this.settings.awaitWorkers) await this.#started;
    for (let next = script.next();;) {
      if (next.done) return next.value;
      const results: unknown[] = [];
      const calls = typeof next.value === "number" ? [] : next.value;
      let open = calls.length;
      const waiting = calls.map((call, index): Waiting => ({
        call,
        take: (result) => [results[index] = result, open--],
      }));
      // The first call is this thread's own.
      this.#planned.push(...waiting.slice(1));
      this.#feedIdle();
      await (waiting.length > 0 ? this.#runHere(waiting[0]) : this.#pauseIfDue());
      await this.#workUntil(this.#planned, () => open === 0);
      next = script.next(results);
    }
  }

  /** Resolves once every call that was left behind has its result. */
  drain(): Promise<void> {
    return this.#workUntil(this.#behind, () => this.#running === 0);
  }

  close(): void {
    this.settings.signal?.removeEventListener("abort", this.#abort);
    this.#fail(undefined);
  }

  #fail(error: unknown): void {
    this.#failure ??= { error };
    for (const worker of this.#workers.splice(0)) worker.close();
    this.#wake?.();
  }

  #check(): void {
    if (this.#failure) throw this.#failure.error;
  }

  /** Runs calls from the `queue` on this thread, and then waits for the workers. */
  async #workUntil(queue: Waiting[], isDone: () => boolean): Promise<void> {
    for (this.#check(); queue.length > 0 || !isDone(); this.#check()) {
      await (queue.length > 0 ? this.#runHere(queue.shift()!) : new Promise<void>((resolve) => this.#wake = resolve));
    }
  }

  async #runHere({ call, take }: Waiting): Promise<void> {
    take(await finishInSlices(perform(this.procedures, call), () => this.#check(), this.#slice));
  }

  async #pauseIfDue(): Promise<void> {
    if (performance.now() < this.#slice.end) return;
    await HOST.pause();
    this.#slice.end = performance.now() + this.#slice.ms;
  }

  #feedIdle(): void {
    for (const worker of this.#idle.splice(0)) this.#feed(worker);
  }

  #feed(worker: PoolThread<Call>): void {
    const waiting = this.#failure ? undefined : this.#behind.shift() ?? this.#planned.shift();
    if (waiting) this.#runOn(worker, waiting).catch((error) => this.#fail(error));
    else this.#idle.push(worker);
  }

  async #runOn(worker: PoolThread<Call>, { call, take }: Waiting): Promise<void> {
    let json = "";
    this.#running++;
    await worker.run(call, (piece) => {
      json += new TextDecoder().decode(piece);
      return Promise.resolve(worker.restore(piece.buffer));
    }, () => {});
    this.#running--;
    if (!this.#failure) take(parseResult(json));
    this.#feed(worker);
    this.#wake?.();
  }
}
