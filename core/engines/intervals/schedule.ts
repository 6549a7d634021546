/** Decides how many threads a job gets, how they split the memory, and how they divide the work. */

import { InputError } from "../../errors.ts";
import { abridged, MAX_U64 } from "../../foundation/arithmetic/integers.ts";
import { budgetOf, memoryCeiling, workerBytes } from "../../foundation/run/budget.ts";
import type { RunContext } from "../../foundation/run/context.ts";
import { quickestPlan } from "../../foundation/run/policy.ts";
import { sharesMemory } from "../../foundation/run/shared_memory.ts";
import { MIN_MEMORY, PIECE_BYTES } from "../../foundation/run/tuning.ts";
import { planBlock, rootOf } from "../../foundation/sieve/plan/plan.ts";
import type { Overrides } from "../../foundation/sieve/plan/request.ts";
import { widthOf } from "../../foundation/sieve/selection.ts";
import { SHARED_SIEVE_MODULE } from "../../foundation/sieve/shared_table.ts";
import {
  BLOCK_STRIPS,
  COST,
  MAX_FORCED_ORDER,
  MAX_WAITING_BYTES,
  PART_NS,
  PIPELINED_PARTS,
  SHARED_BLOCK_THREADS,
  STRIP_TABLE_BYTES,
} from "../../foundation/sieve/tuning.ts";
import { MAX_MACHINE_BYTES } from "../../foundation/wasm/machine.ts";
import { type Interval, type IntervalJob, type Job, lengthOf } from "../jobs/job.ts";
import { choosePart, estimate, type PartLimits } from "./parts.ts";
import { requestsOf, type Task } from "./task.ts";

/** How a caller wants a job over an interval to be run. */
export interface SieveContext extends RunContext {
  overrides?: Overrides;
  /** The time that a part should stay below. */
  partNs?: number;
  /** Whether to start with short parts, so that the first answers come at once. */
  ramp?: boolean;
}

export interface Schedule<Spec> {
  task: Task<Spec>;
  interval: Interval;
  limits: PartLimits;
  /**
   * Threads may finish separate parts. They may take the interval as one block, whose table they share or join from
   * their own. For a listing they may send their tables to be printed.
   */
  arrangement: "separate" | "shared block" | "joined block" | "pipeline";
  /** How many unread pieces a thread may have. */
  waiting: number;
  /** The total budget, in bytes. */
  memory: number;
}

/** What a job that reads tables needs beside them: a piece of output, and the arrays of a gather or a scan. */
const READER_BYTES = 2 ** 20;
/** The size of a table in the wheel 210. */
const TABLE_BYTES_PER_NUMBER = 48 / 210 / 8;

function readerBytes<Spec>(job: Job<Spec>): number {
  return job.additive ? 0 : READER_BYTES;
}

function overridesOf({ overrides = {} }: SieveContext): Overrides {
  return overrides.asInPaper ? { ...overrides, whole: true, circles: true } : overrides;
}

/**
 * The least memory that a thread needs, which is above MIN_MEMORY only for the method circles. Throws if that method
 * cannot do the job. The memory must allow parts not much shorter than the base, or finding the base would take all the
 * time.
 */
function threadBytes<Spec>({ job, spec, interval: { start, stop } }: IntervalJob<Spec>, context: SieveContext): number {
  if (!context.overrides?.asInPaper) return MIN_MEMORY;
  const task = { job, spec, overrides: overridesOf(context), memory: 0 };
  const all = requestsOf(task);
  const refuse = (cause: string, remedy: string): never => {
    throw new InputError(`the method circles ${cause}: ${remedy}use the method sieve`);
  };
  const top = stop + BigInt(widthOf(all[0].selection));
  const root = rootOf(Number(top));
  if (top > MAX_U64) refuse(`ends at 2^64-1, and this job reaches ${abridged(top)}`, "");
  const leastL = Math.ceil(Math.log2(root / MAX_FORCED_ORDER));
  if (leastL > (task.overrides.logSegment ?? Infinity)) {
    refuse("would have too many orders", `give an l of ${leastL} or more, or `);
  }

  const length = Math.min(Number(stop - start) + 1, root / 8 * Number(all[0].selection.modulus)) + (all[0].reach ?? 0);
  const blocks = Math.max(
    ...all.map((request) =>
      planBlock(request, Math.ceil(length / Number(request.selection.modulus)), Number(stop)).bytes
    ),
  );
  // An eighth of a thread's share may go to output that waits.
  const bytes = Math.max(MIN_MEMORY, (blocks + readerBytes(job)) * (job.additive ? 1 : 8 / 7) + MAX_WAITING_BYTES / 8);
  const mebibytes = Math.ceil(bytes / 2 ** 20);
  if (bytes > MAX_MACHINE_BYTES) refuse(`would need ${mebibytes}M here, which is more than a thread can have`, "");
  if (bytes > memoryCeiling(context)) {
    refuse(`needs ${mebibytes}M here`, "give that much memory, or ");
  }
  return bytes;
}

/** Throws now if the paper's algorithm is asked for, and cannot do the job. */
export function checkJob<Spec>(asked: IntervalJob<Spec>, context: SieveContext): void {
  if (lengthOf(asked.interval) > 0) threadBytes(asked, context);
}

