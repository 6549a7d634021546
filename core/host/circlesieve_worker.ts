/**
 * The script that every worker thread runs. A bundle keeps its threads if this file is bundled beside it, under the
 * same name.
 *
 * Like main.ts, this is an entry point and belongs to no layer. It lies in this folder because bundlers look for a
 * worker's script beside the module that starts the worker.
 *
 * @module
 */

import { serve } from "../foundation/run/serve.ts";
import { WORKS } from "../worker.ts";

serve(WORKS);
