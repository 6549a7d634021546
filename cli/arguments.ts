/** Splits the command line into a command, operands and options. node:util's parser would double start-up. */

import { InputError } from "../core/errors.ts";
import { COMMANDS, type OptionName, optionOf, OPTIONS } from "./definitions.ts";
import { nearest } from "./nearest.ts";

export interface Invocation {
  command?: string;
  operands: string[];
  /** A switch has the empty string. */
  options: Map<OptionName, string>;
}

const NAMES = Object.keys(OPTIONS) as OptionName[];

/** For a message: user text may hold control characters, or be very long. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text);
}

function unknownOption(spelling: string, command: string | undefined): InputError {
  const own = command !== undefined && Object.hasOwn(COMMANDS, command) ? COMMANDS[command].options : [];
  const meant = nearest(spelling.replace(/^-+/, ""), [...own, ...NAMES]);
  return new InputError(
    `unknown option ${quote(spelling)}: ${meant ? `did you mean --${meant}?` : "see circlesieve --help"}`,
  );
}

function unknownCommand(words: string[]): InputError {
  const names = Object.keys(COMMANDS);
  const meant = /^\s*[\d.(+]/.test(words[0])
    ? quote(`count ${words.join(" ")}`)
    : nearest(words[0], [...names, "help"]);
  return new InputError(
    `unknown command ${quote(words[0])}: ${meant ? `did you mean ${meant}?` : `use one of ${names.join(", ")}`}`,
  );
}

/** Takes `--name value`, `--name=value`, `-x value`, `-xvalue` and `-qt2`. The last of a repeated option holds. */
export function parseArguments(args: readonly string[]): Invocation {
  const left = [...args];
  const words: string[] = [];
  const options: Invocation["options"] = new Map();
  function take(spelling: string, name: OptionName | undefined, attached: string | undefined): void {
    if (!name) throw unknownOption(spelling, words[0]);
    const { value } = optionOf(name);
    if (!value && attached !== undefined) throw new InputError(`${spelling} takes no value, not ${quote(attached)}`);
    // A forgotten value must not swallow the next option, least of all as a file name.
    const given = value ? attached ?? (/^-(-|[a-z]$)/i.test(left[0] ?? "") ? undefined : left.shift()) : "";
    if (value && !given) throw new InputError(`${spelling} needs a value: ${spelling} ${value}`);
    options.set(name, given!);
  }

  for (let word; (word = left.shift()) !== undefined;) {
    if (word === "--") {
      words.push(...left.splice(0));
    } else if (word.startsWith("--")) {
      const [, name, attached] = /^--([^=]*?)\r?(?:=(.*))?$/s.exec(word)!;
      take(`--${name}`, NAMES.find((known) => known === name), attached);
    } else if (/^-[a-z]/i.test(word)) {
      // A long name with one dash. Only after -o can the rest be meant as a value.
      if (word[1] !== "o" && NAMES.includes(word.slice(1) as OptionName)) throw unknownOption(word, words[0]);
      const name = NAMES.find((known) => optionOf(known).short === word![1]);
      const rest = word.slice(2).replace(/^\r$/, "");
      const isSwitch = name && !optionOf(name).value;
      take(word.slice(0, 2), name, isSwitch ? undefined : rest.replace(/^=/, "") || undefined);
      if (isSwitch && rest) left.unshift(`-${rest}`);
    } else {
      words.push(word);
    }
  }

  if (words[0] === "help") options.set("help", words.shift()!);
  const [command, ...operands] = words;
  if (command === undefined) return { operands, options };
  if (!Object.hasOwn(COMMANDS, command)) throw unknownCommand(words);
  const stray = options.keys().find((name) => !COMMANDS[command].options.includes(name));
  if (stray) throw new InputError(`${command} does not take --${stray}: see circlesieve ${command} --help`);
  return { command, operands, options };
}
