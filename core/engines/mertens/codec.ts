/** The checkpoints and shards of Mertens's function. Their interval is that of the turns of its segments. */

import { big, type Codec, record, signed } from "../../foundation/store/codec.ts";

const SHAPE = record({ job: record({ x: big, u: big, start: big, stop: big }), result: record({ sum: signed }) });

export const MERTENS_CODEC: Codec<{ command: string; x: bigint }> = {
  describe: ({ x }) => `mertens ${x}`,
  versionOf: () => 4,
  shapes: [["checkpoint", [4], SHAPE], ["shard", [4], SHAPE]],
};
