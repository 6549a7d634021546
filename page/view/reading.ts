/** Decides what a line means. Where it could mean something else, says how it was read, and what else it could be. */

import { MAX_DIGITS } from "../../core/foundation/arithmetic/integers.ts";
import { clausesOf, splitLine, wordsOf } from "./line.ts";
import { joined, type Piece, piecesOf, waysToJoin } from "./pieces.ts";

export interface Reading {
  /** The line to run. There is none if the person must choose. */
  line?: string;
  /** How the line was read, or the question. */
  note?: string;
  /** The other readings. */
  choices: [label: string, line: string][];
}

/** What stands inside a number and never between two: `bc`'s backslash, and the spaces that typesetters use. */
const JOINTS = /(?<=\d)(?:\\\s*|[\u00a0\u2009\u202f])(?=\d)/g;
/** The marks that Copy puts after a number. */
const MARKS = /\s# [a-z]{3}.*/s;
/** The commands that take any number of operands, and those that take an interval. The others take one number. */
const TAKING_SEVERAL = ["factor", "isprime", "prove"];
const TAKING_INTERVALS = ["count", "list", "sum", "gaps", "goldbach", "random"];
/** A description names this many numbers at most. */
const MOST_NAMED = 4;

/** The least and the most operands that a command takes beside some options. */
function arityOf(command: string, options: (string | undefined)[]): [least: number, most: number] {
  if (!TAKING_INTERVALS.includes(command)) return [1, TAKING_SEVERAL.includes(command) ? Infinity : 1];
  if (options.includes("bits") || options.includes("digits")) return [0, 0];
  return options.includes("dist") ? [0, 1] : [options.includes("count") ? 0 : 1, 2];
}

function abridged(text: string): string {
  if (text.length <= 45) return text;
  return `${text.slice(0, 20)}…${text.slice(-20)}${/^\d+$/.test(text) ? ` (${text.length} digits)` : ""}`;
}

function listed(texts: string[]): string {
  return texts.length > 1 ? `${texts.slice(0, -1).join(", ")} and ${texts.at(-1)}` : texts[0];
}

/** A reading in words. Of its options, only those are named whose values are not among the `plainWords`. */
function describe(parts: Piece[], isInterval: boolean, plainWords: string[]): string {
  const numbers = parts.flatMap(({ flag, text }) => flag ? [] : abridged(text));
  const options = parts.filter(({ flag, text }) => flag && text && !plainWords.includes(text));
  const named = numbers.length <= MOST_NAMED ? `: ${listed(numbers)}` : "";
  const operands = isInterval && numbers.length === 2
    ? `the interval from ${numbers[0]} to ${numbers[1]}`
    : `${numbers.length === 1 ? "one number" : `${numbers.length} numbers`}${named}`;
  const phrases = options.map(({ flag, text }) => `${flag} ${abridged(text)}`);
  return [...numbers.length > 0 ? [operands] : [], ...phrases].join(", with ");
}

/** A line that is read as these parts and no others: a comma and a space keep two numbers apart. */
function spell(command: string, parts: Piece[]): string {
  const words = parts.map(({ flag, text }, at) => {
    const isKeptApart = !flag && parts[at + 1]?.seam;
    return flag ? `${flag} ${text}`.trim() : isKeptApart ? `${text},` : text;
  });
  return command + words.join(" ");
}

function readPieces(typed: string): Reading {
  const line = typed.replace(MARKS, "").replace(JOINTS, "");
  const [command, rest] = splitLine(line);
  const clauses = clausesOf(rest);
  const pieces = piecesOf(clauses);
  const [least, most] = arityOf(command, clauses.map(({ name }) => name));
  const isInterval = most === 2;

  function isPossible(parts: Piece[]): boolean {
    const operands = parts.filter(({ flag }) => !flag);
    const hasLeadingZero = operands.some(({ text, seam }) => seam && /^0\d/.test(text));
    return operands.length >= least && operands.length <= most && !hasLeadingZero;
  }

  const start = line.slice(0, line.length - rest.length);
  const ways = waysToJoin(pieces, isInterval).map((joins) => joined(pieces, joins)).filter(isPossible);
  const [chosen, ...others] = new Map(ways.map((parts) => [spell(start, parts), parts]));
  if (!chosen) return { line, choices: [] };

  const plainWords = wordsOf(rest);
  const inWords = (parts: Piece[]): string => describe(parts, isInterval, plainWords);
  const [spelled, parts] = chosen;
  const typedCount = clauses.reduce((sum, { flag, values }) => sum + (flag ? 1 : values.length), 0);
  const hasJoined = parts.length !== typedCount;
  const isPlain = !hasJoined && typed.search(JOINTS) < 0 && !parts.some(({ text }) => /^[^'"].*\s/.test(text));
  return {
    line: hasJoined ? spelled : line,
    note: isPlain && others.length === 0 ? undefined : `Read as ${inWords(parts)}.`,
    choices: others.map(([line, parts]) => [`As ${inWords(parts)}`, line]),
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

/** For a line in plain English, what to type in its place. */
function advise(line: string): Reading | undefined {
  const [command, rest] = splitLine(line);
  const offer = (note: string, better: string): Reading => ({ note, choices: [[better, better]] });
  const size = /^(\d+)[- ]?(bit|digit)s?\b/i.exec(rest);
  if (size) return offer("For a random prime of that size, type:", `random --${size[2].toLowerCase()}s ${size[1]}`);
  const ends = /^(?:primes )?(?:from |between )?(?:(.+?) )??(?:up to|to|and|\.\.) (.+)$/i.exec(rest);
  if (!ends) return undefined;
  const better = [TAKING_INTERVALS.includes(command) ? command : "list", ends[1] ?? [], ends[2]].flat().join(" ");
  return offer("For an interval, type its ends with only a space between them:", better);
}

/** `isTyped` says that the line's command was typed, and not put there by a button. */
export function readLine(line: string, isTyped: boolean): Reading {
  return advise(line.replace(MARKS, "")) ?? readDraw(readPieces(line), isTyped);
}
