/** Deno as the command's runtime. */

import { attempt, CHUNK_BYTES, folderOf, linksFrom } from "../../core/foundation/store/files.ts";
import { granted, grantedAll } from "../../core/host/permissions.ts";
import type { Input, System, Write } from "./contract.ts";

const LINUX_NONBLOCK = 0o4000;

/** Whether Linux says that standard output blocks. Any process that shares the stream can change that at any time. */
function isKnownToBlock(): boolean {
  let flags: string | undefined;
  attempt(() => flags = /flags:\s*(\d+)/.exec(Deno.readTextFileSync("/proc/self/fdinfo/1"))?.[1]);
  return flags !== undefined && (parseInt(flags, 8) & LINUX_NONBLOCK) === 0;
}

/** Whether standard output is a file or the null device, so that no reader can hold up a write. */
function hasNoReader(): boolean {
  let found = false;
  attempt(() => {
    const { isFile, isCharDevice } = Deno.statSync("/dev/fd/1");
    found = isFile || (isCharDevice === true && linksFrom("/dev/fd/1").at(-1) === "/dev/null");
  });
  return found;
}

let isDirect: boolean | undefined;
let unbuffered: Promise<Write> | undefined;

async function writeOutput(bytes: Uint8Array): Promise<number> {
  if (Deno.build.os === "windows" || !grantedAll()) return await Deno.stdout.write(bytes);
  // A write that cannot be held up need not go through another thread.
  isDirect ??= hasNoReader();
  if (isDirect) return Deno.stdout.writeSync(bytes);
  if (!unbuffered && isKnownToBlock()) return await Deno.stdout.write(bytes);
  unbuffered ??= import("./unbuffered.ts").then(({ openUnbuffered }) => openUnbuffered());
  return await (await unbuffered)(bytes);
}

async function openInput(path?: string): Promise<Input> {
  const file = path === undefined ? undefined : await Deno.open(path);
  const buffer = new Uint8Array(CHUNK_BYTES);
  return {
    async read(): Promise<Uint8Array | undefined> {
      const count = await (file ?? Deno.stdin).read(buffer);
      return count === null ? undefined : buffer.subarray(0, count);
    },
    close: () => file?.close(),
  };
}

export function denoSystem(): System {
  const { os } = Deno.build;
  return {
    os: os === "linux" || os === "windows" ? os : "other",
    args: () => Deno.args,
    exit: Deno.exit,
    isTerminal: (stream) =>
      (stream === "stdin" ? Deno.stdin : stream === "stdout" ? Deno.stdout : Deno.stderr).isTerminal(),
    openInput,
    async openOutput(path, append): Promise<Write> {
      const file = await Deno.open(path, { write: true, append });
      return (bytes) => file.write(bytes);
    },
    writeOutput,
    writeError: (bytes) => Deno.stderr.write(bytes),
    writeErrorSync: (bytes) => Deno.stderr.writeSync(bytes),
    isPipe(path): boolean {
      let found = false;
      if (os !== "windows" && grantedAll()) attempt(() => found = Deno.statSync(path).isFifo === true);
      return found;
    },
    realPath: Deno.realPathSync,
    // This way needs no permission to read the environment.
    temporaryFolder(): string {
      const probe = Deno.makeTempFileSync();
      Deno.removeSync(probe);
      return folderOf(probe);
    },
    listen: Deno.addSignalListener,
    raise(signal, listener): boolean {
      if (!granted({ name: "run" })) return false;
      Deno.removeSignalListener(signal, listener);
      return attempt(() => Deno.kill(Deno.pid, signal)) === "";
    },
  };
}
