/** The npm package as npm and its linters see it, from the tarball and from git. */

import { deepEqual, equal, match, ok } from "node:assert/strict";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import config from "../../deno.json" with { type: "json" };
import { statOf } from "../../core/foundation/store/files.ts";
import { readProjectFile, ROOT } from "../../tools/deno.ts";
import { shell, succeeds, temporaryFolder } from "../support/cli.ts";
import { CURRENT_NODE, installedProject } from "../support/project.ts";

const project = await installedProject(["publint@0.3.25", "@arethetypeswrong/cli@0.18.5", "npm@12.2.3", CURRENT_NODE]);
const installed = (name) => project.file(join("node_modules/circlesieve", name));

Deno.test("the tarball has no dependency and no script, and npx runs its command", async () => {
  const manifest = JSON.parse(Deno.readTextFileSync(installed("package.json")));
  deepEqual(Object.keys(manifest).filter((key) => /dependencies|scripts/i.test(key)), []);
  equal(manifest.version, config.version);
  match(Deno.readTextFileSync(installed("LICENSE")), /^MIT[^]*circlesieve authors/);
  equal(await project.within("npx", "--no circlesieve count 1e6"), "78498\n");
});

Deno.test("its README is the project's, and every link in its pages leads to a file that it has", () => {
  equal(Deno.readTextFileSync(installed("README.md")), readProjectFile("README.md"));
  const docs = Array.from(Deno.readDirSync(installed("docs")), ({ name }) => `docs/${name}`);
  const targets = ["README.md", ...docs.filter((name) => name.endsWith(".md"))].flatMap((page) =>
    Array.from(
      Deno.readTextFileSync(installed(page)).matchAll(/\]\((?!https:)([^)#]+)/g),
      ([, link]) => join(dirname(page), link),
    )
  );
  ok(targets.length > 20);
  deepEqual(targets.filter((target) => !statOf(installed(target))), []);
});

Deno.test("publint and attw find no fault", async () => {
  await project.within("npx", ["--no", "--", "publint", "--strict", project.tarball]);
  await project.within("npx", ["--no", "--", "attw", project.tarball, "--exclude-entrypoints", "worker"]);
  // The workers' script is there to be copied or bundled, and is an ES module alone.
  await project.within("npx", ["--no", "--", "attw", project.tarball, "--profile", "esm-only"]);
});

const NPMS = {
  "this machine's npm": ["npm"],
  "npm 12": [project.node(), project.file("node_modules/npm/bin/npm-cli.js")],
};

for (const [name, npm] of Object.entries(NPMS)) {
  Deno.test(`the README's install from git gives the same files, command and library, with ${name}`, async () => {
    using folder = temporaryFolder();
    const within = (command, args) => succeeds(args, { command: [command].flat(), cwd: folder.path });
    Deno.writeTextFileSync(folder.file("package.json"), "{}");
    const words = /`npm (install .*)git\+file/.exec(readProjectFile("README.md"))[1].trim().split(" ");
    await within(npm, [...words, `git+${pathToFileURL(ROOT).href.replace(/\/$/, "")}`]);
    const listing = async (root) =>
      (await shell("find . -type f | sort", { cwd: root.file("node_modules/circlesieve") })).out;
    equal(await listing(folder), await listing(project));
    equal(await within("npx", "--no circlesieve count 1e10 --tuplet 2 -t 2"), "27412679\n");
    equal(await within("node", ["-p", 'require("circlesieve").nextPrime(100)']), "101n\n");
  });
}
