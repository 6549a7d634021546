/**
 * Memory that threads share. A page that is not cross-origin isolated has none, so every use of it has another way with
 * the same result.
 */

import { HOST } from "../../host/host.ts";
import type { RunContext } from "./context.ts";

export function sharesMemory({ resources }: RunContext): boolean {
  return resources?.sharesMemory ?? HOST.sharesMemory;
}

export function sharedBytes(bytes: number): Uint8Array<SharedArrayBuffer> {
  return new Uint8Array(new SharedArrayBuffer(bytes));
}
