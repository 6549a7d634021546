/** Where the workers' script comes from: a file beside this one, or text that a build has embedded. */

/** A build that embeds the script sets `text`. Its threads then survive any bundler, and need no file. */
export const EMBEDDED_WORKER: { text?: () => string } = {};

/** The script's URL. In a bundle any file of that name beside it is taken, so the name is an unlikely one. */
export function workerUrl(): URL {
  return new URL("./circlesieve_worker.ts", import.meta.url);
}
