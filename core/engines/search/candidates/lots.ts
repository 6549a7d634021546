/**
 * Packs the sequences of a file into lots. A lot is what one pass of the primes strikes: the forms of one sequence over
 * a stretch, or a family, whose members come from many sequences.
 */

import { bitLength, gcd, max, min } from "../../../foundation/arithmetic/integers.ts";
import type { Stretch } from "../../../foundation/arithmetic/stretch.ts";
import { MAX_CANDIDATES } from "../../../foundation/sieve/plan/plan.ts";
import { isBelow } from "../bounds.ts";
import { survivorsPrimeNs } from "../cost.ts";
import { baseOf, MOST_FAMILY_SPAN, MOST_MEMBERS, ownDepthOf, planFamily } from "../family.ts";
import type { Sequence } from "../files/sequences.ts";
import type { Form } from "../form.ts";
import { MAX_DEPTH } from "../layout.ts";
import { HITS_PER_VALUE, MOST_DENSE_WIDTH } from "../tuning.ts";

/** What threads are told of a lot. */
export interface Lot extends Stretch {
  forms: string[];
  /** The indexes of its candidates, ascending. In a family, that of member i at first + x is x·members + i. */
  known: Float64Array;
  /** The primes in (above, upTo] are to strike it. */
  above: bigint;
  upTo: bigint;
  /** The time that each prime takes, without its hits. */
  primeNs: number;
  /** Whether its candidates are reduced one by one. */
  byValue?: boolean;
  /** Only a family has one. */
  period?: number;
}

/** A lot, and what its candidates are in the file. */
export interface PlacedLot {
  lot: Lot;
  /**
   * The row of each candidate. Rows that are equal share a candidate, and all but the first are among the `repeats`.
   */
  rows: Uint32Array;
  repeats: Map<number, number[]>;
  /** The place of each of its forms among the patterns of their header. */
  patterns: number[];
}

/** Some rows of a sequence, by their places in it, in ascending order of the variable. */
interface Run {
  sequence: Sequence;
  places: number[];
}

/** A form of a run, as a member of a family. */
interface Member extends Run {
  pattern: number;
}

function firstOf({ sequence, places }: Run): bigint {
  return sequence.values[places[0]];
}

function lastOf({ sequence, places }: Run): bigint {
  return sequence.values[places.at(-1)!];
}

/** Cuts a run into runs that are each less than `span` wide. */
function cutInto(span: bigint, { sequence, places }: Run): Run[] {
  const runs: Run[] = [];
  let limit = -1n;
  for (const place of places) {
    if (sequence.values[place] > limit) {
      runs.push({ sequence, places: [] });
      limit = sequence.values[place] + span - 1n;
    }
    runs.at(-1)!.places.push(place);
  }
  return runs;
}

/** The candidates at some ascending `indexes`, which may repeat, and the `rows` that have them. */
function placed(indexes: Float64Array, rows: Uint32Array): Pick<PlacedLot, "rows" | "repeats"> & Pick<Lot, "known"> {
  const repeats = new Map<number, number[]>();
  let count = 0;
  for (let i = 0; i < indexes.length; i++) {
    if (count > 0 && indexes[i] === indexes[count - 1]) {
      if (!repeats.has(count - 1)) repeats.set(count - 1, []);
      repeats.get(count - 1)!.push(rows[i]);
      continue;
    }
    indexes[count] = indexes[i];
    rows[count++] = rows[i];
  }
  return { known: indexes.subarray(0, count), rows, repeats };
}

/** The primes up to this would hit the gaps between a run's rows for longer than it takes to reduce each row. */
function sparseDepthOf(run: Run, step: bigint = 1n): bigint {
  return (lastOf(run) - firstOf(run)) / step / BigInt(run.places.length * HITS_PER_VALUE);
}

/**
 * The lots in which the primes up to `upTo` strike a run: one for those that go by its values, and one for the rest.
 */
