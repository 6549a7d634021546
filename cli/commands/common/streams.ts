/** What the commands share whose answer is a stream of bytes. */

import { withCodecs } from "../../../core/surface/queries/answer.ts";
import type { AsyncStream, Opener } from "../../../core/surface/queries/method.ts";
import type { QueryOptions, StreamQuery } from "../../../core/surface/queries/query.ts";
import { readStream } from "../../../core/surface/queries/streams.ts";
import type { Output } from "../../output/output.ts";
import type { CommandContext } from "./context.ts";

/**
 * Prints a stream, or with --explain its plan. The output is opened only once the stream is known to work. Resolves to
 * whether the stream was printed.
 */
export async function printStream<Q extends StreamQuery>(
  context: CommandContext,
  open: Opener<Q, AsyncStream>,
  query: Q,
  given: QueryOptions,
  openOutput: () => Promise<{ output: Output; isText: boolean }>,
): Promise<boolean> {
  const options = await withCodecs(given);
  const stream = open(query, options);
  if (await context.explains((given) => open(query, given).plan(), options)) return false;
  const { output, isText } = await openOutput();
  await readStream(open, query, options, (piece) => isText ? output.writeLines(piece) : output.write(piece), stream);
  await context.finish(output);
  return true;
}
