/** Picks the runtime that the command runs in. The rest of the command reaches it only through `SYSTEM`. */

import { HOST } from "../../core/host/host.ts";
import type { System } from "./contract.ts";
import { denoSystem } from "./deno_system.ts";
import { nodeSystem } from "./node_system.ts";

export const SYSTEM: System = HOST.name === "Deno" ? denoSystem() : nodeSystem();
