/** Runs the command line as a user would. CIRCLESIEVE names an executable to test in place of the source. */

import { equal, match } from "node:assert/strict";
import { join } from "node:path";
import { main } from "../../cli/main.ts";
import { SYSTEM } from "../../cli/process/system.ts";
import { ROOT, RUN_FLAGS } from "../../tools/deno.ts";

export const POSIX = Deno.build.os !== "windows";

/** The longest wait for something that must happen. It only keeps a fault from hanging the tests. */
const PATIENCE_MS = 60_000;

/** With SIXTEEN_CORES, the command runs as on a machine that has them, in this process and in any other. */
export const HAS_SIXTEEN_CORES = Deno.env.has("SIXTEEN_CORES");
const PRETENCE = HAS_SIXTEEN_CORES ? ["--preload", import.meta.resolve("./sixteen_cores.js")] : [];
if (HAS_SIXTEEN_CORES) await import("./sixteen_cores.js");

export function fromSource(...flags) {
  return [Deno.execPath(), "run", ...RUN_FLAGS, ...PRETENCE, ...flags, join(ROOT, "main.ts")];
}

export const COMMAND = Deno.env.has("CIRCLESIEVE") ? [Deno.env.get("CIRCLESIEVE")] : fromSource();

export function spawn(args, { command = COMMAND, input, ...options } = {}) {
  const [program, ...rest] = [...command, ...typeof args === "string" ? args.split(" ") : args];
  const stdin = input === undefined ? "null" : "piped";
  const child = new Deno.Command(program, { args: rest, stdin, stdout: "piped", stderr: "piped", ...options }).spawn();
  // One that refuses its input need not read it all.
  if (input !== undefined) new Blob([input]).stream().pipeTo(child.stdin).catch(() => {});
  return child;
}

/** Kills a long job once all that it has written to standard error matches `pattern`, and returns that text. */
export async function saidUntil(pattern, args, options) {
  const child = spawn(args, { stdout: "null", ...options });
  const limit = setTimeout(() => child.kill("SIGKILL"), PATIENCE_MS);
  let said = "";
  for await (const text of child.stderr.pipeThrough(new TextDecoderStream())) {
    said += text;
    if (!pattern.test(said)) continue;
    child.kill("SIGKILL");
    break;
  }
  clearTimeout(limit);
  await child.status;
  return said;
}

/** Whether a job that is stopped has said how long it would take depends on how soon it is stopped. */
export function withoutForecast(said) {
  return said.replace(/^circlesieve: by the method .*, this takes about .*\n/m, "");
}

export async function ended(child) {
  const { code, signal, stdout, stderr } = await child.output(), decoder = new TextDecoder();
  return { code, signal, bytes: stdout, out: decoder.decode(stdout), err: withoutForecast(decoder.decode(stderr)) };
}

/** Runs the command in this process, on streams that are no terminals, no pipes, and have no signals. */
export async function runInProcess(args, input = "") {
  const chunks = { stdout: [], stderr: [] }, unread = [await new Blob([input]).bytes()];
  const writerTo = (stream) => (bytes) => chunks[stream].push(bytes.slice()) && bytes.length;
  const code = await main({
    ...SYSTEM,
    args: () => typeof args === "string" ? args.split(" ") : args,
    isTerminal: () => false,
    isPipe: () => false,
    listen() {},
    openInput: (path) => path === undefined ? { read: () => unread.pop(), close() {} } : SYSTEM.openInput(path),
    writeOutput: writerTo("stdout"),
    writeError: writerTo("stderr"),
    writeErrorSync: writerTo("stderr"),
  });
  const [bytes, errors] = await Promise.all([chunks.stdout, chunks.stderr].map((all) => new Blob(all).bytes()));
  return { code, signal: null, bytes, out: new TextDecoder().decode(bytes), err: new TextDecoder().decode(errors) };
}

/** A command line gets a process of its own only if the options ask for more than an `input`. */
export function run(args, options = {}) {
  const needsProcess = Deno.env.has("CIRCLESIEVE") || Object.keys(options).some((name) => name !== "input");
  return needsProcess ? ended(spawn(args, options)) : runInProcess(args, options.input);
}

/** Runs a shell script in which "$@" is the command. */
export function shell(script, { command = COMMAND, ...options } = {}) {
  return run(["-c", script, "sh", ...command], { ...options, command: ["/bin/sh"] });
}

export async function succeeds(args, options) {
  const { code, out, err } = await run(args, options);
  equal(code, 0, err);
  return out;
}

/** One line that starts with the program's name, and no output. */
export function assertFailure({ code, out, err }, exit, pattern) {
  equal(code, exit, err);
  equal(out, "");
  match(withoutForecast(err), /^circlesieve: [^\n]*\n$/);
  match(err, pattern);
}

export function temporaryFolder() {
  const path = Deno.realPathSync(Deno.makeTempDirSync());
  return {
    path,
    file: (name) => join(path, name),
    names: () => [...Deno.readDirSync(path)].map(({ name }) => name).sort(),
    [Symbol.dispose]: () => Deno.removeSync(path, { recursive: true }),
  };
}

export function sleep(milliseconds) {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** Waits for something that must happen. */
export async function until(condition) {
  for (let waited = 0; !condition(); waited += 10) {
    if (waited > PATIENCE_MS) throw new Error(`Gave up waiting for ${condition}`);
    await sleep(10);
  }
}

/** The command from source, after `code` has run in its main thread. */
export function sabotaged(code) {
  return fromSource("--preload", `data:text/javascript,${encodeURIComponent(code).replaceAll(",", "%2C")}`);
}
