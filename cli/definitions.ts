/** Every command and option, once: for parsing, for the help, and for shell completions. */

import { METHOD_NAMES } from "../core/run/method_names.ts";
import type { Session } from "./session.ts";

export const VERSION = "0.1.0";

export interface Option {
  short?: string;
  /** What the help calls its value. An option without one is a switch. */
  value?: string;
  choices?: string[];
  help: string;
}

export const OPTIONS = {
  "dist": { short: "d", value: "D", help: "take the interval [START, START + D]" },
  "tuplet": { value: "K", help: "the densest patterns of K primes, K from 2 to 12" },
  "pattern": { value: "OFFSETS", help: "primes at these offsets, such as 0,2,6" },
  "mod": { value: "M", help: "only where the prime, or the first member, is R modulo M" },
  "residue": { value: "R", help: "the R of --mod, below M" },
  "format": { value: "FORMAT", choices: ["text", "u64"], help: "text, or u64 for little-endian 8-byte words" },
  "first": { short: "f", value: "F", help: "index of the first segment" },
  "midpoint": { value: "X", help: "centre the table on X, in place of -f" },
  "segments": { short: "n", value: "N", help: "number of segments" },
  "after": { value: "X", help: "count upwards, from the first prime above X" },
  "before": { value: "X", help: "count downwards, from the first prime below X" },
  "min": { value: "G", help: "every gap of at least G, not just the records" },
  "range": { help: "factor every number of the interval [START] STOP" },
  "exponents": { help: "print 2^3 for 2 2 2" },
  "time-limit": { value: "SECONDS", help: "for each number; then print what was found, and exit 1" },
  "shard": { value: "I/N", help: "do part I of N, and print it as JSON for merge" },
  "checkpoint": { value: "FILE", help: "save progress there, and resume from it" },
  "method": {
    value: "METHOD",
    choices: [...METHOD_NAMES],
    help: "auto, sieve, circles, or for count and nth combinatorial",
  },
  "verify": { help: "find the answer twice by different routes, and exit 4 if they differ" },
  "explain": { help: "print the plan, and run nothing" },
  "threads": { short: "t", value: "N", help: "default: all cores, or fewer for a small job" },
  "log-segment": { short: "l", value: "L", help: "segments of 2^L bits, L from 4 to 30" },
  "memory": { short: "m", value: "SIZE", help: "total budget, such as 64M or 2G (default: 256M a thread)" },
  "output": { short: "o", value: "FILE", help: "write there, whole or not at all; - is standard output" },
  "json": { help: "print JSON" },
  "quiet": { short: "q", help: "no progress, and no verdict of success" },
  "time": { help: "print the elapsed time on standard error" },
  "help": { short: "h", help: "show this help" },
  "version": { short: "V", help: "show the version" },
} satisfies Record<string, Option>;

export type OptionName = keyof typeof OPTIONS;

export function optionOf(name: OptionName): Option {
  return OPTIONS[name];
}

/** Returns the exit code, or nothing for 0. */
export type Runner = (session: Session) => Promise<number | void>;

export interface Command {
  operands: string;
  /** What completes an operand: file names, or these words. */
  completes?: "files" | string[];
  summary: string;
  details: string;
  options: OptionName[];
  examples: string[];
  /** Only the command that runs is loaded, which keeps start-up short. */
  load(): Promise<Runner>;
}

export const GLOBAL_OPTIONS: OptionName[] = ["help", "version"];
const PRINTING: OptionName[] = ["output", "json", "quiet", "time", ...GLOBAL_OPTIONS];
const SIEVING: OptionName[] = ["method", "explain", "threads", "log-segment", "memory", ...PRINTING];
const RESUMABLE: OptionName[] = ["shard", "checkpoint", ...SIEVING];
const TUPLES: OptionName[] = ["dist", "tuplet", "pattern", "mod", "residue"];

