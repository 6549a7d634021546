/** The shape of the source. */

import { deepEqual, ok } from "node:assert/strict";
import { dirname, join, relative } from "node:path";
import { ROOT, WORKER } from "../tools/deno.ts";
import { filesUnder } from "./support/source.ts";

/** A layer imports only those after it. */
const LAYERS = [
  "page/view/",
  "page/engine/",
  "page/messages.ts",
  "main.ts",
  "cli/main.ts",
  "cli/commands/",
  "cli/output/",
  "cli/input/",
  "cli/process/",
  "core/mod.ts",
  WORKER,
  "core/worker.ts",
  "core/surface/api/",
  "core/surface/queries/",
  "core/engines/random/",
  "core/engines/search/",
  "core/engines/proving/",
  "core/engines/goldbach/",
  "core/engines/mertens/",
  "core/engines/factoring/",
  "core/engines/counting/",
  "core/engines/intervals/",
  "core/engines/jobs/",
  "core/foundation/grammar/",
  "core/foundation/sieve/",
  "core/foundation/store/",
  "core/foundation/run/",
  "core/foundation/arithmetic/",
  "core/foundation/wasm/",
  "core/host/",
  "core/errors.ts",
];

/** Each TypeScript file and its code, without comments. */
function sourcesOf(paths) {
  return paths.filter((path) => path.endsWith(".ts") && !path.includes(".generated."))
    .map((path) => [path, Deno.readTextFileSync(join(ROOT, path)).replace(/\/\*\*[^]*?\*\/|^\s*\/\/.*/gm, "")]);
}

/** Every import as [from, to]. Those of types, and dynamic ones, count too. */
function importsOf(sources) {
  return sources.flatMap(([path, code]) =>
    Array.from(code.matchAll(/(?:\bfrom |\bimport\(|^import )"([^"]+)"/gm), ([, name]) => [
      path,
      name.startsWith(".") ? relative(ROOT, join(ROOT, dirname(path), name)).replaceAll("\\", "/") : name,
    ])
  );
}

/** One chain of imports that leads back to its start, or undefined. */
function findCircle(imports) {
  const targets = Map.groupBy(imports, ([from]) => from);
  const cleared = new Set();
  function visit(path, chain) {
    if (chain.includes(path)) return [...chain.slice(chain.indexOf(path)), path];
    if (cleared.has(path)) return undefined;
    for (const [, to] of targets.get(path) ?? []) {
      const circle = visit(to, [...chain, path]);
      if (circle) return circle;
    }
    cleared.add(path);
  }
  return [...targets.keys()].map((path) => visit(path, [])).find(Boolean);
}

/** The product. */
const SOURCES = sourcesOf(["main.ts", ...["page", "cli", "core"].flatMap(filesUnder)]);

const rankOf = (path) => LAYERS.findIndex((layer) => path.startsWith(layer));

function matching(pattern) {
  return SOURCES.filter(([, code]) => pattern.test(code)).map(([path]) => path).sort();
}

Deno.test("imports point one way, and stay inside the product", () => {
  const imports = importsOf(SOURCES);
  ok(imports.length > 200);
  deepEqual(SOURCES.filter(([path]) => rankOf(path) < 0), []);
  const allowed = ([from, to]) => rankOf(to) >= rankOf(from) || (from.startsWith("cli/") && to === "node:fs");
  deepEqual(imports.filter((edge) => !allowed(edge)), []);
  deepEqual(matching(/\bimport\((?!")/), []);
});

Deno.test("no files import each other in a circle", () => {
  deepEqual(findCircle([["a", "b"], ["b", "c"], ["b", "d"], ["d", "b"]]), ["b", "d", "b"]);
  const others = sourcesOf(["bench", "tools", "wat", "tests"].flatMap(filesUnder));
  deepEqual(findCircle(importsOf([...SOURCES, ...others])), undefined);
});

Deno.test("a kernel includes only those of its own layer and below", () => {
  const includes = filesUnder("wat").filter((path) => path.endsWith(".wat")).flatMap((path) =>
    Array.from(
      Deno.readTextFileSync(join(ROOT, path)).matchAll(/@include "(.*?)"/g),
      ([, name]) => [path.slice(4), name],
    )
  );
  ok(includes.length > 20);
  deepEqual(
    includes.filter(([from, to]) => rankOf(`core/${from}`) < 0 || rankOf(`core/${to}`) < rankOf(`core/${from}`)),
    [],
  );
});

Deno.test("in the library and in the command, only the host layers know where they run", () => {
  const hosted = matching(/\b(Deno|Bun|process|navigator|globalThis)\.\w|\bnew Worker\b|\bsetImmediate\b/);
  deepEqual(hosted.filter((path) => !/^(core\/host|cli\/process|page)\//.test(path)), []);
  deepEqual(matching(/SharedArrayBuffer/), [
    "core/foundation/run/shared_memory.ts",
    "core/host/sleep.ts",
    "core/host/web.ts",
  ]);
});

Deno.test("the product uses no network, subprocess or foreign code", () => {
  // deno-fmt-ignore
  const harmless = new Set([
    "FsFile", "PermissionDescriptor", "SeekMode", "Signal", "addSignalListener", "args", "build", "chmodSync",
    "chownSync", "exit", "kill", "linkSync", "makeTempFileSync", "mkdirSync", "open", "openSync", "permissions", "pid",
    "readLinkSync", "readTextFileSync", "realPathSync", "removeSignalListener", "removeSync", "renameSync", "statSync",
    "stderr", "stdin", "stdout", "systemMemoryInfo", "truncateSync", "version",
  ]);
  const all = (pattern) => SOURCES.flatMap(([, code]) => Array.from(code.matchAll(pattern), ([, found]) => found));
  deepEqual(all(/\bDeno\.(\w+)/g).filter((name) => !harmless.has(name)), []);
  deepEqual(all(/\bDeno\.kill\(([^,]*)/g), ["Deno.pid"]);
  deepEqual(all(/\bprocess\.kill\(([^,]*)/g), ["process.pid", "process.pid"]);
  deepEqual(
    new Set(all(/\bprocess\??\.(\w+)/g)),
    new Set("argv exit getBuiltinModule kill off on pid platform removeAllListeners stdin versions".split(" ")),
  );
  deepEqual(
    new Set(all(/(?:getBuiltinModule\(|import\((?="node))([^)]*)/g)),
    new Set(['"node:fs"', '"node:os"', '"node:tty"', '"node:worker_threads"']),
  );
  // Nor can it reach them by another name.
  deepEqual(
    matching(/\b(fetch|WebSocket\w*|WebTransport|EventSource|XMLHttpRequest|eval(?!:)|Function|require)\b/),
    [],
  );
  deepEqual(matching(/(?<!["\w])Deno\b(?!\.| \$\{LEAST)|globalThis\[/), []);
});
