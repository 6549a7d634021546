/** Runs and times one process, and checks what it prints. */

import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { ROOT, RUN_FLAGS } from "../tools/deno.ts";

export interface Program {
  argv: string[];
  input?: string;
  env?: Record<string, string>;
  /** Picks the answer out of the output, where that is not all of it. */
  digest?(output: string): string;
  /** Exit code 1 is an answer too. */
  mayFail?: boolean;
  /** What the program must print. */
  answer?: string;
  /** What it must print among other text. */
  mentions?: string[];
  /** The program writes files, and so runs in a new folder. */
  litters?: boolean;
  /** Makes the text of the file `given`, which is put in that folder before the clock starts. */
  given?(): Promise<string>;
  /** The program prints the seconds that count as its time, on a last line of their own. */
  timesItself?: boolean;
  /** Its output goes to the null device. One more run, which is not timed, must print this many bytes. */
  bytes?: number;
}

export interface Timing {
  seconds: number;
  /** Peak resident bytes, where the system shows another process's. */
  peak?: number;
  output: string;
}

const POLL_MS = 25;

/** The command that runs a script, whose path is relative to bench/scripts/. */
export function denoScript(path: string, args: string[]): string[] {
  return [Deno.execPath(), "run", ...RUN_FLAGS, fileURLToPath(new URL(`scripts/${path}`, import.meta.url)), ...args];
}

/** Deno opens /proc only with every permission, which is why the benchmark has them. */
function peakOf(pid: number): number | undefined {
  try {
    return 1024 * Number(/^VmHWM:\s*(\d+)/m.exec(Deno.readTextFileSync(`/proc/${pid}/status`))![1]);
  } catch {
    return undefined;
  }
}

function start(
  { argv: [command, ...args], input, env }: Program,
  stdout: "piped" | "null",
  cwd: string = ROOT,
): Deno.ChildProcess {
  const stdin = input ? "piped" : "null";
  const child = new Deno.Command(command, { args, cwd, env, stdin, stdout, stderr: "piped" }).spawn();
  if (input) void new Blob([input]).stream().pipeTo(child.stdin);
  return child;
}

export async function time(program: Program): Promise<Timing> {
  const folder = program.litters ? Deno.makeTempDirSync() : undefined;
  if (program.given) Deno.writeTextFileSync(join(folder!, "given"), await program.given());
  const begun = performance.now();
  const child = start(program, program.bytes ? "null" : "piped", folder);
  let peak: number | undefined;
  const poll = setInterval(() => peak = peakOf(child.pid) ?? peak, POLL_MS);
  const result = await child.output();
  const seconds = (performance.now() - begun) / 1000;
  clearInterval(poll);
  if (folder) Deno.removeSync(folder, { recursive: true });
  const name = program.argv.join(" ");
  const decoder = new TextDecoder();
  if (!result.success && !(program.mayFail && result.code === 1)) {
    throw new Error(`${name} failed: ${decoder.decode(result.stderr)}`);
  }
  const lines = program.bytes ? [] : decoder.decode(result.stdout).trim().split("\n");
  const own = program.timesItself ? Number(lines.pop()) : undefined;
  const output = program.digest?.(lines.join("\n")) ?? lines.join("\n");
  if (program.answer !== undefined && output !== program.answer) {
    throw new Error(`${name} printed ${output}, and not ${program.answer}`);
  }
  const missing = program.mentions?.find((text) => !output.includes(text));
  if (missing) throw new Error(`${name} did not print ${missing}`);
  return { seconds: own ?? seconds, peak, output };
}

export async function checkBytes(program: Program): Promise<void> {
  const child = start(program, "piped");
  let bytes = 0;
  for await (const chunk of child.stdout) bytes += chunk.length;
  await Promise.all([child.stderr.cancel(), child.status]);
  if (bytes !== program.bytes) {
    throw new Error(`${program.argv.join(" ")} printed ${bytes} bytes, not ${program.bytes}`);
  }
}

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

/**
 * Runs the programs in turn, `rounds` times over, because a machine's speed drifts. No round starts after some
 * `seconds`. Returns each one's timings.
 */
export async function alternate(programs: Program[], rounds: number, seconds: number = Infinity): Promise<Timing[][]> {
  const timings = programs.map((): Timing[] => []);
  const end = performance.now() + 1000 * seconds;
  for (let round = 0; round < rounds && performance.now() < end; round++) {
    for (const [index, program] of programs.entries()) timings[index].push(await time(program));
  }
  return timings;
}
