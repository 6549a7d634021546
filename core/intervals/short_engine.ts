/** The engine for numbers below 2^128. */

import type { Engine } from "./engine.ts";
import { explainJob } from "./explain.ts";
import { runJob } from "./run_job.ts";
import { checkMethod } from "./schedule.ts";

export const SHORT_ENGINE: Engine = { check: checkMethod, explain: explainJob, run: runJob };
