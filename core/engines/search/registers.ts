/**
 * Reduces trees modulo a batch of primes, with wat/engines/search/residues.wat. No long number is built: a power is
 * raised in the registers, and a factorial is a running product. Each node of a tree has a register of its own.
 */

import { InputError } from "../../errors.ts";
import { bitLength } from "../../foundation/arithmetic/integers.ts";
import { quickestPath } from "../../foundation/arithmetic/long/kernels.ts";
import {
  nodesOf,
  type Operation,
  type Operator,
  spell,
  stepOf,
  type Tree,
  varies,
} from "../../foundation/grammar/tree.ts";
import { listPrimes } from "../../foundation/sieve/prime_list.ts";
import { type Address, finishSteps, type Machine, type Span, type Steps } from "../../foundation/wasm/machine.ts";
import { type FormKernels, FORMS_MODULE, FUSED_FORMS_MODULE, WIDE_FORMS_MODULE } from "./kernels.ts";
import { BATCH_PRIMES, LEAST_WIDE, REGISTER } from "./layout.ts";
import { unlessTooLarge, wholeAt } from "./values.ts";

/** The kernels take numbers below this as they are. */
const SHORT = 2 ** 48;
const LONG = BigInt(SHORT);
const SHORT_DIGITS = 12;
/** The greatest argument of a factorial or a primorial. Every batch of primes multiplies its way up to it. */
const MAX_ARGUMENT = 2 ** 24;
const LEAST_FUSED = 2 ** 20;
/** About this many passes over the lanes are made between two chances to pause. */
const UNPAUSED_PASSES = 4096;

interface Slot {
  address: Address;
  /** The batch for which the register holds a constant, or a power or a product at an `argument`. */
  batch: number;
  argument: bigint;
  inverse?: Slot;
}

function isProduct(op: Operator): boolean {
  return op === "!" || op === "!!" || op === "#";
}

let primorialPrimes = { upTo: 0, primes: new Float64Array(0) as Float64Array };

/** The factors that take a factorial or a primorial from the argument `from` to `to`, from the greatest down. */
function* factorsOf(node: Operation, from: number, to: number): Generator<number, void, void> {
  if (node.op !== "#") {
    const step = stepOf(node);
    for (let factor = to; factor > from; factor -= step) yield factor;
    return;
  }
  if (to > primorialPrimes.upTo) primorialPrimes = { upTo: 2 * to, primes: finishSteps(listPrimes(0, 2 * to)) };
  const { primes } = primorialPrimes;
  let at = 0;
  for (let step = 2 ** 21; step >= 1; step /= 2) if (primes[at + step - 1] <= to) at += step;
  while (primes[--at] > from) yield primes[at];
}

export class Registers {
  /** Those for the current batch. */
  kernels: FormKernels;
  /** The register of the batch's primes, as i64. */
  readonly primes: Address;
  readonly #slots = new Map<Tree, Slot>();
  /** Equal trees share a slot, so that k·2^n + 1 and k·2^n − 1 share their power. */
  readonly #slotsByText = new Map<string, Slot>();
  readonly #spare: Address[];
  #free: Address;
  #batch = 0;
  /** The batch's least modulus, and the end of its lanes if their powers can be fused. */
  #least = 0;
  #fusedEnd = 0;
  /** The factorials and primorials, which may take a second for each batch. */
  readonly #products: Operation[];
  /** The passes that long powers, products and values have taken since the last pause. */
  #passes = 0;

  /** Makes room for every node of the `trees`, which stays until the caller releases it. */
  constructor(private readonly machine: Machine, trees: Tree[]) {
    const nodes = trees.reduce<Set<Tree>>((found, tree) => nodesOf(tree, found), new Set());
    this.primes = machine.allocate(REGISTER * (2 * nodes.size + 8));
    this.#spare = [2, 3, 4].map((index) => this.primes + REGISTER * index);
    this.#free = this.primes + 5 * REGISTER;
    this.kernels = machine.load(FORMS_MODULE);
    this.#products = [...nodes].filter((node) => typeof node === "object").filter(({ op }) => isProduct(op));
  }

  get hasProducts(): boolean {
    return this.#products.length > 0;
  }

