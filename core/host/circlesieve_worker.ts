/**
 * The script of every worker thread. A bundle keeps its threads if this lies beside it, bundled under the same name.
 * It is an entry point, and so above every layer, but it must lie beside the modules that start it.
 *
 * @module
 */

import { partsOf } from "../intervals/task.ts";
import { serve } from "../run/serve.ts";

serve({
  count: async () => partsOf((await import("../jobs/count.ts")).COUNT),
  list: async () => partsOf((await import("../jobs/list.ts")).LIST),
  table: async () => partsOf((await import("../jobs/table.ts")).TABLE),
  gaps: async () => partsOf((await import("../jobs/gaps.ts")).GAPS),
  goldbach: async () => partsOf((await import("../jobs/goldbach.ts")).GOLDBACH),
  counting: async () => (await import("../counting/work.ts")).COUNTING,
  attempts: async () => (await import("../factoring/attempts.ts")).ATTEMPTS,
  families: async () => (await import("../factoring/quadratic/siever.ts")).FAMILIES,
  range: async () => (await import("../factoring/range.ts")).RANGE,
});
