/** The calculator as one file of HTML, which works from any server and from a disk. */

import { createHash } from "node:crypto";
import { PAGE_COMMANDS } from "../page/engine/questions.ts";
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

/** Tells each button under the box which options its command takes, so that the view needs no engine for that. */
async function withOptions(page: string): Promise<string> {
  for (const [name, load] of Object.entries(PAGE_COMMANDS)) {
    const { options } = await load();
    page = page.replace(`<button value="${name}"`, `$& data-options="${options.join(" ")}"`);
  }
  return page;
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
  const page = await withOptions(readProjectFile("page/index.html"));
  return page.replace(/(?:<!-- )?@([A-Z]+)@(?: -->)?/g, (_, name) => fields[name]);
}
