/**
 * A host whose workers all run on this thread. Each message and each time slice is a step, and a seeded generator
 * decides whose step comes next, when a slice ends, and which workers start late or fail. So a schedule of a machine
 * with 64 cores takes milliseconds here, and its seed repeats it.
 */

import { setImmediate } from "node:timers/promises";
import { Slice } from "../../core/foundation/run/context.ts";
import { WorkerSlice } from "../../core/foundation/run/pool_flags.ts";
import { serve } from "../../core/foundation/run/serve.ts";
import { HOST } from "../../core/host/host.ts";
import { WORKERS } from "../../core/host/workers.ts";
import { WORKS } from "../../core/worker.ts";
import { replaced, replacedGetter } from "./replaced.ts";
import { filesUnder } from "./source.ts";

// A module that is read from the disk would arrive after a number of steps that no seed decides.
for (const path of filesUnder("core")) if (!path.includes("/host/")) await import(`../../${path}`);

/** The turns of the real event loop after which a run that has no step to take is deadlocked. */
const IDLE_TURNS = 200;
/** No example takes a tenth of this many steps. */
const MOST_STEPS = 100000;
/** A stalled reader goes on after this many steps of the others, if they have not all come to wait for it by then. */
const STALLED_STEPS = 400;

export class Simulation {
  /** The thread of each step so far. */
  trace = [];
  /** The name of each kind of work of which a worker was sent a unit. */
  works = new Set();
  liveWorkers = 0;
  /** An `action` that the calling thread takes once there have been `steps` steps, as if a signal had come. */
  interruption;

  #random;
  #mayDie;
  /** Each queue holds steps of one thread that must keep their order. */
  #queues = new Set();
  #caller;
  #current;
  #threads = 0;
  #stalled = [];

  /** With `mayDie`, a worker may fail in the middle of its work, and not only as it starts. */
  constructor(random, mayDie = false) {
    this.#random = random;
    this.#mayDie = mayDie;
    this.#current = this.#caller = this.#newThread(0);
  }

  #newThread(lateness) {
    const speed = this.#random.pick(1, 8, 8, 64);
    return { id: this.#threads++, speed, startsAt: this.trace.length + lateness, isStopped: false };
  }

  /** The function that adds a step to a new queue of the thread. */
  #queueOf(thread) {
    const queue = { thread, steps: [] };
    return (step) => {
      queue.steps.push(step);
      this.#queues.add(queue);
    };
  }

  /** Resolves when the running thread is next given a step. */
  pause() {
    return new Promise(this.#queueOf(this.#current));
  }

  /** Resolves once no other thread can go on. */
  stall() {
    return new Promise((resume) => this.#stalled.push({ resume, until: this.trace.length + STALLED_STEPS }));
  }

  #startWorker(receive, fail) {
    const random = this.#random;
    const fate = random.pick("refused", "broken", "silent", "late", "late", "late", ...Array(12).fill("prompt"));
    if (fate === "refused") throw new Error("no room");
    const thread = this.#newThread(fate === "late" ? random.int(1, 200) : 0);
    const [toWorker, toCaller] = [this.#queueOf(thread), this.#queueOf(this.#caller)];
    let stepsLeft = this.#mayDie ? random.pick(Infinity, random.int(1, 6)) : Infinity;
    let listener, work, isClosed = false;
    const tell = (step) => toCaller(() => isClosed || step());
    const post = (message, transfer) => {
      if (thread.isStopped) return;
      if (--stepsLeft < 0) {
        thread.isStopped = true;
        return tell(() => fail("it died"));
      }
      const copy = structuredClone(message, { transfer });
      tell(() => receive(copy));
    };
    {
      using _ = replaced(HOST, "joinParent", (listen) => (listener = listen, post));
      serve(WORKS);
    }
    if (fate === "broken") tell(() => fail("no script"));
    thread.isStopped = fate === "broken" || fate === "silent";
    this.liveWorkers++;
    return {
      send: (message, transfer) => {
        work ??= message.work;
        if ("unit" in message) this.works.add(work);
        const copy = structuredClone(message, { transfer });
        toWorker(() => listener(copy));
      },
      stop: () => {
        thread.isStopped = isClosed = true;
        this.liveWorkers--;
      },
    };
  }

  /** Takes one step, and returns false if there is none. A thread that is late goes first only if no other can. */
  #step() {
    for (const queue of this.#queues) if (queue.thread.isStopped) this.#queues.delete(queue);
    const all = [...this.#queues];
    if (this.trace.length >= this.interruption?.steps) {
      this.#current = this.#caller;
      this.interruption.action();
      this.interruption = undefined;
      return true;
    }
    if (this.#stalled.length > 0 && (all.length === 0 || this.trace.length >= this.#stalled[0].until)) {
      this.#current = this.#caller;
      this.#stalled.shift().resume();
      return true;
    }
    if (all.length === 0) return false;
    const started = all.filter(({ thread }) => thread.startsAt <= this.trace.length);
    const choices = started.length > 0 ? started : all;
    let ticket = this.#random.int(1, choices.reduce((sum, { thread }) => sum + thread.speed, 0));
    const queue = choices.find(({ thread }) => (ticket -= thread.speed) <= 0);
    const step = queue.steps.shift();
    if (queue.steps.length === 0) this.#queues.delete(queue);
    this.#current = queue.thread;
    this.trace.push(queue.thread.id);
    step();
    return true;
  }

  /** Runs a job on this host. It rejects if the job does, or if every thread comes to wait for another. */
  async run(job) {
    const random = this.#random;
    const stepsPerSlice = random.pick(1, 4, 32);
    let now = Math.ceil(performance.now());
    using stack = new DisposableStack();
    stack.use(replaced(performance, "now", () => now += random.int(0, 2) / 2));
    stack.use(replacedGetter(Slice.prototype, "isOver", () => random.int(1, stepsPerSlice) === 1));
    stack.use(replaced(HOST, "pause", () => this.pause()));
    stack.use(replaced(WorkerSlice.prototype, "turn", () => this.pause()));
    stack.use(replaced(WORKERS, "startWorker", (receive, fail) => this.#startWorker(receive, fail)));
    stack.use(replaced(HOST, "sharesOutput", random.pick(true, false)));
    stack.use(replaced(HOST, "workerNs", random.pick({ held: 0, later: 0 }, { held: 1e3, later: 1e5 }, HOST.workerNs)));
    let isOver = false;
    const running = job().finally(() => isOver = true);
    running.catch(() => {});
    for (let idle = 0; !isOver;) {
      await setImmediate();
      idle = isOver || this.#step() ? 0 : idle + 1;
      if (idle > IDLE_TURNS) throw new Error("Deadlock: every thread waits");
      if (this.trace.length > MOST_STEPS) throw new Error("Livelock: the threads go on without end");
    }
    return await running;
  }
}
