/**
 * The lowest addresses of a Wasm memory, which all modules share. Each engine's layout.ts continues from here.
 * Every number that a layout.ts exports is a named constant in the WAT files, so run `deno task wasm` after a change.
 */

/** A table of 16 swizzles: for each subset of four i32 lanes, the swizzle that moves those lanes to the front. */
export const COMPACTIONS = 0;
/** A place to store values that the optimiser would otherwise remove. */
export const SINK = COMPACTIONS + 16 * 16;
export const SHARED_END = SINK + 64;
