/** The work of `candidates --from` for threads: strikes each lot of a file with a range of primes. */

import { joined, placeOf, without } from "../../../foundation/arithmetic/ascending.ts";
import { max, min } from "../../../foundation/arithmetic/integers.ts";
import { indexIn } from "../../../foundation/arithmetic/stretch.ts";
import { pieceOf, type Pieces, type Work } from "../../../foundation/run/work.ts";
import { SIEVE_MODULE } from "../../../foundation/sieve/kernels.ts";
import { asShare, type Steps } from "../../../foundation/wasm/machine.ts";
import type { Allowance } from "../cost.ts";
import { SearchMachine } from "../deep_sieve.ts";
import { sieveFamily } from "../family.ts";
import { Form } from "../form.ts";
import { FORMS_MODULE } from "../kernels.ts";
import { sieveStretch } from "../stretch_sieve.ts";
import type { Lot } from "./lots.ts";
import type { PrimeRange } from "./prime_ranges.ts";

/**
 * A unit's output has this many numbers for each candidate that falls: its lot, its place in that, its form, and the
 * high and the low half of its factor. The factor is 0 where a form is below 2 or is not whole.
 */
export const FALL_NUMBERS = 5;
const PIECE_NUMBERS = FALL_NUMBERS * 1600;

type Tell = (place: number, form: number, p: bigint) => void;

/** Strikes those of a sequence's candidates that are `known` to be left. Any that lies in no region falls too. */
function* sieveSequence(
  machine: SearchMachine,
  lot: Lot,
  forms: Form[],
  request: PrimeRange & Allowance & { known: Float64Array },
  tell: Tell,
): Steps {
  const placeAt = (index: number): number => placeOf(lot.known, index);
  const onFall = (x: bigint, form: Form, p: bigint): void =>
    tell(placeAt(Number(indexIn(lot, x))), forms.indexOf(form), p);
  const kept: Float64Array[] = [];
  const { first, step, count, byValue } = lot;
  for (const sieved of sieveStretch(machine, forms, { ...request, first, step, count, byValue, onFall })) {
    if (typeof sieved === "number") yield sieved;
    else kept.push(sieved.left);
  }
  for (const index of without(request.known, joined(kept))) tell(placeAt(index), 0, 0n);
}

export const LOT_UNITS: Work<Allowance & { lots: Lot[] }, PrimeRange> = {
  name: "lots",
  modules: [SIEVE_MODULE, FORMS_MODULE],
  open({ lots, ...allowance }) {
    const machine = new SearchMachine(allowance.overrides?.logSegment);
    const allNs = lots.reduce((sum, { primeNs }) => sum + primeNs, 0);
    // A thread's units ascend, so what it has struck once it need not look at again.
    const states = lots.map(({ forms, known }) => ({
      forms: forms.map((text) => new Form(text)),
      hasFallen: new Uint8Array(known.length),
    }));
    return function* (unit): Pieces {
      for (const [number, lot] of lots.entries()) {
        const { forms, hasFallen } = states[number];
        const range = { above: max(unit.above, lot.above), depth: min(unit.depth, lot.upTo) };
        if (range.above >= range.depth) continue;
        const known = lot.known.filter((_, place) => !hasFallen[place]);
        if (known.length === 0) continue;
        const falls: number[] = [];
        const tell: Tell = (place, form, p) => {
          if (!hasFallen[place]) falls.push(number, place, form, Number(p >> 32n), Number(p & 0xffffffffn));
          hasFallen[place] = 1;
        };
        const request = { ...allowance, ...range, known };
        const onFall = (at: number, p: bigint): void =>
          tell(placeOf(lot.known, known[at]), known[at] % forms.length, p);
        const { first, period, primeNs } = lot;
        const sieving = period
          ? sieveFamily(machine, forms, { ...request, first, period, primeNs, onFall })
          : sieveSequence(machine, lot, forms, request, tell);
        yield* asShare(primeNs / allNs, sieving);
        for (let at = 0; at < falls.length; at += PIECE_NUMBERS) yield pieceOf(falls.slice(at, at + PIECE_NUMBERS));
      }
    };
  },
};
