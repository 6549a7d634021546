/** Cuts a stretch of long numbers into parts, and decides how many threads they get. */

import { bitLength } from "../../../foundation/arithmetic/integers.ts";
import { strongTestNs } from "../../../foundation/arithmetic/long/baillie_psw.ts";
import type { SieveContext } from "../../intervals/schedule.ts";
import { Balancer } from "../../../foundation/run/balancer.ts";
import { threadBudget } from "../../../foundation/run/budget.ts";
import { threadsFor } from "../../../foundation/run/policy.ts";
import { MIN_MEMORY, WARMING_NS, WORKER_START_NS } from "../../../foundation/run/tuning.ts";
import { MAX_CANDIDATES } from "../../../sieve/plan/plan.ts";
import type { Selection } from "../../../sieve/selection.ts";
import { LONGER_PART, RAMP_FACTOR } from "../../../sieve/tuning.ts";
import { densityOf, type LongPlan, type LongRequest, planLongBlock } from "./plan.ts";
import {
  BATCH_NS,
  FIRST_PART_NS,
  HALVING_LOSS,
  LONG_PART_NS,
  MAX_BATCH,
  MIN_DEPTH,
  MIN_SURVIVORS,
  SEARCH_ROUNDS,
} from "./tuning.ts";
import { type LongPart, type LongSetup, PIECE_SOLUTIONS } from "./work.ts";

/** `candidates` candidates of the selections' class, from `first` on, upwards or downwards. */
export interface LongStretch {
  selections: Selection[];
  first: bigint;
  candidates: bigint;
  descending: boolean;
  /** How many solutions the reader wants, if it will stop then. */
  wanted?: number;
}

export interface LongSchedule {
  setup: LongSetup;
  threads: number;
  /** How many unread pieces a thread may have. */
  waiting: number;
  /** The expected time of all the work, and the usual part. */
  ns: number;
  usual: Cut;
  /** The parts in order. Each is planned only when it is asked for, since there may be no end to them. */
  parts(): Generator<LongPart, void, void>;
}

/** A length for parts, with what one of them takes. */
interface Cut {
  candidates: number;
  plans: LongPlan[];
  ns: number;
}

/** The bytes of a piece of findings, at most. */
const FINDINGS_BYTES = 4096;

/** What one thread may spend on a part. */
interface Limits {
  ns: number;
  solutions: number;
}

function cutOf(requests: LongRequest[], candidates: number): Cut | undefined {
  const plans = requests.map((request) => planLongBlock(request, candidates));
  if (!plans.every((plan) => plan !== undefined)) return undefined;
  return { candidates, plans, ns: plans.reduce((sum, { ns }) => sum + ns, 0) };
}

/** The longest cut that keeps to the limits and divides `length` evenly. */
function longestCut(requests: LongRequest[], length: number, limits: Limits): Cut {
  const density = requests.reduce((sum, { selection, bits }) => sum + densityOf(selection, bits), 0);
  for (let rounds = Math.ceil(length / Math.min(MAX_CANDIDATES, limits.solutions / density));;) {
    const candidates = Math.ceil(length / rounds);
    const cut = cutOf(requests, candidates);
    if (!cut && candidates === 1) throw new Error(`Internal fault: no plan fits ${requests[0].memory} bytes`);
    const excess = cut ? Math.min(cut.ns / limits.ns, cut.plans[0].survivors / MIN_SURVIVORS) : 2;
    if (cut && (excess <= 1 || candidates === 1)) return cut;
    rounds = Math.ceil(rounds * Math.max(1.2, Math.min(excess, 64)));
  }
}

export function scheduleLong(stretch: LongStretch, context: SieveContext): LongSchedule {
  const { selections, first, descending, wanted } = stretch;
  const { modulus } = selections[0];
  const { overrides = {}, ramp, partNs = LONG_PART_NS } = context;
  const all = Math.min(Number(stretch.candidates), 2 ** 80);
  const bits = bitLength(first + (descending ? 0n : modulus * BigInt(Math.min(all, MAX_CANDIDATES))));
  const density = selections.reduce((sum, selection) => sum + densityOf(selection, bits), 0);
  const expected = Math.min(all, Math.ceil((wanted ?? Infinity) / density));

  // A second route shares neither the products, where the host has both kinds, nor the depth with the first.
  const path = overrides.unlike ? "integer" : overrides.path;
  const forced = overrides.unlike
    ? { depth: Math.max(MIN_DEPTH / 2, Math.ceil((overrides.unlike.depth ?? 0) / 3)) }
    : overrides.long;
  const { logSegment } = overrides;

  function scheduleOn(threads: number, each: number = threadBudget(context, threads)): LongSchedule {
    const waiting = Math.floor(each / 8 / FINDINGS_BYTES);
    const memory = threads > 1 ? 7 / 8 * each : each;
    // One thread sieves well beyond the expected answer of a search, since that costs little and it stops in time.
    const ample = Math.min(all, Math.ceil(expected * (1 + 3 / Math.sqrt(wanted ?? Infinity))));
    const length = threads === 1 ? ample : Math.ceil(expected / threads / (wanted ? SEARCH_ROUNDS : 1));
    const tested = threads === 1 ? expected / ample : 1;
    const requests = selections.map((selection) => (
      { selection, bits, memory, selections: selections.length, tested, path, forced, logSegment }
    ));
    const limits = { ns: partNs, solutions: threads > 1 ? waiting * PIECE_SOLUTIONS / 2 : Infinity };
    const usual = longestCut(requests, length, limits);
    const survivorsWanted = usual.plans[0].survivors / usual.candidates * expected;
    const pairs = Math.min(BATCH_NS / strongTestNs(bits, path), wanted ? survivorsWanted / 16 : Infinity, MAX_BATCH) /
      2;

    function* parts(): Generator<LongPart, void, void> {
      const balancer = threads > 1 && !wanted && !ramp ? new Balancer(threads) : undefined;
      const rate = usual.ns / usual.candidates;
      let cut = usual;
      let rampNs = ramp ? FIRST_PART_NS : Infinity;
      for (let done = 0n; done < stretch.candidates; done += BigInt(cut.candidates), rampNs *= RAMP_FACTOR) {
        const left = Number(stretch.candidates - done);
        const ns = balancer?.next(left * rate, HALVING_LOSS * usual.ns + WARMING_NS, LONGER_PART * usual.ns) ??
          Math.min(usual.ns, rampNs);
        const length = ns === usual.ns ? Math.min(left, usual.candidates) : Math.min(left, Math.ceil(ns / rate));
        cut = length === usual.candidates ? usual : longestCut(requests, length, { ...limits, ns: 2 * limits.ns });
        const origin = first + modulus * (descending ? 1n - done - BigInt(cut.candidates) : done);
        yield { origin, candidates: cut.candidates, plans: cut.plans };
      }
    }

    const batch = 2 * Math.max(selections[0].pattern.length > 1 ? 2 : 1, Math.floor(pairs));
    const ns = usual.ns * expected / usual.candidates / tested;
    const setup = { selections, descending, batch, isEager: wanted !== undefined, path, logSegment };
    return { setup, threads, waiting, ns, usual, parts };
  }

  // Asking the host for its resources takes longer than a short job.
  const isShort = expected < 2 ** 20 && expected * density * bits * strongTestNs(bits, path) / 16 < WORKER_START_NS / 4;
  const alone = scheduleOn(1, isShort ? MIN_MEMORY : undefined);
  const threads = threadsFor({ ns: alone.ns }, context);
  return threads > 1 ? scheduleOn(threads) : alone;
}