function plainLots(run: Run, upTo: bigint): PlacedLot[] {
  const { sequence: { forms, values, rows, depth }, places } = run;
  const first = firstOf(run);
  // For linear forms, the inverse of a step would cost each prime more than the step saves.
  let step = forms.every(({ shape }) => shape.kind === "linear") ? 1n : 0n;
  for (let i = 1; i < places.length && step !== 1n; i++) step = gcd(step, values[places[i]] - first);
  // A sieve takes a step as it does a modulus.
  if (step === 0n || bitLength(step) > 32) step = 1n;
  const stretch = { first, step, count: (lastOf(run) - first) / step + 1n };
  const { known, ...rest } = placed(
    Float64Array.from(places, (place) => Number((values[place] - first) / step)),
    Uint32Array.from(places, (place) => rows[place]),
  );
  const middle = min(upTo, max(depth, sparseDepthOf(run, step)));
  const ranges = [{ above: depth, upTo: middle, byValue: true }, { above: middle, upTo, byValue: false }];
  return ranges.filter(({ above, upTo }) => above < upTo).map((range) => {
    const primeNs = survivorsPrimeNs(forms, stretch, known.length, range.byValue);
    const lot = { ...stretch, ...range, forms: forms.map(({ text }) => text), known, primeNs };
    return { lot, ...rest, patterns: forms.map((_, i) => i) };
  });
}

function familyLot(members: Member[], above: bigint): PlacedLot {
  const first = members.map(firstOf).reduce(min);
  const entries = members.flatMap(({ sequence: { values, rows }, places }, i) =>
    places.map((place) => ({ index: Number(values[place] - first) * members.length + i, row: rows[place] }))
  ).sort((a, b) => a.index - b.index);
  const { known, ...rest } = placed(
    Float64Array.from(entries, ({ index }) => index),
    Uint32Array.from(entries, ({ row }) => row),
  );
  const forms = members.map(({ sequence, pattern }) => sequence.forms[pattern].text);
  const stretch = { first, step: 1n, count: members.map(lastOf).reduce(max) - first + 1n };
  const lot = { ...stretch, forms, known, above, upTo: MAX_DEPTH, ...planFamily(members.length, known) };
  return { lot, ...rest, patterns: members.map(({ pattern }) => pattern) };
}

/**
 * Whether a family can take a form from `x` on: it is exponential there, and above every prime that could strike it.
 */
function suitsFamily(form: Form, x: bigint): boolean {
  const { shape } = form;
  if (shape.kind !== "exponential" || !baseOf(form) || x <= shape.from) return false;
  return isBelow(MAX_DEPTH, form.bounds(x, x, "rough")[0]);
}

/** The families of members that have one base and one depth. */
function familiesOf(members: Member[], above: bigint): PlacedLot[] {
  const families: Member[][] = [];
  for (const member of members.sort((a, b) => Number(firstOf(a) - firstOf(b)))) {
    const last = families.at(-1);
    const fits = last && last.length < MOST_MEMBERS && lastOf(member) - firstOf(last[0]) < MOST_FAMILY_SPAN &&
      suitsFamily(member.sequence.forms[member.pattern], firstOf(last[0]));
    if (fits) last.push(member);
    else families.push([member]);
  }
  return families.map((family) => familyLot(family, above));
}

export function lotsOf(sequences: Sequence[]): PlacedLot[] {
  const lots: PlacedLot[] = [];
  const relatives = new Map<string, { above: bigint; members: Member[] }>();
  for (const sequence of sequences) {
    const { forms, values, depth } = sequence;
    const places = values.map((_, place) => place).sort((a, b) => values[a] < values[b] ? -1 : 1);
    const isExponential = forms.some(({ shape }) => shape.kind === "exponential");
    const span = BigInt(isExponential ? MOST_DENSE_WIDTH : MAX_CANDIDATES);
    const found = isExponential ? places.findIndex((place) => forms.every((f) => suitsFamily(f, values[place]))) : -1;
    const small = found < 0 ? places.length : found;
    for (const run of cutInto(span, { sequence, places: places.slice(0, small) })) {
      lots.push(...plainLots(run, MAX_DEPTH));
    }

    for (const run of cutInto(span, { sequence, places: places.slice(small) })) {
      // The depth is rounded up, so that members whose own depths differ still share a family.
      const own = forms.map(ownDepthOf).reduce(max, sparseDepthOf(run));
      const above = own > max(depth, 1n) ? 2n ** BigInt(bitLength(own) | 7) : depth;
      if (above > depth) lots.push(...plainLots(run, above));
      for (const [pattern, form] of forms.entries()) {
        const key = `${baseOf(form)} ${above}`;
        if (!relatives.has(key)) relatives.set(key, { above, members: [] });
        relatives.get(key)!.members.push({ ...run, pattern });
      }
    }
  }
  return [...lots, ...[...relatives.values()].flatMap(({ members, above }) => familiesOf(members, above))];
}
