/**
 * Finding the solutions among long numbers, as work for threads. Each thread sieves a part, and tests its survivors.
 */

import { LONG_MACHINES, LongMachine, type ProductPath } from "../../../foundation/arithmetic/long/kernels.ts";
import { pieceOf, type Pieces, type UnitRunner, valuesOf, type Work } from "../../../foundation/run/work.ts";
import { SIEVE_MODULE } from "../../../sieve/kernels.ts";
import type { Selection } from "../../../sieve/selection.ts";
import { asShare, type Steps } from "../../../foundation/wasm/machine.ts";
import { Spare } from "../../../foundation/wasm/spare.ts";
import { keepSolutions, sieveCandidates } from "./candidates.ts";
import { DeepSieveMachine } from "../deep_sieve.ts";
import type { LongPlan } from "./plan.ts";
import { MAX_BATCH, REPORT_MS } from "./tuning.ts";

export interface LongSetup {
  /** The selections, which differ only in their patterns. */
  selections: Selection[];
  /** Whether to go through each part from its last candidate down. */
  descending: boolean;
  /** The most survivors that are tested together. */
  batch: number;
  /** Whether the reader wants only a few solutions, and so must be told of each at once. */
  isEager: boolean;
  path?: ProductPath;
  logSegment?: number;
}

/** `candidates` candidates of the selections' class, from `origin` up, and the plan for each selection. */
export interface LongPart {
  origin: bigint;
  candidates: number;
  plans: LongPlan[];
}

/**
 * Tuples in the order of the part, and how many of its candidates, from its start or from its end, have been decided.
 */
export interface Findings {
  tuples: bigint[][];
  decided: number;
}

/** A piece has at most this many solutions beyond a batch's, so that it needs no large buffer. */
export const PIECE_SOLUTIONS = 120;

function membersAt({ modulus, pattern }: Selection, origin: bigint, index: number): bigint[] {
  const first = origin + modulus * BigInt(index);
  return pattern.length === 1 ? [first] : pattern.map((d) => first + BigInt(d));
}

/** A piece holds the count of decided candidates, and then the index and the selection of each solution. */
export function readFindings({ selections }: LongSetup, { origin }: LongPart, piece: Uint8Array): Findings {
  const values = valuesOf(piece);
  const tuples: bigint[][] = [];
  for (let at = 1; at < values.length; at += 2) tuples.push(membersAt(selections[values[at + 1]], origin, values[at]));
  return { tuples, decided: values[0] };
}

/** The survivors of all the selections in the part's order, each as its index and its selection. */
function* mergeSurvivors(lists: Float64Array[], descending: boolean): Generator<[number, number], void, void> {
  const sign = descending ? -1 : 1;
  const cursors = lists.map(({ length }) => descending ? length - 1 : 0);
  while (true) {
    let first = -1;
    for (let i = 0; i < lists.length; i++) {
      if (cursors[i] < 0 || cursors[i] >= lists[i].length) continue;
      if (first < 0 || sign * lists[i][cursors[i]] < sign * lists[first][cursors[first]]) first = i;
    }
    if (first < 0) return;
    yield [lists[first][cursors[first]], first];
    cursors[first] += sign;
  }
}

function* testPart(
  machine: LongMachine,
  setup: LongSetup,
  part: LongPart,
  lists: Float64Array[],
  share: number,
): Pieces {
  const { selections, descending, batch } = setup;
  const all = lists.reduce((sum, { length }) => sum + length, 0);
  const survivors = mergeSurvivors(lists, descending);
  let solutions: number[] = [];
  let due = 0;
  for (let done = 0; done < all; done += batch) {
    const candidates = Array.from({ length: Math.min(batch, all - done) }, () => {
      const [index, selection] = survivors.next().value!;
      return { index, selection, members: membersAt(selections[selection], part.origin, index) };
    });
    const found = yield* asShare(0, keepSolutions(machine, candidates));
    for (const { index, selection } of found) solutions.push(index, selection);
    yield share * candidates.length / all;
    const isFull = solutions.length >= 2 * (setup.isEager && batch < MAX_BATCH ? 1 : PIECE_SOLUTIONS);
    if (!isFull && performance.now() < due) continue;
    // Another selection may have the last index too, so that one does not count as decided yet.
    const last = candidates.at(-1)!.index;
    if (selections.length > 1 && solutions.at(-2) === last) continue;
    const passed = descending ? part.candidates - 1 - last : last;
    yield pieceOf([passed + Number(selections.length === 1), ...solutions]);
    solutions = [];
    due = performance.now() + REPORT_MS;
  }
  yield pieceOf([part.candidates, ...solutions]);
}

/** The machines for short calls. */
export const DEEP_SIEVE_MACHINES: Spare<DeepSieveMachine> = new Spare(() => new DeepSieveMachine());

function runParts(setup: LongSetup): UnitRunner<LongPart> {
  const { selections, logSegment, path } = setup;
  const sieves = logSegment ? new Spare(() => new DeepSieveMachine(logSegment)) : DEEP_SIEVE_MACHINES;
  const testers = path ? new Spare(() => new LongMachine(path)) : LONG_MACHINES;
  // A machine that has grown is too large to be left as a spare, so the run keeps it for its next part.
  let grown: DeepSieveMachine | undefined;
  return function* (part): Pieces {
    const { origin, candidates, plans } = part;
    const { sieveShare } = plans[0];
    function* sieveAll(machine: DeepSieveMachine): Steps<Float64Array[]> {
      const lists = [];
      for (const [i, selection] of selections.entries()) {
        const sieving = sieveCandidates(machine, selection, origin, candidates, plans[i]);
        lists.push(yield* asShare(sieveShare / selections.length, sieving));
      }
      return lists;
    }
    if (plans[0].bytes > ROOMY_BYTES) grown ??= new DeepSieveMachine(logSegment);
    const lists = yield* grown ? sieveAll(grown) : sieves.lend(sieveAll);
    yield* testers.lend((machine) => testPart(machine, setup, part, lists, 1 - sieveShare));
  };
}

/** A plan that takes more memory than this gets a machine of its own. */
const ROOMY_BYTES = 3.5 * 2 ** 20;

export const LONG_PARTS: Work<LongSetup, LongPart> = { name: "long", modules: [SIEVE_MODULE], open: runParts };
