/**
 * No form keeps a search or a sieve from its signals. Work is counted in turns of the kernels' loops, and in what the
 * planner and the values take, and not by a clock.
 */

import { ok } from "node:assert/strict";
import { Form } from "../../core/engines/search/form.ts";
import { Registers } from "../../core/engines/search/registers.ts";
import { bitLength } from "../../core/foundation/arithmetic/integers.ts";
import { BoundedArithmetic } from "../../core/foundation/grammar/bounded.ts";
import { Slice } from "../../core/foundation/run/context.ts";
import { KernelModule } from "../../core/foundation/wasm/module.ts";
import { checkForms } from "../../core/surface/queries/form_texts.ts";
import { withCountedLoops } from "../support/counted_loops.ts";
import { drawForm } from "../support/forms.ts";
import { answer } from "../support/queries.ts";
import { property } from "../support/random.ts";
import { replaced, replacedGetter } from "../support/replaced.ts";

/** The most work between two chances to pause. A turn takes a nanosecond or two, so this is about a second. */
const MOST_TURNS = 6e8;
/** A look at a form's bounds or at a value counts as this many turns, and more for each of its bits. */
const LOOK_TURNS = 1000;
/** A job is watched for this much work. */
const WATCHED_TURNS = 2e7;

const meter = { sincePause: 0, all: 0, longest: 0 };

function spend(turns) {
  meter.sincePause += turns;
  meter.all += turns;
  if (meter.sincePause >= MOST_TURNS) throw new Error("The job goes on without a pause");
}

function metered(object, name, turnsOf) {
  const method = object[name];
  return replaced(object, name, function (...args) {
    const result = method.apply(this, args);
    spend(turnsOf(result, ...args));
    return result;
  });
}

// No module has been compiled yet, so every kernel of this file's tests counts its turns.
KernelModule.prototype.compile = function () {
  return this.compiled ??= new WebAssembly.Module(withCountedLoops(Uint8Array.fromHex(this.generated.HEX)));
};
const { instantiate } = KernelModule.prototype;
KernelModule.prototype.instantiate = function (...args) {
  const { turns, ...exports } = instantiate.apply(this, args);
  const counting = (kernel) => (...args) => {
    turns.value = MOST_TURNS;
    try {
      return kernel(...args);
    } finally {
      spend(MOST_TURNS - turns.value);
    }
  };
  return Object.fromEntries(
    Object.entries(exports).map(([name, value]) => [name, typeof value === "function" ? counting(value) : value]),
  );
};

/** Runs the start of a job, which may also end, find nothing, or be refused. */
async function watch({ texts, command, start, width, depth }) {
  Object.assign(meter, { sincePause: 0, all: 0 });
  const enough = new Error("enough");
  using stack = new DisposableStack();
  stack.use(metered(Form.prototype, "bounds", (_bounds, _least, most) => LOOK_TURNS + 4 * bitLength(most)));
  stack.use(metered(Registers.prototype, "ofWhole", () => LOOK_TURNS));
  stack.use(metered(Form.prototype, "tryAt", () => LOOK_TURNS));
  stack.use(metered(BoundedArithmetic.prototype, "apply", (value) => bitLength(value < 0n ? -value : value)));
  stack.use(replacedGetter(Slice.prototype, "isOver", () => {
    meter.longest = Math.max(meter.longest, meter.sincePause);
    meter.sincePause = 0;
    if (meter.all > WATCHED_TURNS) throw enough;
    return false;
  }));
  try {
    const spec = { command, forms: checkForms(texts), modulus: 1n, residue: 0n };
    const place = command === "form-nth"
      ? { n: 9n, from: start, direction: 1n }
      : { start, stop: start + width, depth };
    await answer({ ...spec, ...place }, { threads: 1, take() {} });
  } catch (error) {
    if (error !== enough && !(error instanceof RangeError)) throw error;
  }
}

/** A form that is extreme in one way: its degree, its constants, its denominator or its running products. */
function drawExtremeForm(random) {
  const [c, long] = [random.int(1, 9), random.sized(2, 24) + 1n];
  return random.pick(
    `n^${2 ** random.int(1, 26)}+1`,
    `n^${random.int(20, 70)}+n^${random.int(2, 19)}+${c}`,
    `n^${long}+n`,
    `720720*n^${long}-720720*${c}`,
    `((${c}n)^${random.int(2, 64)})^${long}+2`,
    `((((${c}n)^64)^64)^64)^${random.int(2, 64)}+2`,
    `n/10^${random.int(1, 30)}`,
    `(n+${c})/(n-${long})`,
    `n!+${c}`,
    `n#-1`,
    `n*${long}!+1`,
    `n*${long}#-1`,
    `${c}^(${c + 1}^${random.int(1, 30000)})*n+1`,
    `fib(n^${c})`,
    `${c * c}*4^n-1`,
    `n-10^${random.int(1, 9000)}`,
  );
}

property("a random form pauses after a bounded amount of work", 160, (random) => ({
  texts: Array.from(
    { length: random.pick(1, 1, 2) },
    () => random.int(0, 2) ? drawExtremeForm(random) : drawForm(random, random.pick(true, false))[0],
  ),
  command: random.pick("candidates", "candidates", "form-count", "form-nth"),
  start: random.pick(0n, random.sized(1, 24), random.sized(1, 24), random.sized(1, 70)),
  width: random.sized(1, 40),
  depth: 2n + random.sized(1, 40),
}), watch);

Deno.test("so do the forms that strike one root many times, multiply for long, or are seldom whole", async () => {
  const jobs = [
    ["n^65536+1", "candidates", 10n ** 6n, 10n ** 6n, 1000n],
    ["n!+1", "candidates", 10n ** 7n, 10n, 10n ** 8n],
    ["n/10^10", "form-count", 0n, 3n * 10n ** 10n],
  ];
  for (const [text, command, start, width, depth] of jobs) await watch({ texts: [text], command, start, width, depth });
  ok(meter.longest > 1e5, "the kernels' turns are counted");
});
