/** The fixed addresses and records of the Goldbach cover, for both TypeScript and WAT. */

import { BORROWED } from "../../foundation/sieve/layout.ts";
import { LISTED_CLUSTERS, ROW_VECTORS, SHIFTS } from "./tuning.ts";

/** A row of evens, and a row of the table. */
export const ROW_BYTES: number = 16 * ROW_VECTORS;
export const ROW_BITS: number = 8 * ROW_BYTES;
export const TABLE_ROW_BYTES: number = ROW_BYTES + SHIFTS;

/** The evens of a row that lie in the interval, and those that the kernel has left open. */
export const WANTED = BORROWED;
export const OPEN = WANTED + ROW_BYTES;
/** A stretch of rows, as the transposition leaves them. */
export const TRANSPOSED = OPEN + ROW_BYTES;

/**
 * A class's list is the address of its own end, and then the offset of a shifted row for each cluster that suits the
 * class.
 */
export const LIST_BYTES: number = 4 * (1 + LISTED_CLUSTERS);

/**
 * The size of the memory for a shared table, which holds the largest. V8 checks the bounds of a shared memory more
 * quickly if its size is fixed, and the pages that a table leaves untouched cost no real memory.
 */
export const SHARED_BYTES: number = 2 ** 28;
