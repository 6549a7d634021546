/** What the planner is asked for a block, and the plan that it answers with. */

import type { ProductPath } from "../../arithmetic/long/kernels.ts";
import type { QueryPlan } from "../../run/query_plan.ts";
import type { Selection } from "../selection.ts";

/** What a plan does with the largest base primes: keeps them, streams them, or leaves their work to primality tests. */
export type PlanKind = "resident" | "streamed" | "tested";

/** Choices that are made for the planner: by `--log-segment` and `--method`, by tests, and by the benchmark. */
export interface Overrides {
  logSegment?: number;
  /** The wheel is the primes up to this. */
  wheelPrime?: number;
  /** True puts every resident prime above 2^l in circles, as the paper does. False leaves them all to g_0. */
  circles?: boolean;
  /** Keeps exactly the primes up to this resident. At least MAX_WHEEL_PRIME. */
  resident?: number;
  /** What to do about the base primes above the resident ones, if there are any. */
  rest?: "stream" | "test";
  /** For verifying another plan: avoids its wheel if there is any other, and its kind unless that is far quicker. */
  unlike?: { wheel: number; kind: PlanKind };
  /** For a search: the way to multiply, and the largest primes of the wheel sieve and of the deep sieve. */
  path?: ProductPath;
  long?: { wheelDepth?: number; depth?: number };
  /** For a combinatorial count: the least y from which threads share their tables. */
  leastSharedY?: number;
  /** The whole base must be resident. */
  whole?: boolean;
  /** The paper's algorithm: the whole base is resident, and in circles. A job that cannot run that way is refused. */
  asInPaper?: boolean;
}

/** What a job asks of its blocks. */
export interface BlockRequest extends Overrides {
  selection: Selection;
  /** The bytes that a block may use. */
  memory: number;
  /** How many tables like this block's a thread holds at once, if not one. A shared table counts as a fraction. */
  tables?: number;
  /** If set, the job reads the block as a table, which may have at most this many planes. */
  maxPlanes?: number;
  /**
   * The nanoseconds that the job takes to read a column of that table, if the wheel should be chosen with them in mind.
   */
  columnNs?: number;
  /** How many numbers outside the table's planes the job reads. */
  reach?: number;
}

export interface Plan {
  wheelPrimes: number[];
  logSegment: number;
  /** The primes up to this stay in memory and sieve segment by segment. */
  resident: number;
  /** The resident primes above this are kept in circles. */
  circlesFrom: number;
  /** The primes above the resident ones and up to this are streamed. */
  depth: number;
  /** The size of a plane's bin of streamed hits, as a share of the plane's own size. */
  binShare: number;
  /** Whether the base stops short of the square root, so that survivors must be tested. */
  tested: boolean;
  /** Whether the block is held as a table. */
  table: boolean;
  /** How many columns outside a plane a mark or a read may fall. */
  reach: number;
  /** The estimated nanoseconds, and the shares of them that go to streaming and to tests. */
  cost: number;
  streamShare: number;
  testShare: number;
  /** An upper bound on the memory, and the table's part of it. */
  bytes: number;
  tableBytes: number;
  planes: number;
}

/** The plan of a query that the sieve answers. */
export interface SievePlan extends QueryPlan {
  engine: "sieve";
  base: PlanKind;
  details: { wheel: number; planes: number; l: number; block: number; circles?: number };
}
