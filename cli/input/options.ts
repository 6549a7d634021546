/** Every option, once: for parsing, for the help, and for shell completions. */

import { METHOD_NAMES } from "../../core/surface/queries/method_names.ts";

export interface Option {
  short?: string;
  /** The name of the option's value in the help. An option without one is a switch. */
  value?: string;
  choices?: string[];
  help: string;
}

export const OPTIONS = {
  "dist": { short: "d", value: "D", help: "take the interval [START, START + D]" },
  "tuplet": { value: "K", help: "the densest patterns of K primes, K from 2 to 12" },
  "pattern": { value: "OFFSETS", help: "primes at these offsets, such as 0,2,6" },
  "form": { value: "EXPR", help: "values of k or n at which EXPR is prime, such as 'k*2^100±1'; may be repeated" },
  "values": { help: "with --form, print the primes and not the variable" },
  "from": {
    value: "FILE",
    help: "sieve the rows of a NewPGen, ABC or ABCD file further; - is standard input",
  },
  "factors": {
    value: "FILE",
    help: "with --from, write a line `p | number` there for each row that falls",
  },
  "algebraic": { help: "also drop what an identity splits, such as a difference of squares" },
  "depth": { value: "P", help: "sieve with the primes up to P, which is at most 2^62" },
  "mod": { value: "M", help: "only where the prime, or the first member, is R modulo M" },
  "residue": { value: "R", help: "the R of --mod, below M" },
  "step": { value: "S", help: "print a table, with a row at each multiple of S" },
  "of": { value: "TERM", choices: ["reciprocal", "log"], help: "sum 1/p or ln p, to 15 significant digits" },
  "estimate": { help: "print Riemann's estimate, at once and at any size" },
  "histogram": { help: 'print "gap count prime" for each size of gap, with its first occurrence' },
  "around": { value: "X", help: "print the gap in which X lies, in place of an interval's" },
  "format": { value: "FORMAT", choices: ["text", "u64"], help: "text, or u64 for little-endian 8-byte words" },
  "first": { short: "f", value: "F", help: "index of the first segment" },
  "midpoint": { value: "X", help: "centre the table on X, in place of -f" },
  "segments": { short: "n", value: "N", help: "number of segments" },
  "after": { value: "X", help: "count upwards, from the first prime above X" },
  "before": { value: "X", help: "count downwards, from the first prime below X" },
  "min": { value: "G", help: "every gap of at least G, not just the records" },
  "bits": { value: "B", help: "a prime of exactly B bits" },
  "digits": { value: "D", help: "a prime of exactly D digits" },
  "count": { value: "K", help: "draw K primes, and print one a line" },
  "safe": { help: "only primes p for which (p-1)/2 is prime too" },
  "seed": { value: "TEXT", help: "draw the same primes each time, which are then no secret" },
  "range": { help: "answer for every number of the interval [START] STOP" },
  "power": { value: "K", help: "sum the divisors' K-th powers; 0 counts them (default: 1)" },
  "exponents": { help: "print 2^3 for 2 2 2" },
  "prove": { help: "prove each prime, where it would only be a probable one" },
  "lines": { help: "each line of standard input is one number, and spaces in it mean nothing" },
  "column": { value: "N", help: "read the N-th field of each line of standard input, from 1" },
  "hex": { help: "the arguments and standard input are bare hexadecimal" },
  "time-limit": { value: "SECONDS", help: "stop after this long, and exit 1" },
  "shard": { value: "I/N", help: "do part I of N, and print it as JSON for merge" },
  "checkpoint": { value: "FILE", help: "save progress there, and resume from it" },
  "method": { value: "METHOD", choices: ["auto", "sieve", "circles"], help: "auto, sieve or circles" },
  "no-records": { help: "give the verdict alone, which is many times quicker" },
  "witnesses": { value: "K", help: "with --no-records: print K partitions that the run has used" },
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

/** An option, as the command with this `syntax` takes it. */
export function optionOf(name: OptionName, syntax?: Syntax): Option {
  return { ...OPTIONS[name], ...syntax?.variants?.[name] };
}

/** What a command takes, and what its help says. */
export interface Syntax {
  operands: string;
  /** What completes an operand: file names, or these tokens. */
  completes?: "files" | string[];
  summary: string;
  details: string;
  options: OptionName[];
  /** The options whose choices or help are not the usual ones. */
  variants?: Partial<Record<OptionName, Partial<Option>>>;
  /** What -h stands for where there are operands, if not for help. */
  shortH?: OptionName;
  examples: string[];
}

export type CommandTable = Record<string, Syntax>;

export const GLOBAL_OPTIONS: OptionName[] = ["help", "version"];
export const PRINTING_OPTIONS: OptionName[] = ["output", "json", "quiet", "time", ...GLOBAL_OPTIONS];
export const SIEVING_OPTIONS: OptionName[] = [
  "method",
  "explain",
  "threads",
  "log-segment",
  "memory",
  ...PRINTING_OPTIONS,
];
export const RESUMABLE_OPTIONS: OptionName[] = ["shard", "checkpoint", "time-limit", ...SIEVING_OPTIONS];
export const READING_OPTIONS: OptionName[] = ["lines", "column"];

/** For the commands that can count primes without finding them. */
export const COUNTING_VARIANTS: Syntax["variants"] = {
  method: { choices: [...METHOD_NAMES], help: "auto, sieve, circles or combinatorial" },
};
