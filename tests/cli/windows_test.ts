/** What Windows does differently, by its documentation. The runtime's calls are replaced to behave that way. */

import { deepEqual, equal, ok } from "node:assert/strict";
import {
  assertFailure,
  ended,
  POSIX,
  run,
  sabotaged,
  spawn,
  succeeds,
  temporaryFolder,
  until,
} from "../support/cli.ts";

const AS_WINDOWS = `Object.defineProperty(Deno, "build", { value: { ...Deno.build, os: "windows" } });
  const listen = Deno.addSignalListener;
  Deno.addSignalListener = (signal, listener) => signal === "SIGBREAK" || listen(signal, listener);`;
const asWindows = (code = "") => sabotaged(AS_WINDOWS + code);

/** The code of a function that fails as Deno does with a Windows error. */
const failing = (words, number) => `() => { throw new Error("${words} (os error ${number})"); }`;

Deno.test("a pipe that has ended is a closed pipe, for the writer and for the reader", async () => {
  const ended = failing("The pipe has been ended.", 109);
  const { code, err } = await run("list 1e24", { command: asWindows(`Deno.stdout.write = ${ended};`) });
  deepEqual([code, err], [0, ""]);
  equal(await succeeds("factor", { command: asWindows(`Deno.stdin.read = ${ended};`) }), "");
  // Elsewhere that number means something else.
  if (POSIX) {
    assertFailure(await run("factor", { command: sabotaged(`Deno.stdin.read = ${ended};`) }), 1, /cannot read/);
  }
});

Deno.test("a rename over a file that is held is tried again, but not for ever", async () => {
  using folder = temporaryFolder();
  const held = (times) => ({
    cwd: folder.path,
    command: asWindows(`const { renameSync } = Deno; let left = ${times};
      Deno.renameSync = (...paths) => left-- > 0 ? (${failing("Access is denied.", 5)})() : renameSync(...paths);`),
  });
  await succeeds("count 100 -o out", held(4));
  assertFailure(await run("count 10 -o out", held(Infinity)), 1, /cannot write out: Access is denied/);
  deepEqual([folder.names(), Deno.readTextFileSync(folder.file("out"))], [["out"], "25\n"]);
});

Deno.test("closing the console saves the checkpoint, and leaves no other file", { ignore: !POSIX }, async () => {
  using folder = temporaryFolder();
  const command = asWindows();
  const child = spawn("count 1e15 --tuplet 2 -t 1 --checkpoint state -o out", { command, cwd: folder.path });
  const next = () => Number(JSON.parse(Deno.readTextFileSync(folder.file("state"))).next);
  await until(() => folder.names().includes("state") && next() > 100);
  child.kill("SIGHUP");
  const { code, signal } = await ended(child);
  deepEqual([code, signal, folder.names()], [130, null, ["state"]]);
  ok(next() > 100);
});
