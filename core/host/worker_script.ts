/** Where the workers' script comes from: a file beside this one, or text that a build has embedded. */

/** A build that embeds the script sets `text`. Its threads then survive any bundler, and need no file. */
export const EMBEDDED_WORKER: { text?: () => string } = {};

/**
 * In a bundle this is whatever file has that name beside the bundle, so the name is one that no other is likely to
 * have.
 */
export function workerUrl(): URL {
  return new URL("./circlesieve_worker.ts", import.meta.url);
}
