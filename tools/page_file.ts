/** The calculator as one file of HTML, which works from any server and from a disk. */

import { createHash } from "node:crypto";
import { requiredBundle } from "./bundle.ts";
import { readProjectFile } from "./deno.ts";

/** Text for the inside of a script element, where only these two sequences could end it early. */
function scriptText(script: string): string {
  if (/<\/script|<!--/i.test(script)) throw new Error("a script of the page holds text that would end its element");
  return script;
}

function hashOf(text: string): string {
  return `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
}

export async function pageFile(): Promise<string> {
  const flags = ["--minify", "--format", "iife", "--platform", "browser"];
  const view = scriptText(await requiredBundle("page/view/main.ts", flags));
  const engine = scriptText(await requiredBundle("page/engine/main.ts", flags));
  const style = readProjectFile("page/style.css");
  // The browser then runs no other script, and refuses any request at all.
  const policy = `default-src 'none'; script-src ${hashOf(view)} 'wasm-unsafe-eval' blob:; worker-src blob:; ` +
    `style-src ${hashOf(style)}; img-src data:; base-uri 'none'; form-action 'none'`;
  const fields: Record<string, string> = {
    POLICY: policy,
    STYLE: `<style>${style}</style>`,
    SCRIPTS: `<script id="engine" type="text/plain">${engine}</script>\n<script>${view}</script>`,
  };
  return readProjectFile("page/index.html").replace(/(?:<!-- )?@([A-Z]+)@(?: -->)?/g, (_, name) => fields[name]);
}
