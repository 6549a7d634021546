import "./cli/process/least_deno.ts";
import { main } from "./cli/main.ts";
import { SYSTEM } from "./cli/process/system.ts";

SYSTEM.exit(await main(SYSTEM));
