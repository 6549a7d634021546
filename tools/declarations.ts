/** The library's type declarations, as one file that holds what core/mod.ts exports and nothing else. */

import { join } from "node:path";
// deno-lint-ignore no-import-prefix -- an import map would make every run of the product resolve TypeScript
import ts from "npm:typescript@5.9.3";
import { ROOT } from "./deno.ts";

function read(path: string): string {
  return Deno.readTextFileSync(join(ROOT, "core", path));
}

function nameOf(statement: ts.Statement): string | undefined {
  const declaration = ts.isVariableStatement(statement) ? statement.declarationList.declarations[0] : statement;
  return (declaration as { name?: ts.Identifier }).name?.text;
}

/**
 * Each exported declaration is copied alone. That is enough, since `deno doc --lint` allows public types to name only
 * public types.
 */
export function declarations(): string {
  return Array.from(read("mod.ts").matchAll(/^export (?:type )?\{([^}]*)\} from "(.*)";/gm), ([, list, path]) => {
    const { outputText } = ts.transpileDeclaration(read(path), { fileName: path });
    const { statements } = ts.createSourceFile(path, outputText, ts.ScriptTarget.Latest);
    return list.match(/\w+/g)!.map((name) => {
      const statement = statements.find((one) => nameOf(one) === name);
      if (!statement) throw new Error(`${path} does not declare ${name}`);
      return outputText.slice(statement.pos, statement.end).trim() + "\n";
    }).join("");
  }).join("");
}
