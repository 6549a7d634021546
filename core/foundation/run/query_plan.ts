/** The plan of a query: what `--explain` prints, and what `--verify` reads to find a second route. */

type Detail = string | number | (number | bigint)[];

export interface QueryPlan {
  /** Tells apart the plans whose details have a type of their own. */
  engine?: string;
  method: string;
  /** Further facts about the plan, each under the name that is printed for it. */
  details: Record<string, Detail>;
  /** Which kernel takes the sieving primes up to each limit. */
  kernels: { kernel: string; upTo: number }[];
  threads: number;
  /** The estimated time and memory, without the runtime's own. */
  seconds: number;
  bytes: number;
}

/** The plan of a `method` that takes no time or memory worth naming. */
export function withoutSieve(method: string): QueryPlan {
  return { method, details: {}, kernels: [], threads: 1, seconds: 0, bytes: 0 };
}

/** From each kernel's largest prime, in ascending order of size: the kernels that get any primes. */
export function kernelsUpTo(limits: Record<string, number>): QueryPlan["kernels"] {
  const kernels: QueryPlan["kernels"] = [];
  for (const [kernel, upTo] of Object.entries(limits)) {
    if (upTo > (kernels.at(-1)?.upTo ?? 0)) kernels.push({ kernel, upTo });
  }
  return kernels;
}

/** The detail that says what `fraction` of a job its checkpoint holds. */
export function doneDetail(fraction: number): QueryPlan["details"] {
  return { done: `${(Math.floor(1000 * fraction) / 10).toFixed(1)}%` };
}
