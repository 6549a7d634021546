/** The simulated host must find scheduling faults. Each is planted in a copy of the source. */

import { match, ok } from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../tools/deno.ts";
import { run, temporaryFolder } from "../support/cli.ts";
import { longTest } from "../support/random.ts";

/** Each has its file, the right code and the wrong, the kinds of query to try, and what the failure must say. */
const FAULTS = {
  'a source\'s "none for now" is taken for its end': [
    "core/foundation/run/pool.ts",
    "if (next.done) break;",
    "if (next.value === undefined) break;",
    "high",
    /were not finished/,
  ],
  "a shared table is read before its last marks are made": [
    "core/engines/intervals/shared_block.ts",
    /size > 0\) yield undefined;[^]*?MARKED\)\);/,
    "size > 1) yield undefined;",
    "high",
    /deep-equal/,
  ],
  "output is read as it comes, and not in its order": [
    "core/foundation/run/pool.ts",
    "if (!unordered) return this.#slots[0];",
    "if (!unordered) return this.#slots.find(({ finished }) => finished) ?? this.#slots[0];",
    "low",
    /were skipped/,
  ],
  "a buffer goes back to its thread before it has been read": [
    "core/foundation/run/pool.ts",
    /(for \(const piece of parcel\).*)\n(.*restore.*)/,
    "$2\n$1",
    "range of",
    /deep-equal|detached/,
  ],
  "the reader is not woken when a unit ends": [
    "core/foundation/run/pool.ts",
    "slot.finished = true;\n    this.#wake?.();",
    "slot.finished = true;",
    "high",
    /Deadlock/,
  ],
};

for (const [fault, [path, right, wrong, filter, complaint]] of Object.entries(FAULTS)) {
  longTest(`the simulation finds that ${fault}, and names the seed`, async () => {
    using folder = temporaryFolder();
    for (const name of ["cli", "core", "tools", "tests/support", "tests/run"]) {
      cpSync(join(ROOT, name), folder.file(name), { recursive: true });
    }
    const source = Deno.readTextFileSync(folder.file(path));
    ok(source.replace(right, wrong) !== source, "the code that is to be broken is there");
    Deno.writeTextFileSync(folder.file(path), source.replace(right, wrong));
    const args = ["test", "-A", "--no-check", "--fail-fast", "--filter", filter, "tests/run/simulation_test.ts"];
    const simulate = (env) => run(args, { command: [Deno.execPath()], cwd: folder.path, env });
    const { code, out } = await simulate({ ROUNDS: "1", SEED: "2011" });
    // Under load, Deno has been seen to crash in place of exiting with 1.
    ok(code !== 0);
    match(out, complaint);
    const [, seed] = /SCHEDULE=(\d+) fails/.exec(out);
    match((await simulate({ SCHEDULE: seed })).out, new RegExp(`SCHEDULE=${seed} fails`));
  });
}
