/** The scripts that the offline executable holds. */

import { basename, dirname, join } from "node:path";
import { bundle, BUNDLED_WORKER } from "./bundle.ts";
import { MAIN, ROOT, WORKER } from "./deno.ts";
import type { Entry } from "./tar.ts";

export type File = Omit<Entry, "mode">;

/** The files of the scripts, and their entry points. */
export interface Programs {
  files: File[];
  /** The entry points, each for the command lines that match its shell pattern. The first that matches is run. */
  entries: { pattern: string; path: string }[];
}

/** Modules that are loaded only by the commands that factor or prove, for forms, or for completions. */
const FACTORING = [
  ...[
    "factor",
    "divisors",
    "totient",
    "moebius",
    "sigma",
    "isprime",
    "random",
    "mertens",
    "candidates",
    "prove",
    "check",
    "merge",
    "completions",
  ]
    .map((command) => `cli/commands/${command}.ts`),
  "core/engines/mertens/work.ts",
  ...["mertens", "sieved_mertens", "moebius_tally"].map((method) => `core/surface/queries/methods/${method}.ts`),
  "cli/commands/common/form_queries.ts",
  ...["form_searches", "sieved_candidates"].map((method) => `core/surface/queries/methods/${method}.ts`),
  ...["search_work", "proven_work", "candidates/work"].map((work) => `core/engines/search/${work}.ts`),
  "core/surface/queries/methods/proof_steps.ts",
  ...["factoring", "primality_test", "random_draws"].map((method) => `core/surface/queries/methods/${method}.ts`),
  "core/surface/queries/methods/certifying.ts",
  "core/engines/proving/proofs.ts",
  "core/engines/proving/ecpp/ecpp.ts",
  "core/engines/proving/verdicts.ts",
  "core/engines/random/sieved_draws.ts",
  "core/engines/factoring/curves/attempts.ts",
  "core/engines/factoring/quadratic/polynomial_sieve.ts",
];

/** Modules that a count loads only with the options that the next pattern names, or never. */
const BEYOND_COUNTING = [
  ...["list", "table", "nth", "next", "prev", "gaps", "goldbach", "sum", "common/tallies", "common/estimates"].map((
    command,
  ) => `cli/commands/${command}.ts`),
  ...["tally", "histogram"].map((job) => `core/engines/jobs/tally/${job}.ts`),
  ...["list", "table", "gaps", "goldbach"].map((job) => `core/engines/jobs/${job}.ts`),
  ...["checkpoint", "spill_buffer"].map((module) => `core/foundation/store/${module}.ts`),
  "core/engines/factoring/range/range_sieve.ts",
  "core/engines/factoring/functions/value_sieve.ts",
  ...["sieved_gaps", "goldbach_verdict", "tallies", "walk", "count_and_walk"].map((method) =>
    `core/surface/queries/methods/${method}.ts`
  ),
  "core/engines/goldbach/work.ts",
  "core/engines/intervals/pipeline.ts",
  ...["codecs", "shards", "verify"].map((module) => `core/surface/queries/${module}.ts`),
];

const GENERAL = { folder: "general", omitted: [] };
const SIEVING = { folder: "sieving", omitted: FACTORING };

/**
 * Each bundle leaves out the dynamic imports that its command lines cannot reach. The patterns are matched against the
 * arguments, with a space before and after each.
 */
const BUNDLES = [
  { ...GENERAL, pattern: '*--prove* | *" --form "* | *" --form="* | " nth "*--checkpoint*' },
  {
    ...SIEVING,
    pattern:
      '" count "*--checkpoint* | " count "*--shard* | " count "*--verify* | " count "*--mod* | " count "*--step* | " count "*--estimate*',
  },
  { folder: "counting", omitted: [...FACTORING, ...BEYOND_COUNTING], pattern: '" count "*' },
  { ...SIEVING, pattern: '" list "* | " table "* | " nth "* | " gaps "* | " goldbach "* | " sum "*' },
  { ...GENERAL, pattern: "*" },
];

/** Whether the bundle that a script belongs to is compiled whole as it loads, as those that leave modules out are. */
export function isEager(script: string): boolean {
  return BUNDLES.some(({ folder, omitted }) => omitted.length > 0 && basename(dirname(script)) === folder);
}

/**
 * One character beyond ASCII doubles the size of a script in V8. The bundler leaves them only in regular expressions
 * and their raw source, where an escape means the same.
 */
function toAscii(script: string): string {
  return script.replace(/[^\t-~]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** A string literal that holds a Wasm module, which starts with the bytes of "\0asm". */
const WASM_LITERAL = /"(AGFzbQ[\w+/=]{1000,})"/g;

/**
 * Bundles, or undefined if there is no bundler. Two things make them start sooner:
 *
 * - Deno hashes and copies a script's whole text at each start. So the Wasm moves to files of its own, each of which is
 *   read only if it is used.
 * - Deno caches only the bytecode that V8 compiles on loading, and V8 can be told to compile all or next to nothing.
 *   All is quicker if most of it runs. So the commands that sieve get smaller bundles, which are run that way.
 */
export async function bundledPrograms(): Promise<Programs | undefined> {
  const texts = new Map<string, string>();
  const kernels = new Map<string, string>();
  for (const { folder, omitted } of BUNDLES) {
    if (texts.has(`${folder}/main.js`)) continue;
    for (const [entry, name] of [[MAIN, "main.js"], [WORKER, BUNDLED_WORKER]]) {
      const script = await bundle(entry, [
        "--minify",
        ...omitted.flatMap((path) => ["--external", `./${path}`]),
      ]);
      if (!script) return undefined;
      const missing = /\b(?:from|import)"([^"]*\.ts)"/.exec(script);
      if (missing) throw new Error(`the bundle ${folder} leaves out ${missing[1]}, which it always imports`);
      // An import that is left must fail, and not look for the source where it was built.
      const closed = script.replace(
        /\bimport\("[^"]*\.ts"\)/g,
        'Promise.reject(Error("Internal fault: module not bundled"))',
      );
      const withoutWasm = closed.replace(WASM_LITERAL, (_, base64: string) => {
        if (!kernels.has(base64)) kernels.set(base64, `kernels-${kernels.size}`);
        return `Deno.readTextFileSync(import.meta.dirname+"/../${kernels.get(base64)}")`;
      });
      texts.set(`${folder}/${name}`, toAscii(withoutWasm));
    }
  }
  for (const [base64, path] of kernels) texts.set(path, base64);
  const files = [...texts].map(([path, text]) => ({ path, bytes: new TextEncoder().encode(text) }));
  const entries = BUNDLES.map(({ folder, pattern }) => ({ pattern, path: `${folder}/main.js` }));
  return { files, entries };
}

function modulesUnder(folder: string): string[] {
  return [...Deno.readDirSync(join(ROOT, folder))].flatMap(({ name, isDirectory }) =>
    isDirectory ? modulesUnder(`${folder}/${name}`) : name.endsWith(".ts") ? [`${folder}/${name}`] : []
  );
}

/** The source as it is. */
export function unbundledPrograms(): Programs {
  const paths = [MAIN, ...["cli", "core"].flatMap(modulesUnder).sort()];
  const files = paths.map((path) => ({ path, bytes: Deno.readFileSync(join(ROOT, path)) }));
  return { files, entries: [{ pattern: "*", path: MAIN }] };
}
