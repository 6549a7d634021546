/** A project outside the checkout, in which npm has installed the package as a user would. */

import { join } from "node:path";
import { ROOT } from "../../tools/deno.ts";
import { succeeds, temporaryFolder } from "./cli.ts";

/** The newest Node and Bun that are tested. Their install scripts, which would only link them, are not run. */
export const CURRENT_NODE = `node-${Deno.build.os}-${process.arch}@26.10.0`;
export const BUNDLERS = ["vite@8.4.4", "esbuild@0.28.2", "webpack@5.114.1", "webpack-cli@7.3.3"];
export const BUN = "bun@1.5.0";

/** Installs a fresh tarball, and the npm packages among the `tools`. The project goes with the process. */
export async function installedProject(tools) {
  const folder = temporaryFolder();
  addEventListener("unload", () => folder[Symbol.dispose]());
  const within = (command, args, options) => succeeds(args, { command: [command], cwd: folder.path, ...options });
  const write = (name, text) => Deno.writeTextFileSync(folder.file(name), text);
  await succeeds(["task", "pack", "--output", folder.path], { command: [Deno.execPath()], cwd: ROOT });
  const tarball = folder.file(folder.names()[0]);
  write("package.json", '{ "type": "module" }');
  await within("npm", ["install", "--ignore-scripts", tarball, ...tools]);

  /** The program that a package ships for this platform. */
  function shipped(parent, pattern, name) {
    const found = [...Deno.readDirSync(folder.file(parent))].find((entry) => pattern.test(entry.name));
    return folder.file(join(parent, found.name, "bin", name));
  }

  return {
    ...folder,
    tarball,
    within,
    write,
    node: () => shipped("node_modules", /^node-(linux|darwin)/, "node"),
    bun: () => shipped("node_modules/@oven", /^bun-(linux|darwin)-[^-]*$/, "bun"),
  };
}
