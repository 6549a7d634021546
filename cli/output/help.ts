/** The text of --help. */

import {
  type CommandTable,
  GLOBAL_OPTIONS,
  type OptionName,
  optionOf,
  PRINTING_OPTIONS,
  READING_OPTIONS,
  type Syntax,
} from "../input/options.ts";

const NUMBERS = `Numbers are exact: 1e10, 2.5e9, 2^64-1, (10^19-1)/9, 20!+1, 53#-1, fib(90), 0xFFFF, 1_000, 1,000.`;

function columns(rows: [string, string][]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`).join("\n");
}

function optionRows(names: OptionName[], syntax?: Syntax): string {
  return columns(names.map((name) => {
    const { short, value, help } = optionOf(name, syntax);
    return [`${short ? `-${short},` : "   "} --${name}${value ? ` ${value}` : ""}`, help];
  }));
}

/** The options that mean the same for every command that has them, by their headings. */
const COMMON_OPTIONS: Record<string, OptionName[]> = {
  "Input and output": ["hex", ...READING_OPTIONS, ...PRINTING_OPTIONS],
  "Long runs": ["time-limit", "checkpoint", "shard"],
  "Tuning, which never changes a result": ["explain", "method", "threads", "memory", "log-segment"],
};

/** A command's own options, and then the common ones. An option that an operand cannot do without is its own. */
function optionGroups(syntax: Syntax): string {
  const { options, operands } = syntax;
  const isOwn = (name: OptionName): boolean =>
    !Object.values(COMMON_OPTIONS).flat().includes(name) || operands.split(" ").includes(`-${optionOf(name).short}`);
  const common = Object.entries(COMMON_OPTIONS).map(([heading, names]): [string, OptionName[]] => [
    heading,
    names.filter((name) => options.includes(name) && !isOwn(name)),
  ]);
  const groups: typeof common = [["Options", options.filter(isOwn)], ...common];
  const shown = groups.filter(([, names]) => names.length > 0);
  return shown.map(([heading, names]) => `${heading}:\n${optionRows(names, syntax)}\n\n`).join("");
}

export function generalHelp(commands: CommandTable): string {
  return `circlesieve: lists, counts and factors, fast and exactly

Usage: circlesieve COMMAND [ARGUMENTS] [OPTIONS]

Commands:
${columns(Object.entries(commands).map(([name, { summary }]) => [name, summary]))}

Options:
${optionRows(GLOBAL_OPTIONS)}

Examples:
  circlesieve count 1e15
  circlesieve factor 2^128+1
  circlesieve list 1e18 --dist 1000
  circlesieve count --help

${NUMBERS}
Exit codes: 0 done, 1 could not finish, 2 bad usage or input, 3 counterexample, 4 verification failed,
130 interrupted.
`;
}

export function commandHelp(name: string, syntax: Syntax): string {
  const { operands, summary, details, examples, completes } = syntax;
  return `circlesieve ${name}: ${summary}

Usage: circlesieve ${name} ${operands} [OPTIONS]

${details}

${optionGroups(syntax)}Examples:
${examples.map((example) => `  circlesieve ${name} ${example}`).join("\n")}
${completes ? "" : `\n${NUMBERS}\n`}`;
}
