/**
 * The table of small primes, which is the same for every block. It has a row for each i that is coprime to the wheel,
 * in ascending order. Bit j of that row is clear if i + j·M is prime, or that plus the spacing of a cluster. So one row
 * serves all the primes of a cluster.
 */

import { smallPrimes } from "../../foundation/arithmetic/small_primes.ts";
import { openBlock, type Portion } from "../../foundation/sieve/block.ts";
import type { SieveMachine } from "../../foundation/sieve/kernels.ts";
import { SEGMENT, STRETCH } from "../../foundation/sieve/layout.ts";
import { sieveSegments } from "../../foundation/sieve/segments.ts";
import { ALL_PRIMES } from "../../foundation/sieve/selection.ts";
import type { Address, Steps } from "../../foundation/wasm/machine.ts";
import { COVER_MODULE, type Kernels, SHARED_COVER_MODULE } from "./kernels.ts";
import { TABLE_ROW_BYTES } from "./layout.ts";
import { type CoverShape, planeBits, ROUTES, tableBytes } from "./shape.ts";
import { CLUSTER_PRIMES } from "./tuning.ts";

/** The largest number that is sieved for the table. */
export function tableTop(shape: CoverShape): bigint {
  return BigInt(shape.wheel * planeBits(shape) - 1);
}

/** Throws unless the table's planes had as many primes as the combinatorial method has counted up to its top. */
export function checkTable(shape: CoverShape, sieved: number, counted: number): void {
  const found = sieved + smallPrimes(ROUTES[shape.route].wheelPrime).length;
  if (found !== counted) {
    throw new Error(
      `Internal fault: the table up to ${tableTop(shape)} has ${found} primes, and should have ${counted}`,
    );
  }
}

export class SmallPrimeTable {
  readonly kernels: Kernels;
  /** The first row, in the memory that holds the table. */
  readonly address: Address;

  /** The table is in the `shared` memory, or else in a new region of the machine's own. */
  constructor(
    readonly machine: SieveMachine,
    readonly shape: CoverShape,
    private readonly shared?: WebAssembly.Memory,
  ) {
    this.kernels = shared
      ? machine.link(SHARED_COVER_MODULE, { shared: { table: shared } })
      : machine.load(COVER_MODULE);
    this.address = shared ? 0 : machine.allocate(tableBytes(shape));
  }

  /** The memory that holds the table, until the machine's next allocation. */
  get bytes(): Uint8Array {
    return this.shared ? new Uint8Array(this.shared.buffer) : this.machine.u8;
  }

  /** Writes the rows of a portion of the wheel's planes, and returns how many primes those planes have. */
  *build(portion: Portion): Steps<number> {
    const { machine, kernels, shape } = this;
    const { route, planes, turns, reach } = shape;
    const { wheelPrime } = ROUTES[route];
    const request = { selection: ALL_PRIMES, memory: Infinity, wheelPrime, whole: true, circles: false };
    const block = { ...openBlock(request, 0n, tableTop(shape)), portion };
    const { foldSegment, transposeRows } = machine.load(COVER_MODULE);
    const apart = TABLE_ROW_BYTES * planes;
    let primes = 0;
    yield* sieveSegments(machine, block, 0, (plane, column, bits) => {
      if (column > 0) throw new Error("Internal fault: a plane of the table is longer than a segment");
      primes += machine.kernels.countClear(SEGMENT, bits);
      for (let member = 1; member < CLUSTER_PRIMES; member++) foldSegment(Math.ceil(bits / 8));
      for (let turn = 0; turn < turns + reach; turn += STRETCH) {
        transposeRows(SEGMENT + turn / 8, turns / 8);
        const row = this.address + TABLE_ROW_BYTES * plane + apart * turn;
        kernels.storeRows(Math.min(STRETCH, turns + reach - turn), row, apart);
      }
    });
    return primes;
  }
}
