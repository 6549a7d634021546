/** Cuts the text of a number into literals and operators, in whatever way they were typed, typeset or printed. */

/** Why a text is not a number. The message goes on from the text, as in `"1.5" is a fraction`. */
export class Refusal extends Error {}

export function refuse(cause: string): never {
  throw new Refusal(cause);
}

export interface Token {
  /** An operator in its plain spelling, or "literal", "variable", "unknown" or "end". */
  kind: string;
  text: string;
  /** The index of its first character in the whole text. */
  at: number;
}

/** The plain spelling of each operator, and the others that stand for it. */
const SPELLINGS: Record<string, string[]> = {
  "^": ["**"],
  "*": ["×", "·", "⋅", "∙", "∗", "\\cdot", "\\times"],
  "/": ["÷", "\\div"],
  "-": ["−", "–", "‐", "‑"],
  "(": ["{"],
  ")": ["}"],
  "+": [],
  "!": [],
  "#": [],
  "<<": [],
  ",": [],
  "fib": [],
  "lucas": [],
  "phi": [],
};

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/** Besides white space: the invisible marks of direction and line breaking that come along when text is copied. */
const SKIPPED = /[\s\u200b\u200e\u200f\u202a-\u202e\u2060]*/y;
const SUFFIX = "(?:n|U?LL?)?";
const LITERALS = [
  // Bytes in hexadecimal, as OpenSSL prints them. They may be wrapped after any colon.
  String.raw`[\da-fA-F]{2}(?::\s*[\da-fA-F]{2})+(?!\w)`,
  String.raw`0[xX][\da-fA-F_'’]+${SUFFIX}`,
  String.raw`0[bBoO][\d_'’]+${SUFFIX}`,
  String.raw`[\d.](?:[\d._'’]|[, \u00a0\u2009\u202f](?=\d))*(?:(?:[eE]|\*\^)[-+−]?\d+)?${SUFFIX}`,
];
/** It is compiled on first use, since most runs read only plain numbers. */
let tokenPattern: RegExp | undefined;

/** What to write in place of some texts that are refused. */
const HINTS: [RegExp, string][] = [
  [/^M_?(\d{1,6})$/, "2^$1-1"],
  [/^F_?[({]?(\d{1,2})[)}]?$/i, "2^2^$1+1 for a Fermat number, or fib($1) for a Fibonacci number"],
  [/^(?:F|fibonacci)_?[({[]?(\d{1,6})[)}\]]?$/i, "fib($1) for a Fibonacci number"],
  [/^L_?[({]?(\d{1,6})[)}]?$/i, "lucas($1) for a Lucas number"],
  [/^R_?[({]?(\d{1,5})[)}]?$/i, "(10^$1-1)/9 for a repunit"],
  [/^([\d.]{1,9}) ?[kK]$/, "$1e3"],
  [/^([\d.]{1,9}) ?(?:M|million)$/, "$1e6"],
  [/^([\d.]{1,9}) ?(?:G|B|billion)$/, "$1e9"],
  [/^([\d.]{1,9}) ?(?:T|trillion)$/, "$1e12"],
  [/^([\d.]{1,20}) ?[xX] ?([\d^]{1,20})$/, "$1*$2"],
  [/^([\d)(^*+-]{0,20}[\d)])(\([\d)(^*+-]{1,20})$/, "$1*$2"],
];

/** Refuses the `whole` text for a token that cannot stand where it does. */
export function refuseToken(whole: string, { kind, text, at }: Token): never {
  if (kind === "end") refuse(whole.trim() === "" ? "is not a number" : "is not a number, as it ends too soon");
  const shown = text.length > 12 ? text[0] : text;
  const code = /^[^ -~]$/u.test(shown)
    ? ` (U+${shown.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0")})`
    : "";
  const hint = HINTS.find(([pattern]) => pattern.test(whole.trim()));
  const advice = hint ? ` (write ${whole.trim().replace(...hint)})` : "";
  return refuse(`is not a number, because of ${JSON.stringify(shown)}${code} at character ${at + 1}${advice}`);
}

/**
 * The tokens, and one of the kind "end". Superscripts become a power sign and a literal. In a form, k and n are
 * variables, also right after a literal.
 */
export function tokensOf(whole: string, isForm: boolean = false): Token[] {
  tokenPattern ??= new RegExp(
    String.raw`(${
      LITERALS.join("|")
    })|⁻?[${SUPERSCRIPTS}]+|\*\*|<<|[fF][iI][bB]|[lL][uU][cC][aA][sS]|[pP][hH][iI]|\\[a-z]+|[^]`,
    "uy",
  );
  const tokens: Token[] = [];
  // Within the brackets of phi, a comma parts the arguments and not the thousands. This counts the open brackets there.
  let depthInPhi = 0;
  for (let at = 0;; at = tokenPattern.lastIndex) {
    SKIPPED.lastIndex = at;
    SKIPPED.test(whole);
    at = SKIPPED.lastIndex;
    tokenPattern.lastIndex = at;
    const [text, literal] = tokenPattern.exec(whole) ?? [];
    if (text === undefined) return [...tokens, { kind: "end", text: "", at }];
    if (literal) {
      const digits = isForm ? text.replace(/n$/, "") : text;
      const [own] = depthInPhi > 0 ? digits.split(",") : [digits];
      tokens.push({ kind: "literal", text: own, at });
      tokenPattern.lastIndex = at + own.length;
    } else if (SUPERSCRIPTS.includes(text.at(-1)!)) {
      const digits = Array.from(text.replace("⁻", ""), (digit) => SUPERSCRIPTS.indexOf(digit)).join("");
      tokens.push({ kind: "^", text, at });
      if (text[0] === "⁻") tokens.push({ kind: "-", text, at });
      tokens.push({ kind: "literal", text: digits, at });
    } else {
      const lower = text.toLowerCase();
      const kind = Object.keys(SPELLINGS).find((plain) => plain === lower || SPELLINGS[plain].includes(text));
      if (depthInPhi > 0 || tokens.at(-1)?.kind === "phi") depthInPhi += Number(kind === "(") - Number(kind === ")");
      tokens.push({ kind: kind ?? (isForm && /^[kn]$/.test(lower) ? "variable" : "unknown"), text, at });
    }
  }
}
