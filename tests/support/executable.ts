/** Keeps an offline executable that is under test apart from every other copy on the machine. */

import { ok } from "node:assert/strict";

const SHARED_CACHE = `/tmp/circlesieve-${Deno.uid()}`;

/**
 * Gives the executable an id of its own. With the id of its payload, it would run from wherever the same build has been
 * unpacked before, and not from the folder that a test offers. What it leaves in the shared cache goes with the
 * process.
 */
export function isolate(executable) {
  using file = Deno.openSync(executable, { read: true, write: true });
  const header = new Uint8Array(200);
  file.readSync(header);
  const at = new TextDecoder().decode(header).search(/(?<=^id=)[0-9a-f]{32} /m);
  ok(at > 0, "the launcher starts with its id");
  const id = crypto.getRandomValues(new Uint8Array(16)).toHex();
  file.seekSync(at, Deno.SeekMode.Start);
  file.writeSync(new TextEncoder().encode(id));
  addEventListener("unload", () => {
    new Deno.Command("/bin/sh", { args: ["-c", `rm -rf ${SHARED_CACHE}/*${id}*`] }).outputSync();
  });
}
