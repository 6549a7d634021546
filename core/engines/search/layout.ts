/** The sizes that the kernels for forms and TypeScript must agree on. */

/** The primes of a batch, and the bytes of a register. Some dozens of registers should fit the L1 cache. */
export const BATCH_PRIMES = 512;
export const REGISTER: number = 8 * BATCH_PRIMES;

/** The bytes of the hits that wait to be looked up in a sparse field's list. */
export const QUEUE_BYTES = 2048;
/** The period of the table that turns away most hits before they reach that queue. It should fit the L1 cache. */
export const SCREEN: number = 3 * 5 * 7 * 11 * 13;

/** The highest degree of a polynomial whose roots are found, and the bytes that a product of two such takes. */
export const MAX_DEGREE = 64;
export const ROOM: number = 16 * (MAX_DEGREE + 2);

/** A discrete logarithm is first found modulo the part of p − 1 that divides this. More primes cost longer turns. */
export const SMOOTH_ORDER: number = 16 * 9 * 5 * 7;
/** The least slots in the hash table for each baby step. Fewer collide more often, and more take longer to clear. */
export const SLOTS_PER_BABY = 16;
/** A family takes at most this many baby steps. One costs this many times as much as a giant step. */
export const MOST_BABIES: number = 2 ** 13;
export const BABY_OVER_GIANT = 1.5;

/** The narrow kernels take moduli below the first of these, and the wide ones up to the second. */
export const LEAST_WIDE: bigint = 2n ** 49n;
export const MAX_DEPTH: bigint = 2n ** 62n;