/** Splits the budget between `threads` that each take whole parts. A pipeline holds one more table. */
function divide<Spec>(
  { job, spec, interval }: IntervalJob<Spec>,
  context: SieveContext,
  threads: number,
  arrangement: "separate" | "pipeline" = "separate",
): Schedule<Spec> {
  const circles = context.overrides?.asInPaper;
  const memory = circles ? Math.min(memoryCeiling(context), 2 ** 53) : budgetOf(context, threads);
  const each = Math.min(
    MAX_MACHINE_BYTES,
    (memory - workerBytes(threads)) / (threads + Number(arrangement === "pipeline")),
  );
  const output = job.output?.(spec, Number(interval.stop)).bytes ?? 0;
  const waiting = Math.max(1, Math.floor(Math.min(MAX_WAITING_BYTES / (output > 0 ? 1 : 8), each / 8) / PIECE_BYTES));
  const waitingBytes = threads > 1 ? waiting * PIECE_BYTES : 0;
  // While the calling thread sieves one part of a pipeline, a worker finishes several.
  const sent = arrangement === "pipeline" ? PIPELINED_PARTS * TABLE_BYTES_PER_NUMBER / output : 1;
  return {
    task: { job, spec, overrides: overridesOf(context), memory: each - readerBytes(job) - waitingBytes },
    limits: {
      threads,
      ns: context.partNs ?? PART_NS,
      outputBytes: waitingBytes / sent || Infinity,
      ramp: !circles && !!context.ramp,
    },
    interval,
    arrangement,
    waiting,
    memory,
  };
}

type Timed<Spec> = Schedule<Spec> & { ns: number };

/** The schedule of the interval as one block, whose table the threads share or else join, if it has a streamed plan. */
function asOneBlock<Spec>(divided: Schedule<Spec>, isShared: boolean): Timed<Spec> | undefined {
  const { interval, limits: { threads } } = divided;
  const task = isShared ? { ...divided.task, sharers: threads } : divided.task;
  const whole = estimate(task, lengthOf(interval), Number(interval.stop));
  if (!whole || whole.plan.tested || whole.plan.depth === whole.plan.resident) return undefined;
  const { cost, bytes, planes, tableBytes } = whole.plan;
  if (tableBytes > MAX_MACHINE_BYTES) return undefined;
  const touching = COST.freshByte * bytes;
  const marking = (cost - touching) * Math.ceil(planes / threads) / planes;
  const strips = Math.max(BLOCK_STRIPS, tableBytes / STRIP_TABLE_BYTES);
  const reading = isShared
    ? COST.tableByte * tableBytes + (whole.ns - cost) / threads + strips * (task.job.perPartNs?.(task.spec) ?? 0)
    : COST.mergedByte * tableBytes * (threads - 1) + whole.ns - cost;
  const ns = touching + marking + reading;
  return { ...divided, task, arrangement: isShared ? "shared block" : "joined block", ns };
}

/** Chooses between separate parts, each of which streams the whole base, and one block, which streams it once. */
function quickestArrangement<Spec>(divided: Schedule<Spec>, context: SieveContext): Timed<Spec> {
  const { task, interval, limits } = divided;
  const { threads } = limits;
  const { ns, length, plan } = choosePart(task, interval, limits);
  const separate = { ...divided, ns: ns * lengthOf(interval) / length / threads };
  const isAllResident = plan.depth === plan.resident && !plan.tested;
  if (threads === 1 || limits.ramp || isAllResident || requestsOf(task).length > 1) return separate;
  const mayShare = threads >= SHARED_BLOCK_THREADS && sharesMemory(context) && SHARED_SIEVE_MODULE.isSupported();
  const blocks = [asOneBlock(divided, false), mayShare ? asOneBlock(divided, true) : undefined];
  return blocks.reduce<Timed<Spec>>((best, block) => block && block.ns < best.ns ? block : best, separate);
}

/** The schedule of a job on the calling thread alone. */
export function scheduleAlone<Spec>(asked: IntervalJob<Spec>, context: SieveContext): Schedule<Spec> {
  checkJob(asked, context);
  return divide(asked, context, 1);
}

/** The schedule of a job. The interval must not be empty, and any budget must be at least MIN_MEMORY. */
export function schedule<Spec>(asked: IntervalJob<Spec>, context: SieveContext): Schedule<Spec> {
  // With no choice to make, the estimates would only add to the time of a short job.
  if (context.threads === 1) return scheduleAlone(asked, context);
  const { job, spec, interval } = asked;
  const bytes = threadBytes(asked, context);
  const divided = (threads: number): Schedule<Spec> => divide(asked, context, threads);
  const best = quickestPlan((threads) => quickestArrangement(divided(threads), context), context, bytes);
  const { threads } = best.limits;
  if (threads === 1 || !job.readsQuickly?.(spec) || context.overrides?.asInPaper) return best;
  const pipeline = divide(asked, context, threads, "pipeline");
  if ((pipeline.memory - workerBytes(threads)) / (threads + 1) < MIN_MEMORY) return best;
  // Where the base is streamed, tables must be long, and the output is the smaller burden.
  const { plan } = choosePart(pipeline.task, interval, pipeline.limits);
  return plan.depth > plan.resident ? best : pipeline;
}
