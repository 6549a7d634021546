/**
 * The kernels of long arithmetic, and a machine that has them. Their contracts stand in
 * wat/foundation/arithmetic/long/.
 */

import * as chains from "./chains/wasm.generated.ts";
import * as fused from "./fused/wasm.generated.ts";
import * as integer from "./integer/wasm.generated.ts";
import { type Address, Machine } from "../../wasm/machine.ts";
import { KernelModule } from "../../wasm/module.ts";
import { Spare } from "../../wasm/spare.ts";
import { LONG_END, UNROLLED_LIMBS } from "./layout.ts";

interface ProductKernels {
  leavesRest(a: number, b: number, c: number): number;
  writeConstants(): void;
  useModuli(limbs: number): void;
  unpack(to: Address, bits: Address): void;
  scale(to: Address, a: Address, factor0: number, factor1: number): void;
  [multiply: `multiply${string}`]: (to: Address, a: Address, b: Address) => void;
  [square: `square${string}`]: (to: Address, a: Address) => void;
}

/** The kernels of a module that imports the products of one size, and those products. */
export type Linked<Kernels> = Kernels & {
  multiply(to: Address, a: Address, b: Address): void;
  square(to: Address, a: Address): void;
};

export interface ChainKernels {
  add(to: Address, a: Address, b: Address): void;
  subtract(to: Address, a: Address, b: Address): void;
  squareOften(a: Address, times: number): void;
  raiseTwo(bit: number, last: number): void;
  climbLucas(bit: number, last: number): void;
}

/** The two ways to multiply limbs. Both give the same answers. */
export type ProductPath = "fused" | "integer";

const PRODUCT_MODULES: Record<ProductPath, KernelModule<ProductKernels>> = {
  fused: new KernelModule(fused),
  integer: new KernelModule(integer),
};

export const CHAINS_MODULE: KernelModule<ChainKernels> = new KernelModule(chains);

export class LongMachine extends Machine {
  readonly products: ProductKernels;
  readonly #linked = new Map<KernelModule, unknown[]>();
  #words = new BigUint64Array(0);

  constructor(readonly path: ProductPath = quickestPath()) {
    super(LONG_END);
    this.products = this.load(PRODUCT_MODULES[path]);
    this.products.writeConstants();
  }

  /** The module's functions, for moduli of `limbs` limbs. */
  linkFor<Kernels>(module: KernelModule<Kernels>, limbs: number): Linked<Kernels> {
    const size = this.path === "fused" && limbs <= UNROLLED_LIMBS ? limbs : 0;
    if (!this.#linked.has(module)) this.#linked.set(module, []);
    const bySize = this.#linked.get(module)!;
    if (!bySize[size]) {
      const products = {
        multiply: this.products[`multiply${size || ""}`],
        square: this.products[`square${size || ""}`],
      };
      bySize[size] = { ...products, ...this.link(module, { products }) };
    }
    return bySize[size] as Linked<Kernels>;
  }

  /** Writes a number that is not negative in plain binary, as `words` words of 64 bits. */
  writeBits(at: Address, value: bigint, words: number): void {
    if (words > WORDS_AT_ONCE) {
      const low = words >> 1;
      this.writeBits(at, BigInt.asUintN(64 * low, value), low);
      return this.writeBits(at + 8 * low, value >> BigInt(64 * low), words - low);
    }
    if (this.#words.buffer !== this.u8.buffer) this.#words = new BigUint64Array(this.u8.buffer);
    for (let word = at / 8; words > 0; words--, value >>= 64n) this.#words[word++] = value;
  }
}

/** Each word that is shifted off a bigint copies all the others, so a longer number is cut in halves first. */
const WORDS_AT_ONCE = 32;

let knownPath: ProductPath | undefined;

/** Whether the host has relaxed SIMD, and rounds its multiply-add only once. It must do so always or never. */
function hostFuses(): boolean {
  try {
    PRODUCT_MODULES.fused.compile();
  } catch {
    return false;
  }
  const odd = 2 ** 30 + 1;
  return new Machine(LONG_END).load(PRODUCT_MODULES.fused).leavesRest(odd, odd, -odd * odd) === 1;
}

export function quickestPath(): ProductPath {
  knownPath ??= hostFuses() ? "fused" : "integer";
  return knownPath;
}

/** The machines for short calls. */
export const LONG_MACHINES: Spare<LongMachine> = new Spare(() => new LongMachine());
