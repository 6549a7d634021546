/** The kinds of failure that callers tell apart. To the library's users, the first two are plain RangeErrors. */

/** An argument or a stored file that cannot be used. */
export class InputError extends RangeError {
  /** The message as the command line words it, where its advice names a command or a flag. */
  declare readonly forCommand?: string;

  constructor(message: string, options?: ErrorOptions & { forCommand?: string }) {
    super(message, options);
    if (options?.forCommand) Object.defineProperty(this, "forCommand", { value: options.forCommand });
  }
}

/** A valid request for a prime that does not exist, or that lies beyond the supported range. */
export class NoSuchPrimeError extends RangeError {}

/** A result failed its check: two ways of finding it disagree, or it lies outside a proven bound. */
export class MismatchError extends Error {}

/** The time limit has stopped the work. */
export class TimeLimitError extends Error {}
