/**
 * `deno task wasm [--check | --names] [FOLDER...]`: assembles and optimises each wat/FOLDER/module.wat into the
 * committed core/FOLDER/wasm.generated.ts. `--check` only compares, and `--names` keeps the functions' names, for a
 * profile.
 */

// deno-lint-ignore no-import-prefix -- an import map would make every run of the product resolve Binaryen
import binaryen from "npm:binaryen@132.0.0";
import { RELAXED_SWIZZLE, withPlainSwizzles } from "../core/foundation/wasm/module.ts";
import { type Constants, expand } from "./expand.ts";

const SIEVE = ["foundation/wasm/layout.ts", "foundation/sieve/layout.ts", "foundation/sieve/tuning.ts"];
const COUNTING = [
  "foundation/wasm/layout.ts",
  "foundation/sieve/layout.ts",
  "engines/counting/layout.ts",
  "engines/counting/tuning.ts",
];
const GOLDBACH = ["foundation/sieve/layout.ts", "engines/goldbach/layout.ts", "engines/goldbach/tuning.ts"];

/** Each module, and the files in core/ whose numbers are its named constants. */
const MODULES: Record<string, string[]> = {
  "foundation/arithmetic": ["foundation/arithmetic/layout.ts"],
  "foundation/arithmetic/long/fused": ["foundation/arithmetic/long/layout.ts"],
  "foundation/arithmetic/long/integer": ["foundation/arithmetic/long/layout.ts"],
  "foundation/arithmetic/long/chains": ["foundation/arithmetic/long/layout.ts"],
  "foundation/arithmetic/long/transform": ["foundation/arithmetic/long/transform/layout.ts"],
  "foundation/arithmetic/long/transform/fused": ["foundation/arithmetic/long/transform/layout.ts"],
  "foundation/sieve": SIEVE,
  "foundation/sieve/shared": SIEVE,
  "engines/counting": COUNTING,
  "engines/counting/shared": COUNTING,
  "engines/factoring": [
    "foundation/wasm/layout.ts",
    "foundation/arithmetic/layout.ts",
    "foundation/sieve/layout.ts",
    "foundation/sieve/tuning.ts",
    "engines/factoring/layout.ts",
    "engines/factoring/tuning.ts",
  ],
  "engines/factoring/curves": ["foundation/arithmetic/long/layout.ts", "engines/factoring/curves/layout.ts"],
  "engines/factoring/quadratic": [
    "foundation/wasm/layout.ts",
    "foundation/arithmetic/layout.ts",
    "engines/factoring/quadratic/layout.ts",
  ],
  "engines/search": ["foundation/wasm/layout.ts", "engines/search/layout.ts"],
  "engines/search/wide": ["foundation/wasm/layout.ts", "engines/search/layout.ts"],
  "engines/search/fused": ["engines/search/layout.ts"],
  "engines/jobs/tally": ["foundation/wasm/layout.ts"],
  "engines/goldbach": GOLDBACH,
  "engines/goldbach/shared": GOLDBACH,
  "engines/mertens": [],
  "engines/jobs": SIEVE,
};

const LONG_PRODUCTS = /^foundation\/arithmetic\/long\/(fused|transform)/;

/**
 * The passes for the long products. The usual ones gather each sum into one expression, which puts all of a column's
 * high halves before its low ones, and V8 then spills them.
 */
// deno-fmt-ignore
const ORDER_KEEPING_PASSES = [
  "inlining", "remove-unused-names", "merge-blocks", "precompute", "ssa-nomerge", "coalesce-locals", "vacuum",
  "reorder-locals", "remove-unused-module-elements",
];

const { Features } = binaryen;
const PLAIN_FEATURES = Features.SIMD128 | Features.BulkMemory | Features.BulkMemoryOpt | Features.SignExt |
  Features.NontrappingFPToInt | Features.Multivalue;

/** A module in a folder named shared has a second memory. It is used only where the host has that. */
function featuresOf(name: string): number {
  return PLAIN_FEATURES | (name.endsWith("/shared") ? Features.MultiMemory | Features.Atomics : 0);
}

function read(name: string): string {
  return Deno.readTextFileSync(new URL(name, import.meta.url));
}

async function constantsOf(name: string): Promise<Constants> {
  const files = await Promise.all(
    MODULES[name].map((file) => import(new URL(`../core/${file}`, import.meta.url).href)),
  );
  return Object.fromEntries(files.flatMap(Object.entries).filter(([, value]) => typeof value === "number"));
}

/** Where the relaxed swizzles lie in the binary. Once they are replaced, it must need no relaxed SIMD. */
function findSwizzles(name: string, bytes: Uint8Array<ArrayBuffer>, text: string): number[] {
  // A module in a folder named fused is used only where the host has relaxed SIMD.
  if (name.endsWith("/fused")) return [];
  const swizzles = [...bytes.keys()].filter((at) => RELAXED_SWIZZLE.every((byte, i) => bytes[at + i] === byte));
  const plain = binaryen.readBinary(withPlainSwizzles(bytes, swizzles));
  plain.setFeatures(featuresOf(name));
  if (swizzles.length === text.split("relaxed_").length - 1 && plain.validate()) return swizzles;
  throw new Error(`The module ${name} has a relaxed instruction that is no swizzle, or data that looks like one`);
}

async function generate(name: string): Promise<string> {
  const text = expand(read(`${name}/module.wat`), await constantsOf(name), read);
  const module = binaryen.parseText(text.replace(/\(func (?=\(export "(\w+)")/g, "(func $$export.$1 "));
  module.setFeatures(featuresOf(name) | Features.RelaxedSIMD);
  if (!module.validate()) throw new Error(`The module ${name} does not validate`);
  // Small helpers must vanish into the loops. Whole loops must stay apart, each with its own registers.
  const inlined = /^engines\/(factoring|search|mertens)/.test(name) ? 110 : 60;
  binaryen.setFlexibleInlineMaxSize(inlined);
  binaryen.setOneCallerInlineMaxSize(inlined);
  if (LONG_PRODUCTS.test(name)) module.runPasses(ORDER_KEEPING_PASSES);
  else module.optimize();
  const bytes = new Uint8Array(module.emitBinary());
  return `// Generated from wat/${name}/module.wat by \`deno task wasm\`. Do not edit.
// deno-fmt-ignore-file
export const SWIZZLES: number[] = [${findSwizzles(name, bytes, module.emitText()).join(", ")}];
export const HEX: string = "${bytes.toHex()}";
`;
}

binaryen.setOptimizeLevel(3);
binaryen.setShrinkLevel(0);
binaryen.setDebugInfo(Deno.args.includes("--names"));

const named = Deno.args.filter((word) => word in MODULES);
for (const name of named.length > 0 ? named : Object.keys(MODULES)) {
  const path = `core/${name}/wasm.generated.ts`;
  const target = new URL(`../${path}`, import.meta.url);
  const text = await generate(name);
  if (!Deno.args.includes("--check")) {
    Deno.writeTextFileSync(target, text);
  } else if (Deno.readTextFileSync(target) !== text) {
    console.error(`${path} is not what wat/${name}/ builds: run \`deno task wasm\``);
    Deno.exitCode = 1;
  }
}
