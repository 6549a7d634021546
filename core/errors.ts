/** The kinds of failure that callers tell apart. To the library's users, the first two are plain RangeErrors. */

/** An argument or a stored file that cannot be used. */
export class InputError extends RangeError {}

/** A valid request for a prime that does not exist, or that lies beyond the supported range. */
export class NoSuchPrimeError extends RangeError {}

/** A result failed its check: two ways of finding it disagree, or it lies outside a proven bound. */
export class MismatchError extends Error {}
