/** Splits the command line into a command, operands and options. node:util's parser would double the start-up. */

import { InputError } from "../../core/errors.ts";
import { nearest } from "../../core/surface/api/nearest.ts";
import { quote } from "../../core/surface/queries/validate.ts";
import { continuesValue } from "./operators.ts";
import { type OptionName, optionOf, OPTIONS, type Syntax } from "./options.ts";

export interface Invocation<S extends Syntax = Syntax> {
  /** The command's name, and what was loaded for it. */
  name?: string;
  command?: S;
  operands: string[];
  /** A switch has the empty string, but help has its spelling. */
  options: Map<OptionName, string>;
  /** Every value of --form, which alone may be repeated. */
  forms: string[];
}

type Loaders<S> = Record<string, () => Promise<S>>;

/** An option that no command has. Finding a suggestion must wait until the command is loaded. */
class UnknownOption extends Error {
  constructor(readonly spelling: string, readonly command: string | undefined) {
    super();
  }
}

const NAMES = Object.keys(OPTIONS) as OptionName[];

async function unknownOption(
  { spelling, command = "" }: UnknownOption,
  commands: Loaders<Syntax>,
): Promise<InputError> {
  const own = Object.hasOwn(commands, command) ? (await commands[command]()).options : [];
  const meant = nearest(spelling.replace(/^-+/, ""), [...own, ...NAMES]);
  return new InputError(
    `unknown option ${quote(spelling)}: ${meant ? `did you mean --${meant}?` : "see circlesieve --help"}`,
  );
}

function unknownCommand(tokens: string[], names: string[]): InputError {
  const meant = /^\s*[\d.(+]/.test(tokens[0])
    ? quote(`count ${tokens.join(" ")}`)
    : nearest(tokens[0], [...names, "help"]);
  return new InputError(
    `unknown command ${quote(tokens[0])}: ${meant ? `did you mean ${meant}?` : `use one of ${names.join(", ")}`}`,
  );
}

/** The values that are no numbers and no forms, by their names in the help. */
const WORDS = ["FILE", "TEXT", "FORMAT", "METHOD", "TERM"];

/** Takes from the arguments that are `left` those that the shell has cut from an option's `value`, as in `2^n - 1`. */
export function wholeValue(name: OptionName, value: string, left: string[]): string {
  while (left.length > 0 && !/^-[-a-z]/i.test(left[0]) && continuesValue(value, left[0], name === "form")) {
    value += ` ${left.shift()}`;
  }
  return value;
}

/**
 * Takes `--name value`, `--name=value`, `-x value`, `-xvalue` and `-qt2`. The last of a repeated option holds. If it
 * `joins`, a value may be an expression of several arguments.
 */
function separateOptions(
  args: readonly string[],
  joins: boolean,
): { tokens: string[] } & Pick<Invocation, "options" | "forms"> {
  const left = [...args];
  const tokens: string[] = [];
  const forms: string[] = [];
  const options: Invocation["options"] = new Map();
  function take(spelling: string, name: OptionName | undefined, attached: string | undefined): void {
    if (!name) throw new UnknownOption(spelling, tokens[0]);
    const { value } = optionOf(name);
    if (!value && attached !== undefined) throw new InputError(`${spelling} takes no value, not ${quote(attached)}`);
    // A forgotten value must not swallow the next option, least of all as a file name.
    const isOptionNext = /^-(-|[a-z]$)/i.test(left[0] ?? "");
    let given = value ? attached ?? (isOptionNext ? undefined : left.shift()) : "";
    if (value && !given) throw new InputError(`${spelling} needs a value: ${spelling} ${value}`);
    if (value && joins && !WORDS.includes(value)) given = wholeValue(name, given!, left);
    if (name === "form") forms.push(given!);
    // Which spelling of help was used matters to a command that has another meaning for -h.
    options.set(name, name === "help" && options.get(name) !== "--help" ? spelling : given || options.get(name) || "");
  }

  while (left.length > 0) {
    const token = left.shift()!;
    if (token === "--") {
      tokens.push(...left.splice(0));
    } else if (token.startsWith("--")) {
      const [, name, attached] = /^--([^=]*?)\r?(?:=(.*))?$/s.exec(token)!;
      take(`--${name}`, NAMES.find((known) => known === name), attached);
    } else if (/^-[a-z]/i.test(token)) {
      // A long name with one dash. Only after -o can the rest be meant as a value.
      if (token[1] !== "o" && NAMES.includes(token.slice(1) as OptionName)) throw new UnknownOption(token, tokens[0]);
      const name = NAMES.find((known) => optionOf(known).short === token![1]);
      const rest = token.slice(2).replace(/^\r$/, "");
      const isSwitch = name && !optionOf(name).value;
      take(token.slice(0, 2), name, isSwitch ? undefined : rest.replace(/^=/, "") || undefined);
      if (isSwitch && rest) left.unshift(`-${rest}`);
    } else {
      tokens.push(token);
    }
  }

  return { tokens, options, forms };
}

/** Reads a command line, and loads the one command that it names. */
export async function parseArguments<S extends Syntax>(
  args: readonly string[],
  commands: Loaders<S>,
): Promise<Invocation<S>> {
  async function separate(joins: boolean): Promise<{ tokens: string[] } & Invocation<S>> {
    try {
      const { tokens, options, forms } = separateOptions(args, joins);
      if (tokens[0] === "help") options.set("help", tokens.shift()!);
      return { name: tokens[0], tokens, operands: tokens.slice(1), options, forms };
    } catch (error) {
      throw error instanceof UnknownOption ? await unknownOption(error, commands) : error;
    }
  }
  const { tokens, ...joined } = await separate(true);
  const { name } = joined;
  if (name === undefined) return joined;
  if (!Object.hasOwn(commands, name)) throw unknownCommand(tokens, Object.keys(commands));
  const command = await commands[name]();
  // Among the names of files, "-" is standard input and "/" a folder.
  const { operands, options, forms } = command.completes === "files" ? await separate(false) : joined;
  if (options.get("help") === "-h" && command.shortH && operands.length > 0) {
    options.delete("help");
    options.set(command.shortH, "");
  }
  const stray = [...options.keys()].find((option) => !command.options.includes(option));
  if (stray) throw new InputError(`${name} does not take --${stray}: see circlesieve ${name} --help`);
  return { name, command, operands, options, forms };
}