export const COMMANDS: Record<string, Command> = {
  count: {
    operands: "[START] STOP",
    summary: "count the primes or tuples in an interval",
    details: "Both ends are included. A tuple counts when all its members lie in the interval.",
    options: [...TUPLES, "verify", ...RESUMABLE],
    examples: ["1e15", "1e18 --dist 1e6 --verify", "1e9 --tuplet 2", "1e9 --mod 4 --residue 1"],
    load: async () => (await import("./commands/count.ts")).count,
  },
  list: {
    operands: "[START] STOP",
    summary: "list the primes or tuples in an interval",
    details: "One a line, ascending. Both ends are included. The members of a tuple share a line.",
    options: [...TUPLES, "format", ...SIEVING],
    examples: ["100", "2^64 --dist 200", "1000 --pattern 0,2,6", "1e6 --format u64 -o primes.bin"],
    load: async () => (await import("./commands/list.ts")).list,
  },
  table: {
    operands: "-l L (-f F | --midpoint X) -n N",
    summary: "write the bit table of odd numbers, and print its path",
    details: "N * 2^L bits, least significant first. Bit j is 0 exactly when 2(F * 2^L + j) + 1 is prime.\n" +
      "The default file is circlesieve-l{L}-f{F}-n{N}.bits in the temporary folder.",
    options: ["first", "midpoint", "segments", ...SIEVING],
    examples: ["-l 20 -f 0 -n 16", "-l 22 --midpoint 1e12 -n 8 -o table.bits"],
    load: async () => (await import("./commands/table.ts")).table,
  },
  nth: {
    operands: "N",
    summary: "find the N-th prime",
    details: "N starts at 1. With --after or --before, X itself is not counted.",
    options: ["after", "before", "mod", "residue", "verify", ...SIEVING],
    examples: ["1e6", "1000 --after 1e18", "5 --before 100"],
    load: async () => (await import("./commands/nth.ts")).nth,
  },
  next: {
    operands: "X",
    summary: "find the least prime above X",
    details: "Exits with 1 if there is none below 2^128.",
    options: ["mod", "residue", ...SIEVING],
    examples: ["2^64", "1e30"],
    load: async () => (await import("./commands/nth.ts")).next,
  },
  prev: {
    operands: "X",
    summary: "find the greatest prime below X",
    details: "Exits with 1 if there is none.",
    options: ["mod", "residue", ...SIEVING],
    examples: ["2^64", "1e30"],
    load: async () => (await import("./commands/nth.ts")).prev,
  },
  gaps: {
    operands: "[START] STOP",
    summary: "find the record gaps between primes",
    details: 'Prints "prime gap" for each gap larger than all before it. Both of its ends lie in the interval.',
    options: ["dist", "min", ...RESUMABLE],
    examples: ["1e9", "1e12 --dist 1e8 --min 300 --json"],
    load: async () => (await import("./commands/gaps.ts")).gaps,
  },
  goldbach: {
    operands: "[START] STOP",
    summary: "verify that every even number from 4 on is a sum of two primes",
    details: 'Prints "n p" for each n whose least p with n - p prime exceeds that of every earlier n.\n' +
      "The verdict goes to standard error. A counterexample exits with 3.",
    options: ["dist", ...RESUMABLE],
    examples: ["1e9", "1e9 --checkpoint run.json", "1e9 --shard 1/2 -o shard-1.json"],
    load: async () => (await import("./commands/goldbach.ts")).goldbach,
  },
  factor: {
    operands: "[N...] | --range [START] STOP",
    summary: "factor numbers below 2^1024, or a whole range",
    details: 'Prints "12: 2 2 3" for each, as GNU factor does. With no N, numbers come from standard input.',
    options: ["range", "dist", "exponents", "time-limit", ...RESUMABLE.filter((name) => name !== "log-segment")],
    examples: ["2^128+1", "3000 --exponents", "--range 1e15 --dist 1000", "2^512+1 --time-limit 10"],
    load: async () => (await import("./commands/factor.ts")).factor,
  },
  isprime: {
    operands: "[N...]",
    summary: "say whether numbers below 2^1024 are prime",
    details: "Exits with 0 if all are, and 1 if not. With no N, numbers come from standard input.",
    options: PRINTING,
    examples: ["97", "2^521-1 2^523-1"],
    load: async () => (await import("./commands/isprime.ts")).isprime,
  },
  merge: {
    operands: "FILE...",
    completes: "files",
    summary: "join the results of --shard, and print the whole job's answer",
    details: "Takes them in any order, and any number in a file. A FILE of -, or none, is standard input.",
    options: ["exponents", "threads", "memory", ...PRINTING],
    examples: ["shard-*.json", "- < all.json"],
    load: async () => (await import("./commands/merge.ts")).merge,
  },
  completions: {
    operands: "bash|zsh|fish",
    completes: ["bash", "zsh", "fish"],
    summary: "print a completion script for a shell",
    details: "Source it, or save it where the shell looks for completions.",
    options: ["output", ...GLOBAL_OPTIONS],
    examples: ["bash", "fish -o circlesieve.fish"],
    load: async () => (await import("./commands/completions.ts")).completions,
  },
};
