/** The Lucas–Lehmer test: for an odd prime p, 2^p − 1 is prime exactly if p − 2 steps of s → s² − 2 take 4 to 0. */

import * as generated from "./wasm.generated.ts";
import { mod } from "../../../foundation/arithmetic/integers.ts";
import { STEP_NS } from "../../../foundation/arithmetic/long/cost.ts";
import { testPrime } from "../../../foundation/arithmetic/primality.ts";
import { Machine, type Steps } from "../../../foundation/wasm/machine.ts";
import { KernelModule } from "../../../foundation/wasm/module.ts";
import { Spare } from "../../../foundation/wasm/spare.ts";
import { INVERSE_WEIGHTS, MERSENNE_END, MIN_WORDS, RESIDUE, ROOTS, WEIGHTS, WIDTHS, WORD_BITS } from "./layout.ts";

/** The export of wat/engines/proving/quick/module.wat, where its contract stands. */
interface Kernels {
  stepLucasLehmer(words: number, steps: number): void;
}

const MERSENNE_MODULE: KernelModule<Kernels> = new KernelModule(generated);
const MACHINES = new Spare(() => new Machine(MERSENNE_END));

/** What a step takes for each word of the residue. */
const WORD_NS = 12;

function wordsFor(p: number): number {
  return Math.max(MIN_WORDS, 2 ** Math.ceil(Math.log2(p / WORD_BITS)));
}

export function lucasLehmerNs(p: number): number {
  return WORD_NS * wordsFor(p) * p;
}

/** The lowest bit of a word. */
function placeOf(word: number, p: number): number {
  return Math.ceil(word * p / wordsFor(p));
}

function writeTables(machine: Machine, p: number): void {
  const { f64, u32 } = machine;
  const words = wordsFor(p);
  for (let word = 0; word < words; word++) {
    const excess = placeOf(word, p) - word * p / words;
    f64[RESIDUE / 8 + word] = word === 0 ? 4 : 0;
    f64[WEIGHTS / 8 + word] = 2 ** excess;
    f64[INVERSE_WEIGHTS / 8 + word] = 2 ** -excess;
    u32[WIDTHS / 4 + 2 * word] = placeOf(word + 1, p) - placeOf(word, p);
  }
  // Node k is x^n − r, where r has the angle `turns[k]`, in half turns.
  const turns = [0, 1 / 2];
  for (let node = 1; node < words / 8; node++) {
    const turn = turns[node] / 2;
    turns.push(turn, turn > 0 ? turn - 1 : turn + 1);
    f64.set([Math.cos(Math.PI * turn), Math.sin(Math.PI * turn)], ROOTS / 8 + 2 * node);
  }
}

/** The value of s modulo 2^p − 1 after `steps` steps from 4, for a p from 64 to 65536. */
export function lucasLehmerResidue(p: number, steps: number): Steps<bigint> {
  return MACHINES.lend(function* (machine) {
    const words = wordsFor(p);
    const stride = Math.ceil(STEP_NS / WORD_NS / words);
    writeTables(machine, p);
    for (let left = steps; left > 0; left -= stride) {
      machine.load(MERSENNE_MODULE).stepLucasLehmer(words, Math.min(stride, left));
      yield Math.min(stride, left) / steps;
    }
    let residue = 0n;
    for (let word = 0; word < words; word++) {
      const digit = Math.round(machine.f64[RESIDUE / 8 + word] / machine.f64[WEIGHTS / 8 + word]);
      residue += BigInt(digit) << BigInt(placeOf(word, p));
    }
    return mod(residue, (1n << BigInt(p)) - 1n);
  });
}

export function isMersenne(n: bigint): boolean {
  return (n & n + 1n) === 0n;
}

export function* isMersennePrime(p: number): Steps<boolean> {
  return testPrime(BigInt(p)) && (yield* lucasLehmerResidue(p, p - 2)) === 0n;
}
