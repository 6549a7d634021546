/** The exit codes. Scripts depend on them, so they never change. */

export const EXIT = {
  /** The job could not be finished, or its answer is "no". */
  failed: 1,
  badInput: 2,
  counterexample: 3,
  mismatch: 4,
  interrupted: 130,
} as const;
