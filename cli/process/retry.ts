/** Waiting on a stream that does not block. */

import { codeOf } from "../../core/foundation/store/files.ts";

const FIRST_RETRY_MS = 1;

export const LAST_RETRY_MS: number = 50;

/** Repeats an operation for as long as it would block. */
export async function patiently<Result>(operation: () => Promise<Result>): Promise<Result> {
  for (let wait = FIRST_RETRY_MS;; wait = Math.min(LAST_RETRY_MS, 2 * wait)) {
    try {
      return await operation();
    } catch (error) {
      if (codeOf(error) !== "EAGAIN") throw error;
      await new Promise((resolve) => setTimeout(resolve, wait));
    }
  }
}
