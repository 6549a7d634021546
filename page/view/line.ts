/** The line in the box: its command, its tokens as a shell would cut them, and its place in the page's address. */

import { wholeValue } from "../../cli/input/arguments.ts";
import { joinExpressions } from "../../cli/input/operators.ts";
import { type OptionName, optionOf, OPTIONS } from "../../cli/input/options.ts";
import { COMMAND_NAMES } from "../messages.ts";

/** The word that a line starts with, unless it is a function of the grammar. */
const FIRST_WORD = /^\s*(?:circlesieve\s+)?(?:(?!(?:fib|lucas|phi)\b)([a-z]+)(?:\s+|$))?/i;
const OPTION = /^-[-a-z]/i;
/** The buttons whose names are not their commands. */
const ALIASES = new Map([["test", "isprime"], ["previous", "prev"]]);

/** The command of a line, and the rest of it. A line that names none asks for factors. */
export function splitLine(line: string): [command: string, rest: string] {
  const [start, word = "factor"] = FIRST_WORD.exec(line)!;
  return [ALIASES.get(word.toLowerCase()) ?? word.toLowerCase(), line.slice(start.length)];
}

/** Cuts a text at the spaces outside its quotes. */
export function wordsOf(text: string): string[] {
  return text.match(/"[^"]*"|'[^']*'|\S+/g) ?? [];
}

export function tokensOf(line: string): string[] {
  const [command, rest] = splitLine(line);
  return [command, ...wordsOf(rest).map((word) => word.replace(/^(["'])(.*)\1$/s, "$2"))];
}

/** An option with its value, or some operands that stand together. */
export interface Clause {
  /** The option as it was typed, and its name if it is a known one. */
  flag?: string;
  name?: OptionName;
  /** The operands, or the value alone. An expression with spaces in it is one. */
  values: string[];
}

function optionNamed(flag: string): OptionName | undefined {
  const names = Object.keys(OPTIONS) as OptionName[];
  return names.find((name) => flag.split("=")[0] === `--${name}` || flag.slice(0, 2) === `-${optionOf(name).short}`);
}

/** What follows a line's command, as the engine's parser would take it. */
export function clausesOf(rest: string): Clause[] {
  const left = wordsOf(rest);
  const clauses: Clause[] = [];
  while (left.length > 0) {
    const end = left.findIndex((word) => OPTION.test(word));
    if (end !== 0) {
      clauses.push({ values: joinExpressions(left.splice(0, end < 0 ? left.length : end)) });
      continue;
    }
    const flag = left.shift()!;
    const name = optionNamed(flag);
    const isValueNext = name && optionOf(name).value && /^(--[^=]*|-.)$/.test(flag) && left[0] && !OPTION.test(left[0]);
    clauses.push({ flag, name, values: isValueNext ? [wholeValue(name, left.shift()!, left)] : [] });
  }
  return clauses;
}

/**
 * The line with another command, which takes only some `options`, and the flags that were left out. A first word that
 * is no command stays, so that the engine refuses it.
 */
export function withCommand(line: string, command: string, options: string[]): [line: string, dropped: string[]] {
  const [old, rest] = splitLine(line);
  if (!(COMMAND_NAMES as readonly string[]).includes(old)) return [line, []];
  const clauses = clausesOf(rest);
  const dropped = clauses.filter(({ name }) => name && !options.includes(name));
  if (dropped.length === 0) return [`${command} ${rest}`, []];
  const kept = clauses.filter((clause) => !dropped.includes(clause));
  return [
    [command, ...kept.flatMap(({ flag, values }) => [flag ?? [], values].flat())].join(" "),
    dropped.map(({ name }) => `--${name}`),
  ];
}

/** The line as a POSIX shell takes it. */
export function commandLineOf(line: string): string {
  const quoted = (token: string): string =>
    /^[\w.,=/^+:-]+$/.test(token) ? token : `'${token.replaceAll("'", "'\\''")}'`;
  return ["circlesieve", ...tokensOf(line).map(quoted)].join(" ");
}

/** The line is kept in the fragment, which a browser sends to no server. */
export function fragmentOf(line: string): string {
  return `#q=${encodeURIComponent(line.toWellFormed())}`;
}

/**
 * The line in a fragment. In a link that a person wrote a plus adds, but in a form's encoding it is a space. That
 * encoding has few characters, and shows by an encoded plus, or by a plus where no sum can be.
 */
export function lineIn(fragment: string): string {
  const text = /[#&]q=([^&]*)/.exec(fragment)?.[1] ?? "";
  const isFormEncoded = /^[\w*.%+-]*$/.test(text) && !text.includes("%20") &&
    /%2B|^[a-z]{3,}\+|\+(?:[-*+]|%2F|%5E)|^\+|\+$/i.test(text);
  const spaced = isFormEncoded
    ? text
    : text.replace(/(^[a-z]{3,}|--[a-z]+)\+|\+(?=--)/gi, "$1 ").replaceAll("+", "%2B");
  return new URLSearchParams(`q=${spaced}`).get("q")!;
}
