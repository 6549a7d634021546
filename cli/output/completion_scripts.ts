/** Writes the scripts with which bash, zsh and fish complete the command line. */

import {
  type CommandTable,
  GLOBAL_OPTIONS,
  type OptionName,
  optionOf,
  OPTIONS,
  type Syntax,
} from "../input/options.ts";

const NAMES = Object.keys(OPTIONS) as OptionName[];

function spellings(name: OptionName): string[] {
  const { short } = optionOf(name);
  return short ? [`-${short}`, `--${name}`] : [`--${name}`];
}

/** The text in single quotes, escaped in the way that all three shells read. */
function literal(text: string): string {
  return `'${text.replaceAll("'", `'"'"'`)}'`;
}

function bash(table: CommandTable): string {
  const files = `compopt -o filenames 2>/dev/null; local IFS=$'\\n'; COMPREPLY=($(compgen -f -- "$word"))`;
  const offer = (list: string[]): string => `COMPREPLY=($(compgen -W ${literal(list.join(" "))} -- "$word"))`;
  function valueCase(command: string, name: OptionName): string {
    const { value, choices } = optionOf(name, table[command]);
    const patterns = spellings(name).map((spelling) => `${command}:${spelling}`).join("|");
    return `    ${patterns}) ${choices ? offer(choices) : value === "FILE" ? files : ":"}; return ;;`;
  }
  const values = [
    ...Object.entries(table).flatMap(([command, { variants = {} }]) =>
      NAMES.filter((name) => name in variants).map((name) => valueCase(command, name))
    ),
    ...NAMES.filter((name) => optionOf(name).value).map((name) => valueCase("*", name)),
  ];
  const commands = Object.entries(table).map(([name, { options, completes }]) => {
    const operand = completes === "files" ? files : completes ? offer(completes) : ":";
    return `    ${name}) if [[ $word == -* ]]; then ${offer(options.flatMap(spellings))}; else ${operand}; fi ;;`;
  });
  return `_circlesieve() {
  local word=\${COMP_WORDS[COMP_CWORD]}
  COMPREPLY=()
  if ((COMP_CWORD == 1)); then ${offer([...Object.keys(table), ...GLOBAL_OPTIONS.flatMap(spellings)])}; return; fi
  case \${COMP_WORDS[1]}:\${COMP_WORDS[COMP_CWORD-1]} in
${values.join("\n")}
  esac
  case \${COMP_WORDS[1]} in
${commands.join("\n")}
  esac
}
complete -F _circlesieve circlesieve
`;
}

function zsh(table: CommandTable): string {
  const action = (completes?: "files" | string[]): string =>
    completes === "files" ? "_files" : completes ? `(${completes.join(" ")})` : " ";
  const specs = (syntax: Syntax): string =>
    syntax.options.flatMap((name) => {
      const { value, choices, help } = optionOf(name, syntax);
      const argument = value ? `:${value}:${action(value === "FILE" ? "files" : choices)}` : "";
      return spellings(name).map((spelling) => literal(`${spelling}[${help.replace(/[[\]:]/g, "\\$&")}]${argument}`));
    }).join(" \\\n      ");
  const entries = Object.entries(table);
  const cases = entries.map(([name, syntax]) =>
    `    ${name}) _arguments -s \\\n      ${specs(syntax)} \\\n      ${
      literal(`*:argument:${action(syntax.completes)}`)
    } ;;`
  );
  return `#compdef circlesieve
_circlesieve() {
  if ((CURRENT == 2)); then
    local -a names=(
      ${entries.map(([name, { summary }]) => literal(`${name}:${summary}`)).join("\n      ")}
    )
    _describe command names
    return
  fi
  shift words
  ((CURRENT--))
  case $words[1] in
${cases.join("\n")}
  esac
}
if [[ $funcstack[1] == _circlesieve ]]; then _circlesieve "$@"; else compdef _circlesieve circlesieve; fi
`;
}

function fish(table: CommandTable): string {
  const option = (name: OptionName, syntax?: Syntax): string => {
    const { short, value, choices, help } = optionOf(name, syntax);
    const argument = value === "FILE" ? " -rF" : choices ? ` -xa ${literal(choices.join(" "))}` : value ? " -x" : "";
    return `-l ${name}${short ? ` -s ${short}` : ""}${argument} -d ${literal(help)}`;
  };
  const lines = Object.entries(table).flatMap(([name, { summary, options, completes }]) => {
    const within = `-n '__fish_seen_subcommand_from ${name}'`;
    const operands = completes === "files" ? ["-F"] : completes ? [`-a ${literal(completes.join(" "))}`] : [];
    const rules = [...options.map((known) => option(known, table[name])), ...operands].map((rule) =>
      `${within} ${rule}`
    );
    return [`-n __fish_use_subcommand -a ${name} -d ${literal(summary)}`, ...rules];
  });
  const globals = GLOBAL_OPTIONS.map((name) => `-n __fish_use_subcommand ${option(name)}`);
  return ["-f", ...globals, ...lines].map((line) => `complete -c circlesieve ${line}\n`).join("");
}

/** By the shell's name. */
export const SCRIPTS: Map<string, (table: CommandTable) => string> = new Map(Object.entries({ bash, zsh, fish }));
