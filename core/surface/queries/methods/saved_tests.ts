/** Runs the test or the quick proof of one number with a checkpoint, which holds the bookmarks of its chains. */

import { restoreBookmarks, storeBookmarks, type StoredTest, testRecordOf } from "../../../engines/proving/codec.ts";
import { type Bookmark, watching } from "../../../foundation/arithmetic/long/chains.ts";
import { LEAST_TRANSFORM_BITS } from "../../../foundation/arithmetic/long/quickest_chains.ts";
import { finishInSlices } from "../../../foundation/run/time_slices.ts";
import type { Steps } from "../../../foundation/wasm/machine.ts";
import type { Queries, QueryOptions } from "../query.ts";
import { resumably } from "../resuming.ts";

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
