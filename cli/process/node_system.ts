/**
 * Node and Bun as the command's runtime. Output goes to the bare descriptors, because `process.stdout` would make a
 * pipe non-blocking for every process that shares it.
 */

import { attempt, CHUNK_BYTES } from "../../core/foundation/store/files.ts";
import type { Input, System, Write } from "./contract.ts";
import { EXIT } from "./exit_codes.ts";

const DESCRIPTORS = { stdin: 0, stdout: 1, stderr: 2 };

/** How many calls are running on the runtime's own threads. One of them may be waiting for a pipe for good. */
let pooledCalls = 0;

/** Runs a call of node:fs that takes a callback. */
function pooled(call: (done: (error: Error | null, result: number) => void) => void): Promise<number> {
  pooledCalls++;
  return new Promise<number>((resolve, reject) => call((error, result) => error ? reject(error) : resolve(result)))
    .finally(() => {
      pooledCalls--;
    });
}

function exit(code: number): never {
  const { process } = globalThis;
  // An exit waits for those threads. Dying of SIGINT does not, and a shell sees the same code.
  if (code === EXIT.interrupted && pooledCalls > 0 && process.platform !== "win32") {
    process.removeAllListeners("SIGINT");
    process.kill(process.pid, "SIGINT");
  }
  return process.exit(code);
}

export function nodeSystem(): System {
  const { process } = globalThis;
  const fs = process.getBuiltinModule("node:fs");

  /** A write to a file cannot be held up, so it need not go through another thread. */
  function writerTo(descriptor: number): Write {
    let isFile: boolean | undefined;
    return async (bytes) => {
      isFile ??= fs.fstatSync(descriptor).isFile();
      return isFile ? fs.writeSync(descriptor, bytes) : await pooled((done) => fs.write(descriptor, bytes, done));
    };
  }

  /** Input that may stall comes through the runtime's stream, whose waiting cannot hold up an exit. */
  function mayStall(): boolean {
    const info = fs.fstatSync(0);
    return !info.isFile() && !info.isDirectory();
  }

  async function openInput(path?: string): Promise<Input> {
    if (path === undefined && mayStall()) {
      const chunks = process.stdin[Symbol.asyncIterator]();
      return { read: async () => (await chunks.next()).value, close() {} };
    }
    const descriptor = path === undefined ? 0 : await pooled((done) => fs.open(path, "r", done));
    const buffer = new Uint8Array(CHUNK_BYTES);
    return {
      async read(): Promise<Uint8Array | undefined> {
        const count = await pooled((done) => fs.read(descriptor, buffer, 0, buffer.length, null, done));
        return count === 0 ? undefined : buffer.subarray(0, count);
      },
      close: () => path === undefined ? undefined : fs.closeSync(descriptor),
    };
  }

  return {
    os: process.platform === "linux" ? "linux" : process.platform === "win32" ? "windows" : "other",
    args: () => process.argv.slice(2),
    exit,
    isTerminal: (stream) => process.getBuiltinModule("node:tty").isatty(DESCRIPTORS[stream]),
    openInput,
    async openOutput(path, appends): Promise<Write> {
      const flags = fs.constants.O_WRONLY | (appends ? fs.constants.O_APPEND : 0);
      return writerTo(await pooled((done) => fs.open(path, flags, done)));
    },
    writeOutput: writerTo(DESCRIPTORS.stdout),
    writeError: writerTo(DESCRIPTORS.stderr),
    writeErrorSync: (bytes) => fs.writeSync(DESCRIPTORS.stderr, bytes),
    isPipe(path): boolean {
      let found = false;
      if (process.platform !== "win32") attempt(() => found = fs.statSync(path).isFIFO());
      return found;
    },
    realPath: (path) => fs.realpathSync(path),
    temporaryFolder: () => `${process.getBuiltinModule("node:os").tmpdir()}/`,
    listen: (signal, listener) => void process.on(signal, listener),
    raise(signal, listener): boolean {
      process.off(signal, listener);
      return attempt(() => process.kill(process.pid, signal)) === "";
    },
  };
}
