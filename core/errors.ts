/** The failures that callers tell apart. The first two are RangeErrors to the library's users. */

/** An argument or a stored file that cannot be used. */
export class InputError extends RangeError {}

/** A fair question whose answer lies outside the numbers that we take. */
export class NoSuchPrimeError extends RangeError {}

/** Two ways to one answer disagree, so there is none to give. */
export class MismatchError extends Error {}
