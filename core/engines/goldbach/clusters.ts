/**
 * Finds the large primes of a block. They come in clusters q, q − d, …, where d is the spacing of the table's shape.
 */

import { ARITHMETIC_MODULE } from "../../foundation/arithmetic/primality.ts";
import { smallPrimes } from "../../foundation/arithmetic/small_primes.ts";
import type { SieveMachine } from "../../foundation/sieve/kernels.ts";
import { LongOrigin } from "../../foundation/sieve/long_origin.ts";
import { type CoverShape, reachAt, ROUTES, spacingOf } from "./shape.ts";
import { CLUSTER_DEPTH, CLUSTER_PRIMES, SHIFTS } from "./tuning.ts";

/** The cluster whose largest prime is origin − δ − 8·M·shift. */
export interface Cluster {
  delta: number;
  shift: number;
}

/** The clusters of the block at an even `origin`, which is at least the shape's least. Their δ ascend. */
export function findClusters(machine: SieveMachine, shape: CoverShape, origin: bigint): Cluster[] {
  const spacing = spacingOf(shape);
  const reach = Math.min(shape.wheel * shape.reach, reachAt(shape, Number(origin)));
  const mark = machine.mark();
  const table = machine.allocate(reach / 16 + 16);
  const taken = machine.allocate(2 * reach + 32);
  const members = machine.store(Array.from({ length: CLUSTER_PRIMES }, (_, member) => spacing * member));
  const base = machine.store(smallPrimes(CLUSTER_DEPTH));
  const { markCandidates, takePrimes } = machine.kernels;
  const { testSurvivors } = machine.load(ARITHMETIC_MODULE);
  const clusters: Cluster[] = [];
  for (let shift = 0; shift < SHIFTS; shift++) {
    // Bit j stands for the cluster whose least prime is first + 2j. The first is 1 modulo 16.
    const end = origin - BigInt(8 * shape.wheel * shape.turns * shift + spacing * (CLUSTER_PRIMES - 1));
    const first = (end - BigInt(reach) + 15n & -16n) + 1n;
    const bits = Number(end - first + 1n) / 2;
    const residues = new LongOrigin(machine, first).residues(base);
    machine.u8.fill(~ROUTES[shape.route].residues, table, table + Math.ceil(bits / 8));
    markCandidates(base.begin, base.end, residues, members.begin, members.end, 2n, 0n, table, bits);
    for (let bit = 0; bit < bits;) {
      bit = testSurvivors(table, bit, bits, first, first >> 64n, 2n, 0n, members.begin, members.end, bits);
    }
    const found = machine.u32.subarray(taken / 4, takePrimes(table, bits, taken) / 4);
    for (const bit of found) clusters.push({ delta: 2 * (bits - bit) - 1, shift });
  }
  machine.release(mark);
  return clusters.sort((a, b) => a.delta - b.delta);
}
