/** The line in the box: its tokens, as a shell would cut them, and its place in the page's address. */

/** What a line starts with, if it names a command. */
const COMMAND = /^\s*(?:circlesieve\s+)?(?:([a-z]+)(?:\s+|$))?/i;

/** The tokens of a line. One that names no command asks for factors. */
export function tokensOf(line: string): string[] {
  const [start, command = "factor"] = COMMAND.exec(line)!;
  const tokens = line.slice(start.length).matchAll(/"([^"]*)"|'([^']*)'|\S+/g);
  return [command.toLowerCase(), ...Array.from(tokens, ([token, double, single]) => double ?? single ?? token)];
}

export function withCommand(line: string, command: string): string {
  return `${command} ${line.replace(COMMAND, "")}`;
}

/** The line is kept in the fragment, which a browser sends to no server. */
export function fragmentOf(line: string): string {
  return `#${new URLSearchParams({ q: line })}`;
}

export function lineIn(fragment: string): string {
  return new URLSearchParams(fragment.slice(1)).get("q") ?? "";
}
