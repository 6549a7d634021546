/** The line in the box: its command, its tokens as a shell would cut them, and its place in the page's address. */

import { COMMAND_NAMES } from "../messages.ts";

/** The word that a line starts with, unless it is a function of the grammar. */
const FIRST_WORD = /^\s*(?:circlesieve\s+)?(?:(?!(?:fib|lucas|phi)\b)([a-z]+)(?:\s+|$))?/i;
/** The buttons whose names are not their commands. */
const ALIASES = new Map([["test", "isprime"], ["previous", "prev"]]);

/** The command of a line, and the rest of it. A line that names none asks for factors. */
export function splitLine(line: string): [command: string, rest: string] {
  const [start, word = "factor"] = FIRST_WORD.exec(line)!;
  return [ALIASES.get(word.toLowerCase()) ?? word.toLowerCase(), line.slice(start.length)];
}

export function tokensOf(line: string): string[] {
  const [command, rest] = splitLine(line);
  const tokens = rest.matchAll(/"([^"]*)"|'([^']*)'|\S+/g);
  return [command, ...Array.from(tokens, ([token, double, single]) => double ?? single ?? token)];
}

/** The line with another command. A first word that is no command stays, so that the engine refuses it. */
export function withCommand(line: string, command: string): string {
  const [old, rest] = splitLine(line);
  return (COMMAND_NAMES as readonly string[]).includes(old) ? `${command} ${rest}` : line;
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
