import { InputError } from "../../core/errors.ts";
import { quote } from "../arguments.ts";
import { COMMANDS, GLOBAL_OPTIONS, type OptionName, optionOf, OPTIONS, type Runner } from "../definitions.ts";

const NAMES = Object.keys(OPTIONS) as OptionName[];

function spellings(name: OptionName): string[] {
  const { short } = optionOf(name);
  return short ? [`-${short}`, `--${name}`] : [`--${name}`];
}

/** In single quotes, as all three shells read it. */
function literal(text: string): string {
  return `'${text.replaceAll("'", `'"'"'`)}'`;
}

function bash(): string {
  const files = `compopt -o filenames 2>/dev/null; local IFS=$'\\n'; COMPREPLY=($(compgen -f -- "$word"))`;
  const words = (list: string[]): string => `COMPREPLY=($(compgen -W ${literal(list.join(" "))} -- "$word"))`;
  const values = NAMES.filter((name) => optionOf(name).value).map((name) => {
    const { value, choices } = optionOf(name);
    return `    ${spellings(name).join("|")}) ${choices ? words(choices) : value === "FILE" ? files : ":"}; return ;;`;
  });
  const commands = Object.entries(COMMANDS).map(([name, { options, completes }]) => {
    const operand = completes === "files" ? files : completes ? words(completes) : ":";
    return `    ${name}) if [[ $word == -* ]]; then ${words(options.flatMap(spellings))}; else ${operand}; fi ;;`;
  });
  return `_circlesieve() {
  local word=\${COMP_WORDS[COMP_CWORD]}
  COMPREPLY=()
  if ((COMP_CWORD == 1)); then ${words([...Object.keys(COMMANDS), ...GLOBAL_OPTIONS.flatMap(spellings)])}; return; fi
  case \${COMP_WORDS[COMP_CWORD-1]} in
${values.join("\n")}
  esac
  case \${COMP_WORDS[1]} in
${commands.join("\n")}
  esac
}
complete -F _circlesieve circlesieve
`;
}

function zsh(): string {
  const action = (completes?: "files" | string[]): string =>
    completes === "files" ? "_files" : completes ? `(${completes.join(" ")})` : " ";
  const specs = (names: OptionName[]): string =>
    names.flatMap((name) => {
      const { value, choices, help } = optionOf(name);
      const argument = value ? `:${value}:${action(value === "FILE" ? "files" : choices)}` : "";
      return spellings(name).map((spelling) => literal(`${spelling}[${help.replace(/[[\]:]/g, "\\$&")}]${argument}`));
    }).join(" \\\n      ");
  const entries = Object.entries(COMMANDS);
  const cases = entries.map(([name, { options, completes }]) =>
    `    ${name}) _arguments -s \\\n      ${specs(options)} \\\n      ${literal(`*:argument:${action(completes)}`)} ;;`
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

function fish(): string {
  const option = (name: OptionName): string => {
    const { short, value, choices, help } = optionOf(name);
    const argument = value === "FILE" ? " -rF" : choices ? ` -xa ${literal(choices.join(" "))}` : value ? " -x" : "";
    return `-l ${name}${short ? ` -s ${short}` : ""}${argument} -d ${literal(help)}`;
  };
  const lines = Object.entries(COMMANDS).flatMap(([name, { summary, options, completes }]) => {
    const within = `-n '__fish_seen_subcommand_from ${name}'`;
    const operands = completes === "files" ? ["-F"] : completes ? [`-a ${literal(completes.join(" "))}`] : [];
    const rules = [...options.map(option), ...operands].map((rule) => `${within} ${rule}`);
    return [`-n __fish_use_subcommand -a ${name} -d ${literal(summary)}`, ...rules];
  });
  const globals = GLOBAL_OPTIONS.map((name) => `-n __fish_use_subcommand ${option(name)}`);
  return ["-f", ...globals, ...lines].map((line) => `complete -c circlesieve ${line}\n`).join("");
}

const SCRIPTS = new Map(Object.entries({ bash, zsh, fish }));

export const completions: Runner = async (session) => {
  const [shell] = session.inputs.operands(1, 1);
  const script = SCRIPTS.get(shell);
  if (!script) throw new InputError(`shell ${quote(shell)} is unknown: give one of ${[...SCRIPTS.keys()].join(", ")}`);
  await session.finish(await session.open(), script());
};
