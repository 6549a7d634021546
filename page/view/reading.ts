/** Decides what a line means where it can be read in several ways, or says that the person must choose. */

import { MAX_DIGITS } from "../../core/foundation/arithmetic/integers.ts";
import { splitLine } from "./line.ts";

export interface Reading {
  /** The line to run. There is none if the person must choose. */
  line?: string;
  /** How the line was read, or the question. */
  note?: string;
  /** The other readings. */
  choices: [label: string, line: string][];
}

/** Groups of digits that have only white space between them. */
const GROUPS = /(?<![\w.,'"])\d+(?:\s+\d+)+(?![\w.,'"])/g;
/** What stands inside a number and never between two: `bc`'s backslash, and the spaces that typesetters use. */
const JOINTS = /(?<=\d)(?:\\\s*|[\u00a0\u2009\u202f])(?=\d)/g;
/** The marks that Copy puts after a number. */
const MARKS = /\s# [a-z]{3}.*/s;
/** The most numbers that a command takes, if not one. */
const MOST_OPERANDS = new Map(
  Object.entries({ factor: Infinity, isprime: Infinity, count: 2, list: 2, sum: 2, gaps: 2, random: 2 }),
);
/** Lines of this many digits look wrapped. Of a few less, they may be. */
const WRAPPED_DIGITS = 20;
const LONG_DIGITS = 16;

type Verdict = "one" | "several" | "either";

/** Whether some groups are one number, for a command that takes `most` numbers. */
function judge(groups: string[], most: number): Verdict {
  const [first, ...later] = groups.map(({ length }) => length);
  const areThousands = first <= 3 && groups[0][0] !== "0" && later.every((length) => length === 3);
  const isEven = later.slice(0, -1).every((length) => length === first) && later.at(-1)! <= first;
  // Columns of 5 or 10 digits are how books print a long number.
  const areColumns = isEven && first % 5 === 0 && groups.length > 2;
  const isLong = groups.slice(0, -1).every(({ length }) => length >= LONG_DIGITS);
  if (!areThousands && !areColumns && !isLong) return "several";
  if (groups.length > most || groups.slice(1).some((group) => group[0] === "0")) return "one";
  if (areThousands) return most === 2 ? "several" : first < 3 && groups.length > 2 ? "one" : "either";
  // An interval does not end below its start.
  if (most === 2) return later[0] < first ? "one" : "several";
  return isEven && first >= WRAPPED_DIGITS && later.at(-1)! < first ? "one" : "either";
}

/** Cuts groups before each that cannot go on with the thousands before it, as in `1 000 2 000`. */
function runsOf(groups: string[]): string[][] {
  if (groups.some(({ length }) => length > 3)) return [groups];
  const starts = groups.flatMap((group, at) => at === 0 || group.length < 3 ? [at] : []);
  return starts.map((start, at) => groups.slice(start, starts[at + 1]));
}

function abridged(digits: string): string {
  return digits.length > 45 ? `${digits.slice(0, 20)}…${digits.slice(-20)} (${digits.length} digits)` : digits;
}

function readGroups(typed: string): Reading {
  const line = typed.replace(MARKS, "").replace(JOINTS, "");
  const most = MOST_OPERANDS.get(splitLine(line)[0]) ?? 1;
  const found: { verdict: Verdict; run: string[] }[] = [];

  /** The line, in which `write` has spelled each run of groups. */
  const rewritten = (write: (run: string[], verdict: Verdict) => string): string =>
    line.replace(GROUPS, (text, at) =>
      runsOf(text.split(/\s+/)).map((run, place) => {
        // The value of an option may have an operand after it.
        const isValue = place === 0 && /--[a-z]+\s+$/.test(line.slice(0, at));
        return run.length > 1 ? write(run, judge(run, isValue ? 2 : most)) : run[0];
      }).join(" "));

  const joined = rewritten((run, verdict) => {
    if (verdict !== "several") found.push({ verdict, run });
    return run.join(verdict === "several" ? " " : "");
  });
  const apart = (doubted: Verdict): string =>
    rewritten((run, verdict) => run.join(verdict === doubted ? ", " : verdict === "one" ? "" : " "));
  const doubtful = found.find(({ verdict }) => verdict === "either")?.run;
  if (doubtful) {
    return {
      note: "Is that one number, or several?",
      choices: [[`One: ${abridged(doubtful.join(""))}`, joined], [`${doubtful.length} numbers`, apart("either")]],
    };
  }
  const numbers = found.map(({ run }) => abridged(run.join("")));
  if (found.length === 0) {
    return { line, note: typed.search(JOINTS) >= 0 ? "The pieces are read as one number." : undefined, choices: [] };
  }
  return {
    line: joined,
    note: `The pieces are read as ${numbers.length > 1 ? "the numbers" : "one number,"} ${numbers.join(" and ")}.`,
    choices: most === Infinity ? [["Take them as several numbers", apart("one")]] : [],
  };
}

/** A number alone after `random` is a bound, as on the command line. After a button, it could as well be a length. */
function readDraw(reading: Reading, isTyped: boolean): Reading {
  const [command, rest] = splitLine(reading.line ?? "");
  const size = command === "random" && /^\d+$/.test(rest.trim()) ? Number(rest) : 0;
  if (size < 2 || size >= MAX_DIGITS) return reading;
  const lengths = ["bits", "digits"].map((unit): [string, string] => [`${size} ${unit}`, `random --${unit} ${size}`]);
  if (isTyped) return { ...reading, note: `${size} is read as a bound. It could be a length:`, choices: lengths };
  return { note: "A random prime of what size?", choices: [...lengths, [`Up to ${size}`, `random 2 ${size}`]] };
}

/** `isTyped` says that the line's command was typed, and not put there by a button. */
export function readLine(line: string, isTyped: boolean): Reading {
  return readDraw(readGroups(line), isTyped);
}
