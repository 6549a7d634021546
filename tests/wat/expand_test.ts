import { equal, throws } from "node:assert/strict";
import { expand } from "../../wat/expand.ts";

const FILES = { "step.wat": "[{i * SIZE}] ;; a comment with {braces} and (" };
const expanded = (text) => expand(text, { SIZE: 8 }, (name) => FILES[name]).replace(/\s+/g, " ").trim();

Deno.test("the expander evaluates constants with the usual precedence", () => {
  equal(expanded("{1 + 2 * SIZE} {(1 + 2) * SIZE} {1 << 2 + 1} {17 / SIZE} {17 % SIZE} {9 - 3 - 2}"), "17 24 8 2 1 4");
});

Deno.test("the expander repeats, nests and includes, with the counter in scope", () => {
  equal(expanded('a (@repeat i 1 3 (@include "step.wat")) z'), "a [8] [16] z");
  equal(expanded("(@repeat i 0 3 (@repeat j {i + 1} 3 (f {i} {j})))"), "(f 0 1) (f 0 2) (f 1 2)");
  equal(expanded("(@repeat i 0 0 never)"), "");
});

Deno.test("the expander keeps a text only if its condition holds, and names a value", () => {
  const text = "(@repeat i 0 3 (@if {i} on) (@if {i < 1} <) (@if {i == 1} =) (@if {i != 1} !) (@if {i > 1 << 0} >) /)";
  equal(expanded(text), "< ! / on = / on ! > /");
  equal(expanded("(@if {0} {NOPE})"), "");
  equal(expanded("(@let HALF {SIZE / 2} {HALF + 1})"), "5");
});

Deno.test("the expander refuses what it does not know", () => {
  for (const text of ["{NOPE}", "{1 +}", "{(1}", "{1 2}", "{1 << 60}", "{toString}", "(@if x)", "(@repeat i 0 2 x"]) {
    throws(() => expanded(text), SyntaxError, text);
  }
});
