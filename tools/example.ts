/** `deno task example [PORT]`: serves the example page and the package to this machine alone. */

import { runTool } from "./deno.ts";
import { packageFiles } from "./package.ts";

await runTool(async () => {
  const files = await packageFiles();
  Deno.serve({ hostname: "127.0.0.1", port: Number(Deno.args[0] ?? 8000) }, ({ url }) => {
    const name = new URL(url).pathname.slice(1) || "example.html";
    if (!Object.hasOwn(files, name)) return new Response("Not found", { status: 404 });
    return new Response(files[name], {
      headers: { "content-type": name.endsWith(".js") ? "text/javascript" : "text/html" },
    });
  });
});
