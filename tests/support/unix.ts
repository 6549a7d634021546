/**
 * Runs shell scripts on the offline executable, or on the command that CIRCLESIEVE names. Needs Linux, and for the
 * tests that mount something root.
 */

import { deepEqual } from "node:assert/strict";
import { writeOffline } from "../../tools/offline.ts";
import { run, shell, temporaryFolder } from "./cli.ts";
import { isolate } from "./executable.ts";

const home = temporaryFolder();
export const EXECUTABLE = home.file("circlesieve");
addEventListener("unload", () => home[Symbol.dispose]());

const LINUX = Deno.build.os === "linux";
const works = async (script) => LINUX && (await shell(script)).code === 0;
export const CAN_MOUNT = await works("unshare -m true"),
  HAS_BUSYBOX = await works("busybox true"),
  HAS_STRACE = await works("strace true");
export const ENV = {
  HOME: home.path,
  XDG_CACHE_HOME: home.file(".cache"),
  PATH: `${home.path}:${Deno.env.get("PATH")}`,
  SHELL: "/bin/bash",
};
if (Deno.env.has("CIRCLESIEVE")) {
  Deno.symlinkSync(Deno.env.get("CIRCLESIEVE"), EXECUTABLE);
} else if (LINUX) {
  await writeOffline(EXECUTABLE);
  isolate(EXECUTABLE);
}

/** Each test has a folder, and `sh` runs a bash script there that finds circlesieve on PATH. */
export function test(name, body, needs = true) {
  Deno.test(name, { ignore: !LINUX || !needs }, async () => {
    using folder = temporaryFolder();
    const options = { cwd: folder.path, env: ENV };
    const sh = (script, before = []) =>
      run(["-c", script], { ...options, command: [...before, "bash", "-o", "pipefail"] });
    await body({
      folder,
      options,
      sh,
      mounting: (script) => sh(script, ["unshare", "-m"]),
      read: (name) => Deno.readTextFileSync(folder.file(name)),
    });
  });
}

export function assertPrints({ code, out, err }, expected) {
  deepEqual([code, out, err], [0, expected, ""]);
}
