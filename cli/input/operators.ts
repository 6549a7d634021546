/**
 * Decides whether white space parts two numbers, or lies inside an expression. Some operators that the grammar lacks
 * count too, so that `7 % 3` is refused as a whole and its pieces are not answered.
 */

const SIGN = "[-+−–‐‑]";
const BINARY = String.raw`(?:[*/^×·⋅∙∗÷%&|<>±]|\\(?:cdot|times|div))`;
const SPELLED = "(?:[xX]|mod)";

const OPEN_END = new RegExp(String.raw`(?:${SIGN}|${BINARY})\s*$`);
const SPELLED_END = new RegExp(String.raw`\s${SPELLED}$|\b(?:[fF]ib|FIB|[lL]ucas|LUCAS|[pP]hi|PHI)$`);
const OPERATOR_START = new RegExp(
  String.raw`^(?:${BINARY}|[!)}⁰¹²³⁴⁵⁶⁷⁸⁹]|(?:${SIGN}|${SPELLED})(?:\s|$)|# ?(?:${SIGN}|[\r\n]|$))`,
);
const FORM_START = new RegExp(String.raw`^(?:${SIGN}|#|[kn]\b)`, "i");
const ANY_OPERATOR = new RegExp(String.raw`${BINARY}|[!#)⁰¹²³⁴⁵⁶⁷⁸⁹]|.${SIGN}`);

/** This many characters at the end of a text, or at its start, settle these questions. */
export const OPERATOR_REACH = 8;

/** Whether the text ends in an operator that still wants its operand. */
export function endsOpen(text: string): boolean {
  return OPEN_END.test(text.slice(-OPERATOR_REACH));
}

/** Whether the text that comes `after` a space goes on with the expression `before` it. */
export function continues(before: string, after: string): boolean {
  if (endsOpen(before) || SPELLED_END.test(before.slice(-OPERATOR_REACH)) || OPERATOR_START.test(after)) return true;
  // No number is negative, so in 2^61 -1 the sign subtracts. Among plain numbers, -1 is more likely a bad one.
  return /^[-−–]/.test(after) && ANY_OPERATOR.test(before);
}

/** How many parentheses a character opens: 1, 0 or −1. */
export function nestingOf(character: string): number {
  return Number(character === "(" || character === "{") - Number(character === ")" || character === "}");
}

function isOpen(text: string): boolean {
  return [...text].reduce((depth, character) => Math.max(0, depth + nestingOf(character)), 0) > 0;
}

/** Joins the arguments that the shell cut out of one expression, as in `2^61 - 1`. */
export function joinExpressions(tokens: string[]): string[] {
  if (tokens.length < 2) return tokens;
  const joined: string[] = [];
  let depth = 0;
  for (const token of tokens) {
    const last = joined.at(-1);
    if (last !== undefined && (depth > 0 || continues(last, token))) joined[joined.length - 1] += ` ${token}`;
    else joined.push(token);
    for (const character of token) depth = Math.max(0, depth + nestingOf(character));
  }
  return joined;
}

/**
 * Whether an argument goes on with the `value` of the option before it. An operand starts with no sign and no variable,
 * so after an expression or a form those join too.
 */
export function continuesValue(value: string, token: string, isForm: boolean): boolean {
  if (isOpen(value) || continues(value, token)) return true;
  if (isForm) return FORM_START.test(token);
  return token.startsWith("+") && ANY_OPERATOR.test(value);
}
