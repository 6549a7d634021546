import assert from "node:assert/strict";
import plugin from "../tools/lint.ts";

const findings = (code, name = "core/example.ts") => Deno.lint.runPlugin(plugin, name, code).length;

Deno.test("the lint rule finds assignments that are used as values", () => {
  const packed = [
    "a = b = 0;",
    "f(a += 1);",
    "if ((a = next()) > 0) f();",
    "for (; a = next();) f();",
    "const b = cache ??= make();",
    "if (++a > 3) f();",
    "const add = () => a += 1;",
    "list[a = 1] = 0;",
  ];
  for (const code of packed) assert.equal(findings(code), 1, code);
});

Deno.test("the lint rule lets statements, the steps of loops, counted indexes and tests be", () => {
  const plain = ["a += 1;", "for (a = 0, b = 1; a < b; a++, b--) f();", "list[a++] = 0;", "onload = () => a = 1;"];
  for (const code of plain) assert.equal(findings(code), 0, code);
  assert.equal(findings("f(a += 1);", "tests/example_test.ts"), 0);
});
