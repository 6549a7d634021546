/**
 * An answer may have more entries than the memory holds. They then go to the caller's `take`, a batch at a time. A
 * checkpoint or a shard needs them all before it can be written, so for those they wait in a spill buffer.
 */

import type { ListFormat } from "../../foundation/store/codec.ts";
import { openSpilledText, SpillBuffer, type SpilledText } from "../../foundation/store/spill_buffer.ts";
import type { QueryOptions, Take } from "./query.ts";

/** A new, empty list in the options' spill buffer, and the `take` that appends to it. */
export function spill<Batch>(
  format: ListFormat<Batch>,
  { spill = new SpillBuffer() }: QueryOptions,
): { list: SpilledText; take: Take<Batch> } {
  const list = openSpilledText(spill);
  return { list, take: (batches) => batches.forEach((batch) => format.append(list, batch)) };
}