  /** Whether enough work has been done for the caller to pause, which it must then do. */
  isPauseDue(): boolean {
    if (this.#passes < UNPAUSED_PASSES) return false;
    this.#passes = 0;
    return true;
  }

  /** Takes the running products that vary to `x`, or without it the constant ones to their ends, with pauses. */
  *catchUp(x?: bigint): Steps {
    for (const node of this.#products) {
      if (node.varies !== (x !== undefined)) continue;
      const argument = unlessTooLarge(() => wholeAt(node.a, x ?? 0n)) ?? -1n;
      if (argument < 0n || argument > MAX_ARGUMENT) continue;
      const slot = this.#slotOf(node);
      const stride = BigInt(2 * UNPAUSED_PASSES * stepOf(node));
      const from = this.#leadsTo(slot, node, argument) ? slot.argument : 0n;
      // The stops lie a multiple of the stride before the end, so that a multifactorial keeps its class.
      for (let stop = from + (argument - from) % stride; stop < argument; stop += stride) {
        this.#multiplyUpTo(slot, node, stop);
        yield 0;
      }
      this.#multiplyUpTo(slot, node, argument);
    }
  }

  /** Takes as moduli `first` plus each ascending f64 of a span, which has from 1 to BATCH_PRIMES. Batches ascend. */
  *useBatch({ begin, end }: Span, first: bigint): Steps {
    const isWide = this.machine.f64[end / 8 - 1] >= Number(LEAST_WIDE - first);
    this.kernels = this.machine.load(isWide ? WIDE_FORMS_MODULE : FORMS_MODULE);
    this.kernels.useBatch(begin, end, first, this.primes, this.primes + REGISTER);
    this.#batch++;
    this.#least = Number(first) + this.machine.f64[begin / 8];
    // A short sieve is spared the time that it takes to find out whether the host fuses.
    this.#fusedEnd = !isWide && this.#least > LEAST_FUSED && quickestPath() === "fused" ? end - begin : 0;
    if (this.hasProducts) yield* this.catchUp();
  }

  /** The residues of a whole constant, or of a numerator at an `x` where every argument in it is whole. */
  of(tree: Tree, x: bigint = 0n): Address {
    return this.#reduce(tree, x)!;
  }

  /** The residues of any tree's value at `x`, or undefined if it has no whole one. Throws if it is too large. */
  ofWhole(tree: Tree, x: bigint, isOpaque: boolean): Address | undefined {
    const reduced = isOpaque ? undefined : this.#reduce(tree, x);
    if (reduced !== undefined) return reduced;
    const value = unlessTooLarge(() => wholeAt(tree, x));
    if (value === null) throw new InputError(`${spell(tree)} must be computed in full, and is too large at ${x}`);
    if (value !== undefined) this.#load(this.#spare[2], value);
    return value === undefined ? undefined : this.#spare[2];
  }

  /** The least prime modulo which a register is 0, among the lanes whose runs have these `ends`, in pairs. */
  divisorOf(register: Address, ends: number[]): bigint | undefined {
    for (let run = 0; run < ends.length; run += 2) {
      const lane = this.kernels.findZero(register, ends[run]);
      if (lane < ends[run + 1]) return new BigInt64Array(this.machine.u8.buffer, this.primes + lane, 1)[0];
    }
  }

  /** The inverses of a constant, with 0 for a residue of 0. Those of a power come from the inverses of its base. */
  inverseOf(tree: Tree): Address {
    if (tree === 1n) return this.of(tree);
    const direct = this.#slotOf(tree);
    direct.inverse ??= this.#newSlot();
    const slot = direct.inverse;
    if (slot.batch === this.#batch) return slot.address;
    slot.batch = this.#batch;
    const op = typeof tree === "object" && tree.op;
    const { a, b } = tree as Operation;
    if (op === "^") this.raise(slot.address, this.inverseOf(a), b as bigint);
    else if (op === "*") this.kernels.multiply(slot.address, this.inverseOf(a), this.inverseOf(b));
    else this.kernels.invert(slot.address, this.of(tree));
    return slot.address;
  }

  /** Writes a power of the register `base` to another. */
  raise(to: Address, base: Address, exponent: bigint): void {
    const { multiply, scale, setNumber } = this.kernels;
    const bits = exponent.toString(2);
    this.#passes += 2 * bits.length;
    if (exponent < 2n) return exponent === 0n ? setNumber(to, 1n) : scale(to, base, 1n);
    if (this.#fusedEnd > 0 && bits.length < 64) {
      return this.machine.load(FUSED_FORMS_MODULE).raise(to, base, exponent, this.primes, this.#fusedEnd);
    }
    for (let i = 1, power = base; i < bits.length; i++, power = to) {
      multiply(to, power, power);
      if (bits[i] === "1") multiply(to, to, base);
    }
  }

  #newSlot(): Slot {
    this.#free += REGISTER;
    return { address: this.#free - REGISTER, batch: 0, argument: 0n };
  }

  #slotOf(tree: Tree): Slot {
    let slot = this.#slots.get(tree);
    if (slot) return slot;
    const text = spell(tree);
    slot = this.#slotsByText.get(text) ?? this.#newSlot();
    this.#slotsByText.set(text, slot);
    this.#slots.set(tree, slot);
    return slot;
  }

  #load(to: Address, value: bigint): void {
    const { add, scale, setNumber } = this.kernels;
    if (value < LONG && value > -LONG) return setNumber(to, value);
    const digits = (value < 0n ? -value : value).toString(16);
    this.#passes += 3 * digits.length / SHORT_DIGITS;
    setNumber(to, 0n);
    for (let end = (digits.length - 1) % SHORT_DIGITS + 1; end <= digits.length; end += SHORT_DIGITS) {
      scale(to, to, LONG);
      setNumber(this.#spare[0], BigInt(`0x${digits.slice(Math.max(0, end - SHORT_DIGITS), end)}`));
      add(to, to, this.#spare[0]);
    }
    if (value < 0n) scale(to, to, -1n);
  }

  /** Undefined where an exponent or another argument is negative or not whole. */
  #reduce(tree: Tree, x: bigint): Address | undefined {
    const slot = this.#slotOf(tree);
    const isCurrent = slot.batch >= this.#batch;
    if (isCurrent && (!varies(tree) || (typeof tree === "string" && slot.argument === x))) return slot.address;
    if (typeof tree === "bigint" && Math.abs(Number(tree)) < this.#least / 2) {
      // A literal below the moduli is its own residue, in this batch and in all that follow.
      new BigInt64Array(this.machine.u8.buffer, slot.address, BATCH_PRIMES).fill(tree);
      slot.batch = Infinity;
      return slot.address;
    }
    if (typeof tree !== "object") {
      slot.argument = typeof tree === "bigint" ? tree : x;
      this.#load(slot.address, slot.argument);
    } else if (!this.#operate(slot, tree, x, isCurrent)) {
      return undefined;
    }
    slot.batch = this.#batch;
    return slot.address;
  }

  /** If the slot `isCurrent`, a power or a product may go on from the argument that it has. */
  #operate(slot: Slot, node: Operation, x: bigint, isCurrent: boolean): boolean {
    const { op, a, b } = node;
    const { add, multiply, scale } = this.kernels;
    const to = slot.address;
    if (op === "+" || op === "-" || op === "*") {
      const [first, second] = [this.#reduce(a, x), this.#reduce(b, x)];
      if (first === undefined || second === undefined) return false;
      if (op === "-") scale(to, second, -1n);
      (op === "*" ? multiply : add)(to, first, op === "-" ? to : second);
      return true;
    }
    const argument = unlessTooLarge(() => wholeAt(op === "^" ? b : a, x)) ?? -1n;
    if (argument < 0n) return false;
    const steps = isCurrent && argument >= slot.argument ? argument - slot.argument : undefined;
    if (op === "^") {
      const base = this.#reduce(a, x);
      if (base === undefined) return false;
      const factor = typeof a === "bigint" && steps !== undefined && steps < 48n ? a ** steps : LONG;
      if (factor < LONG && factor > -LONG) scale(to, to, factor);
      else this.raise(to, base, argument);
    } else if (op === "fib" || op === "lucas") {
      this.#double(to, argument, op);
    } else {
      if (argument > MAX_ARGUMENT) throw new InputError(`${argument}${op} is too large: the sieve reaches 2^24${op}`);
      this.#multiplyUpTo(slot, node, argument);
    }
    slot.argument = argument;
    return true;
  }

  /** Whether a slot holds a running product for this batch, from which that at `argument` can go on. */
  #leadsTo(slot: Slot, node: Operation, argument: bigint): boolean {
    const steps = argument - slot.argument;
    return slot.batch >= this.#batch && steps >= 0n && steps % BigInt(stepOf(node)) === 0n;
  }

  /** Takes the running product in a slot to an `argument`. */
  #multiplyUpTo(slot: Slot, node: Operation, argument: bigint): void {
    const to = slot.address;
    const goesOn = this.#leadsTo(slot, node, argument);
    if (goesOn && argument === slot.argument) return;
    if (!goesOn) this.kernels.setNumber(to, 1n);
    const from = goesOn ? Number(slot.argument) : 0;
    this.#passes += (Number(argument) - from) / 2;
    slot.batch = this.#batch;
    slot.argument = argument;
    let packed = 1;
    for (const factor of factorsOf(node, from, Number(argument))) {
      if (packed * factor >= SHORT) {
        this.kernels.scale(to, to, BigInt(packed));
        packed = 1;
      }
      packed *= factor;
    }
    this.kernels.scale(to, to, BigInt(packed));
  }

  /** Doubles the index of Fibonacci's numbers: F_2j = F_j·(2F_(j+1) − F_j), and F_(2j+1) = F_j² + F_(j+1)². */
  #double(to: Address, index: bigint, op: "fib" | "lucas"): void {
    const { add, multiply, scale, setNumber } = this.kernels;
    let [term, next, other] = [to, ...this.#spare];
    const writeLucas = (): void => {
      scale(other, term, -1n);
      add(other, other, next);
      add(other, other, next);
    };
    this.#passes += 8 * bitLength(index);
    setNumber(term, 0n);
    setNumber(next, 1n);
    for (const bit of index.toString(2)) {
      writeLucas();
      multiply(other, other, term);
      multiply(term, term, term);
      multiply(next, next, next);
      add(next, next, term);
      if (bit === "1") add(other, other, next);
      [term, next, other] = bit === "1" ? [next, other, term] : [other, next, term];
    }
    if (op === "lucas") writeLucas();
    scale(to, op === "lucas" ? other : term, 1n);
  }
}
