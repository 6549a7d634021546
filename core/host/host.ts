/**
 * Picks the host that the program runs in. The rest of the library reaches Deno, Node, Bun or a browser only through
 * `HOST`, through workers.ts for threads, and through disk.ts for files.
 */

import type { Host } from "./contract.ts";
import { DENO } from "./deno.ts";
import { NODE } from "./node.ts";
import { BROWSER } from "./web.ts";

// Deno is checked first, because merely reading its `process` loads the modules that imitate Node.
export const HOST: Host = "Deno" in globalThis ? DENO : globalThis.process?.versions?.node ? NODE : BROWSER;
