/**
 * Runs before the program, by `--preload`, and notes when it passes each milestone. The program is not changed: the
 * probe wraps the runtime's own entry points. At the exit it prints a `Trace` on standard error.
 */

export interface Milestone {
  /** What the time since the last milestone went to. */
  label: string;
  owner: "runtime" | "ours";
  /** Milliseconds since the epoch. */
  at: number;
  /** The milliseconds that this thread has spent in kernels so far. */
  inKernels: number;
}

export interface Trace {
  milestones: Milestone[];
  /** The command and the environment that the launcher ended in. */
  argv: string[];
  env: Record<string, string>;
}

const milestones: Milestone[] = [];
let inKernels = 0;
let lastKernelEnd = 0;

function note(label: string, owner: Milestone["owner"], at: number = performance.now()): void {
  milestones.push({ label, owner, at: performance.timeOrigin + at, inKernels });
}

function noteOnce(label: string, owner: Milestone["owner"], at?: number): void {
  if (!milestones.some((milestone) => milestone.label === label)) note(label, owner, at);
}

/** Replaces a constructor by one that calls `around` with the way to construct. */
function wrapConstructor<T extends object>(holder: object, name: string, around: (construct: () => T) => T): void {
  const original = Reflect.get(holder, name);
  const construct = (target: new () => T, args: unknown[]): T => around(() => Reflect.construct(target, args));
  Object.defineProperty(holder, name, { value: new Proxy(original, { construct }) });
}

function timed(kernel: (...args: unknown[]) => unknown): typeof kernel {
  return (...args) => {
    const begun = performance.now();
    if (lastKernelEnd === 0) note("up to the first kernel", "ours", begun);
    const result = kernel(...args);
    lastKernelEnd = performance.now();
    inKernels += lastKernelEnd - begun;
    return result;
  };
}

const { args, exit, stdout } = Deno;
Object.defineProperty(Deno, "args", {
  get() {
    noteOnce("loading the program", "ours");
    return args;
  },
});

wrapConstructor<{ exports: WebAssembly.Exports }>(WebAssembly, "Instance", (construct) => {
  const kernels = Object.entries(construct().exports) as [string, () => unknown][];
  return { exports: Object.fromEntries(kernels.map(([name, kernel]) => [name, timed(kernel)])) };
});

wrapConstructor<Worker>(globalThis, "Worker", (construct) => {
  noteOnce("up to the first worker", "ours");
  const worker = construct();
  note("held while Deno starts a worker", "runtime");
  worker.addEventListener("message", () => noteOnce("up to the worker's first message", "ours"));
  return worker;
});

for (const name of ["write", "writeSync"] as const) {
  const write = stdout[name].bind(stdout);
  Reflect.set(stdout, name, (bytes: Uint8Array) => {
    if (lastKernelEnd > 0) noteOnce("up to the end of the last kernel", "ours", lastKernelEnd);
    noteOnce("up to the first output", "ours");
    return write(bytes);
  });
}

Deno.exit = (code) => {
  note("up to the call of exit", "ours");
  const trace: Trace = { milestones, argv: [Deno.execPath(), Deno.mainModule], env: Deno.env.toObject() };
  Deno.stderr.writeSync(new TextEncoder().encode(`\n${JSON.stringify(trace)}`));
  return exit(code);
};

note("starting Deno", "runtime");
