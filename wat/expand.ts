/**
 * The additions that the kernels make to WebAssembly text:
 *
 * - `(@include "folder/file.wat")` stands for that file's text;
 * - `{8 * i + NAME}` stands for an integer made of named constants with `+ - * / % << ( )`, `min` and `max`;
 * - `(@let NAME {value} text)` stands for `text` with one more constant;
 * - `(@repeat i FROM TO text)` stands for `text` with `i` = FROM, …, TO − 1;
 * - `(@if {i < NAME} text)` stands for `text` if the integer is not 0. A comparison by `< > == !=` gives 0 or 1.
 */

export type Constants = Readonly<Record<string, number>>;

type Operator = (left: number, right: number) => number;

/** Loosest binding first. */
const OPERATORS: readonly Record<string, Operator>[] = [
  {
    "<": (a, b) => Number(a < b),
    ">": (a, b) => Number(a > b),
    "==": (a, b) => Number(a === b),
    "!=": (a, b) => Number(a !== b),
  },
  { "<<": (a, b) => a * 2 ** b },
  { "+": (a, b) => a + b, "-": (a, b) => a - b },
  { "*": (a, b) => a * b, "/": (a, b) => Math.floor(a / b), "%": (a, b) => a % b },
];

function evaluate(expression: string, constants: Constants): number {
  const tokens: string[] = expression.match(/\w+|<<|[=!]=|\S/g) ?? [];
  const fail = (cause: string): never => {
    throw new SyntaxError(`Cannot expand {${expression}}: ${cause}`);
  };
  function expect(token: string): void {
    if (tokens.shift() !== token) fail(`"${token}" is missing`);
  }

  function operand(): number {
    const token = tokens.shift() ?? fail("it ends early");
    if (token === "(") {
      const value = operation(0);
      return tokens.shift() === ")" ? value : fail("a parenthesis is not closed");
    }
    if (token === "min" || token === "max") {
      expect("(");
      const first = operation(0);
      expect(",");
      const second = operation(0);
      expect(")");
      return Math[token](first, second);
    }
    if (/^\d+$/.test(token)) return Number(token);
    return Object.hasOwn(constants, token) ? constants[token] : fail(`${token} is not a constant`);
  }
  function operation(level: number): number {
    if (level === OPERATORS.length) return operand();
    let value = operation(level + 1);
    while (Object.hasOwn(OPERATORS[level], tokens[0])) {
      value = OPERATORS[level][tokens.shift()!](value, operation(level + 1));
    }
    return value;
  }
  const value = operation(0);
  if (tokens.length > 0) fail(`${tokens[0]} is unexpected`);
  return Number.isSafeInteger(value) ? value : fail("it is not a safe integer");
}

function closingParenthesis(text: string, open: number): number {
  for (let at = open, depth = 0; at < text.length; at++) {
    if (text[at] === "(") depth++;
    if (text[at] !== ")") continue;
    depth--;
    if (depth === 0) return at;
  }
  throw new SyntaxError(`Cannot expand ${text.slice(open, open + 40)}: it is not closed`);
}

/** Returns plain WebAssembly text, without line comments. `read` gives an included file's text. */
export function expand(source: string, constants: Constants, read: (name: string) => string): string {
  const substitute = (text: string): string =>
    text.replace(/\{([^}]*)\}/g, (_, expression) => String(evaluate(expression, constants)));
  const text = source.replace(/;;.*/g, "");
  const open = text.indexOf("(@");
  if (open < 0) return substitute(text);

  const close = closingParenthesis(text, open);
  const directive = text.slice(open + 2, close);
  const include = /^include "([^"]+)"$/.exec(directive);
  const repeat = /^repeat (\w+) (\d+|\{[^}]*\}) (\d+|\{[^}]*\})(\s[^]*)$/.exec(directive);
  const condition = /^if (\{[^}]*\})(\s[^]*)$/.exec(directive);
  const definition = /^let (\w+) (\{[^}]*\})(\s[^]*)$/.exec(directive);
  let body = "";
  if (include) {
    body = expand(read(include[1]), constants, read);
  } else if (condition) {
    const [, test, inner] = condition;
    if (substitute(test) !== "0") body = expand(inner, constants, read);
  } else if (definition) {
    const [, name, value, inner] = definition;
    body = expand(inner, { ...constants, [name]: Number(substitute(value)) }, read);
  } else if (repeat) {
    const [, name, from, to, step] = repeat;
    for (let i = Number(substitute(from)); i < Number(substitute(to)); i++) {
      body += expand(step, { ...constants, [name]: i }, read);
    }
  } else {
    throw new SyntaxError(`Cannot expand (@${directive.slice(0, 40)}: expected include, let, repeat or if`);
  }
  return substitute(text.slice(0, open)) + body + expand(text.slice(close + 1), constants, read);
}
