/** Checks a certificate of any kind. */

import { MismatchError } from "../../../errors.ts";
import { bitLength } from "../../../foundation/arithmetic/integers.ts";
import type { Steps } from "../../../foundation/wasm/machine.ts";
import { BITS_PER_PAUSE, faultInCurve, faultInSteps, isSmallPrime, type Step } from "./ecpp_checker.ts";
import { faultInLemmas, type LemmaProof } from "./lemma_checker.ts";
import type { PariProof } from "./pari.ts";
import { faultInPocklington } from "./pocklington_checker.ts";

export type Proof = PariProof | LemmaProof;

/** About the share of a whole check's time that one of the checker's pauses stands for, modulo each step's N. */
function sharesOf(steps: Step[]): Map<bigint, number> {
  const whole = steps.reduce((sum, { n }) => sum + bitLength(n) ** 2.7, 0);
  return new Map(steps.map(({ n }) => [n, BITS_PER_PAUSE * bitLength(n) ** 1.7 / whole]));
}

function* faultInWatchedSteps(steps: Step[]): Steps<string | undefined> {
  const shares = sharesOf(steps);
  const check = faultInSteps(steps);
  for (let next = check.next();; next = check.next()) {
    if (next.done) return next.value;
    yield shares.get(next.value)!;
  }
}

/** Whether the checker accepts the curve of a step whose numbers are right. */
export function* hasValidCurve(step: Step): Steps<boolean> {
  const check = faultInCurve(step);
  for (let next = check.next();; next = check.next()) {
    if (next.done) return next.value === undefined;
    yield 0;
  }
}

/** The prime that a certificate proves. If it proves nothing, throws MismatchError, which calls it `name`. */
export function* provenBy(proof: Proof, name: string): Steps<bigint> {
  let fault: string | undefined;
  if (typeof proof === "bigint") fault = isSmallPrime(proof) ? undefined : "a bare number must be a prime below 2^64";
  else if (Array.isArray(proof)) fault = yield* faultInWatchedSteps(proof);
  else fault = yield* "lemmas" in proof ? faultInLemmas(proof) : faultInPocklington(proof);
  if (fault) throw new MismatchError(`${name} is invalid: ${fault}`);
  return typeof proof === "bigint" ? proof : Array.isArray(proof) ? proof[0].n : proof.n;
}
