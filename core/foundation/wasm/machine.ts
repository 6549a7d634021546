/**
 * A machine is one Wasm memory together with the modules that work on it. The memory starts with fixed addresses, which
 * a layout.ts assigns. Above them, regions are allocated and released like a stack.
 */

import type { KernelModule } from "./module.ts";

/** A byte address in a machine's memory. */
export type Address = number;

/**
 * A computation that yields every few milliseconds, so that its caller can serve the event loop. Each value that it
 * yields is the fraction of the whole computation done since the last.
 */
export type Steps<Result = void> = Generator<number, Result, void>;

/** Runs the steps to their end with no pause, and returns their result. */
export function finishSteps<Result>(steps: Steps<Result>): Result {
  let step = steps.next();
  while (!step.done) step = steps.next();
  return step.value;
}

/** The same steps, as the given `share` of a longer computation. */
export function* asShare<Result>(share: number, steps: Steps<Result>): Steps<Result> {
  let step = steps.next();
  try {
    for (; !step.done; step = steps.next()) yield share * step.value;
    return step.value;
  } finally {
    if (!step.done) steps.return(undefined as Result);
  }
}

/** The addresses from `begin` up to, and without, `end`. Unless its user says otherwise, it is an array of i32. */
export interface Span {
  begin: Address;
  end: Address;
}

/** The most memory that one machine uses, so that its addresses stay positive as i32. */
export const MAX_MACHINE_BYTES: number = 2 ** 31 - 2 ** 28;

const PAGE = 2 ** 16;
const LINE = 64;
/** The word that follows every region. If it has changed, a kernel has written past the region's end. */
const GUARD = 0x5a3c96e1;

export function roundUp(value: number, unit: number): number {
  return Math.ceil(value / unit) * unit;
}

/** A memory of `bytes` zeros that threads can share, and that a module imports beside its machine's. */
export function sharedWasmMemory(bytes: number): WebAssembly.Memory {
  const pages = Math.ceil(bytes / PAGE);
  return claim(bytes, () => new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true }));
}

/** Calls `allocate`, and explains its failure. */
function claim<Result>(bytes: number, allocate: () => Result): Result {
  try {
    return allocate();
  } catch (cause) {
    const size = Math.ceil(bytes / 2 ** 20);
    throw new Error(`Cannot allocate ${size} MiB: out of memory. A smaller memory budget may work`, { cause });
  }
}

export class Machine {
  /** Views of the whole memory. An allocation may replace them, so do not keep one across an allocation. */
  u8!: Uint8Array<ArrayBuffer>;
  u32!: Uint32Array<ArrayBuffer>;
  f64!: Float64Array<ArrayBuffer>;
  /** The most that the regions have taken at one time. */
  peakBytes = 0;

  readonly #memory = new WebAssembly.Memory({ initial: 0 });
  /** The address of each live region's guard word. */
  readonly #guards: Address[] = [];
  /** The start of the first region, and the start of the next. */
  readonly #floor: Address;
  readonly #instances = new Map<KernelModule, unknown>();
  #top: Address = 0;

  /** Reserves the addresses below `fixedEnd` for a layout.ts. Pages that are never touched cost no real memory. */
  constructor(fixedEnd: Address) {
    this.#floor = Infinity;
    this.allocate(fixedEnd);
    this.#floor = this.#top;
  }

  /** The module's exported functions, bound to this memory. The module is instantiated on first use. */
  load<Kernels>(module: KernelModule<Kernels>): Kernels {
    if (!this.#instances.has(module)) this.#instances.set(module, module.instantiate(this.#memory));
    return this.#instances.get(module) as Kernels;
  }

  /** A new instance of a module that imports functions as well as this memory. */
  link<Kernels>(module: KernelModule<Kernels>, imports: WebAssembly.Imports): Kernels {
    return module.instantiate(this.#memory, imports);
  }

  /** A new region with arbitrary contents, aligned to a cache line. It lives until an earlier mark is released. */
  allocate(bytes: number): Address {
    const address = this.#top;
    const guard = address + roundUp(bytes, 4);
    this.#top = roundUp(guard + 4, LINE);
    this.#reach(this.#top);
    this.u32[guard / 4] = GUARD;
    this.#guards.push(guard);
    this.peakBytes = Math.max(this.peakBytes, this.#top - this.#floor);
    return address;
  }

  allocateFilled(bytes: number, byte: number): Address {
    const address = this.allocate(bytes);
    this.u8.fill(byte, address, address + bytes);
    return address;
  }

  /** A new region that holds `values` as i32. */
  store(values: ArrayLike<number>): Span {
    const begin = this.allocate(4 * values.length);
    this.u32.set(values, begin / 4);
    return { begin, end: begin + 4 * values.length };
  }

  /** The current top of the stack of regions, to be given to `release`. */
  mark(): Address {
    return this.#top;
  }

  /** Frees the regions allocated since `mark`. Wasm does not trap on an overrun, so every guard is checked here. */
  release(mark: Address): void {
    for (const guard of this.#guards) {
      if (this.u32[guard / 4] !== GUARD) throw new Error(`Internal fault: the region before ${guard} was overrun`);
    }
    while (this.#guards.at(-1)! >= mark) this.#guards.pop();
    this.#top = mark;
  }

  /** Grows the memory until it includes the addresses below `end`. */
  #reach(end: Address): void {
    const missing = end - this.#memory.buffer.byteLength;
    if (missing <= 0) return;
    claim(end, () => this.#memory.grow(roundUp(missing, 16 * PAGE) / PAGE));
    const buffer = this.#memory.buffer as ArrayBuffer;
    this.u8 = new Uint8Array(buffer);
    this.u32 = new Uint32Array(buffer);
    this.f64 = new Float64Array(buffer);
  }
}

/** The address of the first i32 in the ascending `span` that is above `limit`, or its end. */
export function firstAbove(machine: Machine, span: Span, limit: number): Address {
  let low = span.begin / 4;
  let high = span.end / 4;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (machine.u32[middle] > limit) high = middle;
    else low = middle + 1;
  }
  return 4 * low;
}

/**
 * Cuts an ascending `span` into one part for each limit: the values above that limit and up to the next. A limit that
 * is below an earlier one counts as equal to it.
 */
export function cutAbove<Part extends Span>(machine: Machine, span: Part, limits: number[]): Part[] {
  const bounds = limits.map((_, index) => firstAbove(machine, span, Math.max(...limits.slice(0, index + 1))));
  return bounds.map((begin, index) => ({ ...span, begin, end: bounds[index + 1] ?? span.end }));
}
