/** What a command says at the start of a job of over an hour. */

import { match } from "node:assert/strict";
import { saidUntil, temporaryFolder } from "../support/cli.ts";
import { hardNumber } from "../support/composites.ts";

Deno.test("a job of over an hour says so, and names what would help", async () => {
  using folder = temporaryFolder();
  const notes = {
    "count 1e23": /by the method sieve, this takes about \S+ years; --estimate .*; --checkpoint FILE/,
    "count 1e22 -m 8M": /years; .*with --memory \d+M it would take \d+ h/,
    "count 1e18 --form k --form 2k+1": /takes about \d+ years; (?!.*estimate).*--checkpoint/,
    "list 1e18": /takes about \S+ years/,
    "nth 1e21": /years; --estimate/,
    [`goldbach 1e16 --checkpoint ${folder.file("state")}`]: /takes about \d+ days; --no-records [^;]*\n/,
    [`factor ${hardNumber(53)}`]: /the quadratic sieve, this takes about/,
  };
  const firstNote = (line) => saidUntil(/\n/, `${line} -t 1`);
  await Promise.all(Object.entries(notes).map(async ([line, note]) => match(await firstNote(line), note)));
});
