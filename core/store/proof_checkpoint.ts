/** The checkpoint of a proof by elliptic curves: the chain so far, with the points that have been found for it. */

import { InputError } from "../errors.ts";
import type { Stage } from "../proving/ecpp/ecpp.ts";
import { isLink, nextOf } from "../proving/ecpp/orders.ts";
import { readCheckpoint } from "./checkpoint.ts";
import { type ProofContent, writeDocument } from "./document.ts";
import { Saver, type SavingOptions } from "./saver.ts";
import { WHOLE_JOB } from "./shard.ts";

function ownerOf(n: bigint): Omit<ProofContent, "chain"> {
  return { job: { command: "prove", n }, shard: WHOLE_JOB };
}

/** The chain for n that is saved at `path`, which is empty if there is no file. Nothing is written. */
export function readChain(path: string, n: bigint): Stage[] {
  const saved = readCheckpoint(path, ownerOf(n))?.document as ProofContent | undefined;
  const chain: Stage[] = [];
  for (const { discriminant, t, s, point } of saved?.chain ?? []) {
    const stage = { n: chain.length > 0 ? nextOf(chain.at(-1)!) : n, discriminant, t, s, point };
    if (!isLink(stage)) throw new InputError(`checkpoint ${path} is damaged: its step ${chain.length + 1} is wrong`);
    chain.push(stage);
  }
  return chain;
}

/** Runs a proof of n on the chain that is saved at `path`, and saves the changes that the proof reports. */
export function withSavedChain<Result>(
  path: string,
  n: bigint,
  options: SavingOptions,
  prove: (chain: Stage[], onChange: () => void) => Promise<Result>,
): Promise<Result> {
  const chain = readChain(path, n);
  const saver = new Saver(path);
  const write = (): Iterable<Uint8Array> =>
    writeDocument("checkpoint", { ...ownerOf(n), chain: chain.map(({ n: _, ...stage }) => stage) });
  saver.offer(write);
  return saver.during(options, () =>
    prove(chain, () => {
      saver.offer(write);
      options.onGain?.();
    }));
}
