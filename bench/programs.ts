/** The programs that are timed, each with the answer that it must give. */

import { join } from "node:path";
import { MAX_NUMBER } from "../core/foundation/arithmetic/integers.ts";
import type { Overrides } from "../core/foundation/sieve/plan/request.ts";
import { readNumber } from "../core/surface/api/numbers.ts";
import { known } from "./answers.ts";
import { executable } from "./executable.ts";
import { findPeer } from "./peers.ts";
import { denoScript, type Program } from "./process.ts";

/** A checkout of an earlier release. */
export const BASELINE = Deno.env.get("BASELINE");

export function exact(text: string): bigint {
  return readNumber("a benchmark's number", text, 0n, MAX_NUMBER);
}

/** A peer with its arguments. Like each function here that returns a list, it gives none if that is not installed. */
export function peer(name: Parameters<typeof findPeer>[0], args: string[], rest: Partial<Program> = {}): Program[] {
  const path = findPeer(name);
  return path ? [{ argv: [path, ...args], ...rest }] : [];
}

/** A script for PARI/GP on one thread. */
export function pari(script: string, answer?: string): Program[] {
  const settings = ["-D", "parisize=64M", "-D", "parisizemax=4G", "-D", "nbthreads=1", "-D", "debugmem=0"];
  return peer("GP", ["-q", "-f", ...settings], { input: `${script}\n`, answer });
}

/** A count of [start, start + length], of primes or of `tuplet`s. */
export interface Count {
  start: string;
  length: string;
  threads?: number;
  tuplet?: number;
}

export function answerOf({ start, length, tuplet }: Count): string {
  return known(`${start} +${length}${tuplet ? ` tuplet ${tuplet}` : ""}`);
}

function countLine({ start, length, threads = 1, tuplet }: Count): string {
  return `count ${start} -d ${length} -t ${threads}${tuplet ? ` --tuplet ${tuplet}` : ""}`;
}

export function ourCount(count: Count, extra: string = " --method sieve"): Program {
  return executable(countLine(count) + extra, answerOf(count));
}

/** The executable in the baseline's dist/, or none if there is no baseline. */
export function baselineExecutable(line: string, answer: string): Program[] {
  return BASELINE ? [{ argv: [join(BASELINE, "dist", "circlesieve"), ...line.split(" ")], answer }] : [];
}

/** The command line that sieves a count. */
export function sievingLine(count: Count, method: "sieve" | "circles" = "sieve"): string {
  return `${countLine(count)} --method ${method}`;
}

export function baselineCount(count: Count): Program[] {
  return baselineExecutable(countLine(count), answerOf(count));
}

/** primesieve cannot always see the cache sizes, so it gets the better of two settings. */
export function primesieve(args: string[], check: Pick<Program, "answer" | "bytes">): Program[] {
  return [[], ["-s512"]].flatMap((size) => peer("PRIMESIEVE", [...args, ...size], check));
}

export function theirCount(count: Count): Program[] {
  const { start, length, threads = 1, tuplet = 1 } = count;
  return primesieve([`${exact(start)}`, `-d${exact(length)}`, `-t${threads}`, `-c${tuplet}`, "-q"], {
    answer: answerOf(count),
  });
}

export function pariCount(count: Count): Program[] {
  const start = exact(count.start);
  return pari(`c = 0; forprime(p = ${start}, ${start + exact(count.length)}, c++); print(c)`, answerOf(count));
}

/**
 * A count as one block on one thread, with some of the planner's choices made for it. With `profile`, see one_block.ts.
 */
export function engineCount(count: Count, overrides: Overrides, profile: boolean = false): Program {
  const start = exact(count.start);
  const stop = start + exact(count.length);
  const args = [start, stop, JSON.stringify(overrides), profile].map(String);
  return { argv: denoScript("one_block.ts", args), answer: profile ? undefined : answerOf(count) };
}
