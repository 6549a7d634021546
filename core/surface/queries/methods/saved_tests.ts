/** Runs the test or the quick proof of one number with a checkpoint, which holds the bookmarks of its chains. */

import { restoreBookmarks, storeBookmarks, type StoredTest, testRecordOf } from "../../../engines/proving/codec.ts";
import type { Bookmark } from "../../../foundation/arithmetic/long/chains.ts";
import { LEAST_TRANSFORM_BITS } from "../../../foundation/arithmetic/long/quickest_chains.ts";
import { finishInSlices } from "../../../foundation/run/time_slices.ts";
import type { Steps } from "../../../foundation/wasm/machine.ts";
import type { Queries, QueryOptions } from "../query.ts";
import { resumably } from "../resuming.ts";

/** The same steps, with a call of `onGain` whenever one has moved a bookmark. */
function* watching<Result>(steps: Steps<Result>, bookmarks: Bookmark[], onGain: () => void): Steps<Result> {
  const stepsDone = (): number => bookmarks.reduce((sum, { at }) => sum + at, 0);
  for (let done = stepsDone();;) {
    const step = steps.next();
    if (stepsDone() > done) onGain();
    done = stepsDone();
    if (step.done) return step.value;
    yield step.value;
  }
}

export function runSavedTest<Verdict>(
  { numbers: [n], prove = false }: Queries["isprime"],
  test: (bookmarks?: Bookmark[]) => Steps<Verdict>,
  options: QueryOptions,
): Promise<Verdict> {
  return resumably<StoredTest, Verdict>(testRecordOf(n, prove), {
    fresh: { bookmarks: [] },
    run(saved, reach) {
      const bookmarks = saved ? restoreBookmarks(saved) : [];
      // A shorter number takes a millisecond, and has no bookmarks.
      const steps = test(n >> BigInt(LEAST_TRANSFORM_BITS) > 0n ? bookmarks : undefined);
      return finishInSlices(watching(steps, bookmarks, () => reach!(storeBookmarks(bookmarks))), options);
    },
  }, options);
}
