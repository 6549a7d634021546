/**
 * The lowest addresses of a machine's memory, which all modules share. Each engine's layout.ts goes on from here.
 * Every number that a layout.ts exports is a named constant in the kernels: run `deno task wasm` after a change.
 */

/** For each set of four i32 lanes, the swizzle that moves them to the front. */
export const COMPACTIONS = 0;
/** Takes values that must pass through memory so as not to be optimised away. */
export const SINK = COMPACTIONS + 16 * 16;
export const SHARED_END = SINK + 64;
