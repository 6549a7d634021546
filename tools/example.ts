/** `deno task example [PORT]`: serves the calculator to this machine alone. */

import { runTool } from "./deno.ts";
import { pageFile } from "./page_file.ts";

await runTool(async () => {
  const page = await pageFile();
  Deno.serve(
    { hostname: "127.0.0.1", port: Number(Deno.args[0] ?? 8000) },
    () => new Response(page, { headers: { "content-type": "text/html" } }),
  );
});
