/**
 * Works out what the two stages of ECM or p − 1 do for the bounds B1 and B2. The plan does not depend on the number.
 */

import { bitLength } from "../../arithmetic/integers.ts";
import { coprimesOf } from "../../arithmetic/small_primes.ts";
import { openBlock } from "../../sieve/block.ts";
import { gather } from "../../sieve/gather.ts";
import type { SieveMachine } from "../../sieve/kernels.ts";
import { ALL_PRIMES } from "../../sieve/selection.ts";
import { sieveTable } from "../../sieve/sieve_table.ts";
import { isSmall, listSmall } from "../../sieve/small_interval.ts";
import { MAX_SCANNED_PLANES } from "../../sieve/tuning.ts";
import { type Address, finishSteps, type Steps } from "../../wasm/machine.ts";

export interface StagePlan {
  /**
   * The first stage's multiplier, the product of every prime power up to B1: where its bits lie, and how many they are.
   */
  bits: Address;
  length: number;
  /** The giant step. The second stage takes each prime up to B2 as g·step ± j, for one j of the `babies`. */
  step: number;
  babies: number[];
  /**
   * For each of the `giants` values of g, from 1 on, so many `words` of 32 bits: a bit for each j that gives a prime.
   */
  masks: Address;
  words: number;
  giants: number;
}

/** The giant steps to choose from. Each is twice an odd number, since it is found by doubling a baby step. */
const STEPS = [30, 90, 210, 630, 2310];
/** The primes among so many numbers are listed at once. */
const LISTED = 2 ** 22;

/** The primes in (above, limit], in batches that are each valid until the next. */
function* primesIn(machine: SieveMachine, above: number, limit: number): Generator<Float64Array, void, void> {
  for (let low = above + 1; low <= limit; low += LISTED) {
    const [start, stop] = [low, Math.min(limit, low + LISTED - 1)].map(BigInt);
    const mark = machine.mark();
    if (isSmall(start, stop)) {
      yield listSmall(start, stop);
      continue;
    }
    const block = openBlock(
      { selection: ALL_PRIMES, memory: Infinity, maxPlanes: MAX_SCANNED_PLANES, whole: true },
      start,
      stop,
    );
    for (const { begin, end } of gather(machine, finishSteps(sieveTable(machine, block, 0)), low)) {
      yield machine.f64.subarray(begin / 8, end / 8);
    }
    machine.release(mark);
  }
}

/** Multiplies as a balanced tree, so that few of the products are long. */
function* productOf(factors: bigint[]): Steps<bigint> {
  if (factors.length < 64) return factors.reduce((a, b) => a * b, 1n);
  const half = factors.length >> 1;
  const product = (yield* productOf(factors.slice(0, half))) * (yield* productOf(factors.slice(half)));
  yield 0;
  return product;
}

/**
 * The plan, whose regions stay until the caller releases them. The default `step` balances baby steps against giant
 * ones.
 */
export function* planStages(
  machine: SieveMachine,
  b1: number,
  b2: number,
  step: number = STEPS.findLast((size) => size <= 2 * b1 && size * size <= 6 * b2)!,
): Steps<StagePlan> {
  const powers: bigint[] = [];
  for (const primes of primesIn(machine, 0, b1)) {
    for (const p of primes) powers.push(BigInt(p * p > b1 ? p : p ** Math.floor(Math.log(b1 + 0.5) / Math.log(p))));
  }
  const multiplier = yield* productOf(powers);
  const hex = multiplier.toString(16);
  const bits = machine.allocate(hex.length / 2 + 1);
  for (let end = hex.length, at = bits; end > 0; end -= 2) {
    machine.u8[at++] = parseInt(hex.slice(Math.max(0, end - 2), end), 16);
  }

  const babies = coprimesOf(step).filter((j) => 2 * j < step);
  const words = Math.ceil(babies.length / 32);
  const giants = Math.round(b2 / step);
  const masks = machine.allocateFilled(4 * words * giants, 0);
  const babyOf = new Uint8Array(step / 2);
  babies.forEach((j, index) => babyOf[j] = index);
  // This loop stands outside the generator, which V8 would take ten times as long to optimise.
  function enter(primes: Float64Array): void {
    const { u8 } = machine;
    for (let i = 0; i < primes.length; i++) {
      const g = Math.round(primes[i] / step);
      const baby = babyOf[Math.abs(primes[i] - g * step)];
      u8[masks + 4 * words * (g - 1) + (baby >> 3)] |= 1 << baby % 8;
    }
  }
  for (const primes of primesIn(machine, b1, b2)) {
    enter(primes);
    yield 0;
  }
  return { bits, length: bitLength(multiplier), step, babies, masks, words, giants };
}
