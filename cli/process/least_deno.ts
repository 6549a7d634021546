/**
 * Ends the program with one line if Deno is too old. Each entry point imports this first, so that it runs before any
 * module that an old Deno would fail on. It must itself import nothing.
 */

const LEAST_DENO = "2.4.0";

function rankOf(version: string): number {
  return version.split(".", 3).reduce((rank, part) => 1000 * rank + parseInt(part), 0);
}

if ("Deno" in globalThis && rankOf(Deno.version.deno) < rankOf(LEAST_DENO)) {
  console.error(`circlesieve: this needs Deno ${LEAST_DENO} or later, not ${Deno.version.deno}: run deno upgrade`);
  Deno.exit(1);
}
