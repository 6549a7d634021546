/** Sieves forms to a given depth and tests nothing. Shards part the primes, and a checkpoint can be taken deeper. */

import { commonNumbers, NUMBER_LIST, numbersIn } from "../../../engines/jobs/number_list.ts";
import { asBigInts, sizeOf, type Values } from "../../../engines/jobs/value_text.ts";
import { Deepening } from "../../../engines/search/candidates/deepening.ts";
import { type Depths, Stock, survivorsIn, valuesIn, type Window } from "../../../engines/search/candidates/stock.ts";
import { WindowPlan } from "../../../engines/search/candidates/window_plan.ts";
import { formsOf } from "../../../engines/search/form.ts";
import { splitAmong, splitterOf } from "../../../engines/search/splitters.ts";
import { stretchOf, within } from "../../../foundation/arithmetic/stretch.ts";
import { forStage } from "../../../foundation/run/context.ts";
import { Ledger, numbered } from "../../../foundation/run/ledger.ts";
import { withoutSieve } from "../../../foundation/run/query_plan.ts";
import { openSpilledText, SpillBuffer, type SpilledText } from "../../../foundation/store/spill_buffer.ts";
import type { MethodOf } from "../description.ts";
import { spill } from "../long_lists.ts";
import type { Queries, QueryOptions, Sieved, Take, TakingOptions } from "../query.ts";
import { resumably, whileSaving } from "../resuming.ts";
import { checkpointJob, describeFall, needsIdentities, refuseIfDeeper, withActivity } from "./deep_sieving.ts";

type CandidateQuery = Queries["candidates"];
/** What the primes leave, before any identity is applied. */
type Result = Omit<Sieved, "splits">;

/** What a checkpoint holds beside its list of the candidates that are left. */
interface State {
  depths: Depths;
  result: { found: [] };
}

/** Sieves window after window, and hands the candidates of each to `take`. Any `save` gets each new window. */
async function sieveWindows(
  query: CandidateQuery,
  stock: Stock | undefined,
  take: Take<Values> | undefined,
  options: QueryOptions,
  save?: (window: Window, depth: bigint) => void,
): Promise<Result> {
  const all = stretchOf(query, query);
  if (all.count === 0n) return { count: 0n };
  const plan = new WindowPlan(query, all, query.depth, options.shard, options);
  const deepening = new Deepening(plan, options);
  let count = 0;
  let activity: string | undefined;
  const reporting = withActivity(options, () => activity);
  const ledger = new Ledger(numbered("candidates", 0, all.count));
  for (let rest = all; rest.count > 0n;) {
    let window = stock?.reopen(plan.widest(rest, false), (saved) => plan.capacityOf(saved));
    refuseIfDeeper(window?.depth, plan.depth);
    // A window whose opening was cut short is finished first, so that the primes beyond are needed only once.
    const fresh = plan.widest(rest, true);
    const isCutShort = window?.depth === plan.firstDepth(fresh) && window.count < fresh.count &&
      stock!.endsWith(window);
    const isOpen = window !== undefined && !isCutShort;
    const stretch = isOpen ? window! : fresh;
    const [from, to] = [rest.count, rest.count - stretch.count].map((left) => 1 - Number(left) / Number(all.count));
    const opened = isOpen ? from : from + (to - from) * plan.openingShare(stretch);
    for await (const grown of isOpen ? [] : deepening.open(stretch, forStage(reporting, from, opened), window)) {
      window = grown;
      save?.(grown, plan.depth);
    }
    for await (const deeper of deepening.deepen(window!, forStage(reporting, opened, to))) {
      // Only a gain is saved, so that a run with a time limit goes on until it has one.
      if (deeper.depth > window!.depth) save?.(deeper, plan.depth);
      window = deeper;
      activity = describeFall(count + survivorsIn(deeper), deeper.depth, deepening.secondsPerFall);
    }
    ledger.enter(numbered("candidates", (window!.first - all.first) / all.step, window!.count));
    for (const found of valuesIn(window!)) {
      count += sizeOf(found);
      await take?.([found]);
    }
    rest = within(rest, stretch.count);
  }
  ledger.close();
  return { count: BigInt(count), seconds: deepening.secondsPerFall };
}

/** Sieves for a checkpoint or a shard, and so keeps the candidates. */
async function storeCandidates(
  query: CandidateQuery,
  options: QueryOptions,
): Promise<{ result: Result; list: SpilledText }> {
  const buffer = options.spill ?? new SpillBuffer();
  const saved = openSpilledText(buffer);
  return await resumably<State, { result: Result; list: SpilledText }>(checkpointJob(query, options), {
    fresh: { depths: [], result: { found: [] } },
    list: saved,
    async run(document, reach) {
      const { list, take } = spill(NUMBER_LIST, { spill: buffer });
      const stock = new Stock(list, { depths: document?.depths ?? [], list: saved });
      const save = reach && ((window: Window, depth: bigint) => {
        const state = stock.state(window, depth);
        reach({ depths: state.depths, result: { found: [] } }, state.list);
      });
      const sieving = reach ? whileSaving(options, !!document) : options;
      return { result: await sieveWindows(query, stock, take, sieving, save), list };
    },
  }, options);
}

/** Runs a `sieve`, and counts those of its candidates that an identity splits. It drops them if the query asks. */
async function withIdentities(
  query: CandidateQuery,
  options: TakingOptions<Values>,
  sieve: (take: Take<Values> | undefined) => Promise<Result>,
): Promise<Sieved> {
  const { take } = options;
  const splitsAt = needsIdentities(query, options) ? splitterOf(formsOf(query)) : undefined;
  let splits = 0;
  function sift(values: Values): Values {
    const split = splitAmong(values, splitsAt!);
    splits += split.size;
    return query.algebraic && split.size > 0 ? asBigInts(values).filter((x) => !split.has(x)) : values;
  }
  async function sifting(batches: Values[]): Promise<void> {
    const left = batches.map(sift);
    await take?.(left);
  }
  const result = await sieve(splitsAt ? sifting : take);
  return { ...result, count: result.count - BigInt(query.algebraic ? splits : 0), splits };
}

export const SIEVED_CANDIDATES: MethodOf<CandidateQuery> = {
  plan(query, options) {
    const all = stretchOf(query, query);
    const plan = all.count > 0n && new WindowPlan(query, all, query.depth, options.shard, options);
    return Promise.resolve(plan ? plan.explain() : withoutSieve("nothing to sieve"));
  },
  answer: (query, options) =>
    withIdentities(query, options, async (take) => {
      if (options.checkpoint === undefined) return await sieveWindows(query, undefined, take, options);
      const { result, list } = await storeCandidates(query, options);
      for (const found of numbersIn(list)) await take?.([found]);
      return result;
    }),
  async share(query, options) {
    const { result, list } = await storeCandidates(query, options);
    return { result: { ...result, splits: 0 }, job: query, stored: { found: [] }, list };
  },
  merge: (query, options, shards) =>
    withIdentities(query, options, async (take) => {
      let count = 0;
      for (const found of commonNumbers(shards.map(({ list }) => list))) {
        count += found.length;
        await take?.([found]);
      }
      return { count: BigInt(count) };
    }),
};
