/** The library as one file of JavaScript for each module, from which a bundler keeps only what a program uses. */

// deno-lint-ignore no-import-prefix -- an import map would make every run of the product resolve TypeScript
import ts from "npm:typescript@5.9.3";
import { BUNDLED_WORKER, withBundledWorker } from "./bundle.ts";
import { modulesUnder, readProjectFile, WORKER } from "./deno.ts";

const COMPILER_OPTIONS = {
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.ES2022,
  rewriteRelativeImportExtensions: true,
  verbatimModuleSyntax: true,
  removeComments: true,
};

/** The last statement of core/mod.ts is for Deno's module graph. A bundler would take it for a part of the program. */
const WORKER_FOR_DENO = /^void \(\(\) => import\(.*$/m;

/** Each file by its path in the package. */
export function moduleFiles(): Record<string, string> {
  const files = modulesUnder("core").map((path) => {
    // The worker is one bundle already, which every bundler can take as it is.
    const source = path === WORKER ? `import "../../${BUNDLED_WORKER}";` : readProjectFile(path);
    const { outputText } = ts.transpileModule(source.replace(WORKER_FOR_DENO, ""), {
      compilerOptions: COMPILER_OPTIONS,
    });
    return [path.replace(/^core(.*)ts$/, "modules$1js"), withBundledWorker(outputText)];
  });
  return Object.fromEntries(files);
}
