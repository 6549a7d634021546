/** Both paths of the long products against bigints, at every size and at the edges of their bounds. */

import { deepEqual, equal, ok } from "node:assert/strict";
import { bitLength } from "../../core/foundation/arithmetic/integers.ts";
import { LongMachine, quickestPath } from "../../core/foundation/arithmetic/long/kernels.ts";
import { COLUMNS, MAX_LIMBS, MODULUS } from "../../core/foundation/arithmetic/long/layout.ts";
import { PairedChains } from "../../core/foundation/arithmetic/long/paired_chains.ts";
import { PairedRing } from "../../core/foundation/arithmetic/long/paired_ring.ts";
import { TransformChains } from "../../core/foundation/arithmetic/long/transform/chains.ts";
import { asSparse, shapeFor } from "../../core/foundation/arithmetic/long/transform/shapes.ts";
import { finishSteps } from "../../core/foundation/wasm/machine.ts";
import { property, Random } from "../support/random.ts";
import { powerMod } from "../support/reference.ts";

const MACHINES = [...new Set(["integer", quickestPath()])].map((path) => new LongMachine(path));

const ROUNDS = Number(Deno.env.get("ROUNDS") ?? 1);

const SIZES = [...Array.from({ length: 43 }, (_, i) => i + 3), 64, 65, 66, 67, ...ROUNDS < 1 ? [] : [401, MAX_LIMBS]];

const abs = (n) => n < 0n ? -n : n;

/** The greatest and the least moduli of this many limbs; one whose signed limbs are all extreme; and a random one. */
function moduliOf(limbs, random) {
  const [least, most] = [limbs === 3 ? 64 : 51 * (limbs - 1) - 8, Math.min(65536, 51 * limbs - 8)].map(BigInt);
  const extreme = BigInt.asUintN(Number(most), BigInt(`0b${`0${"1".repeat(50)}`.repeat(limbs)}`));
  const top = 1n << most - 1n;
  return [(1n << most) - 1n, (1n << least) + 1n, top | extreme, top | random.bits(Number(most)) | 1n];
}

/** Fills a register with limbs of up to `weight`·2^50, and a value of up to `weight`·4n. Returns the two values. */
function fill(ring, register, weight, limbAt) {
  const { f64 } = ring.machine;
  return [ring.n, ring.otherN].map((n, lane) => {
    const bound = BigInt(4 * weight) * n;
    for (let i = 0; i < ring.limbs; i++) {
      const most = Number(bound >> BigInt(51 * i) > 2n ** 53n ? 2n ** 53n : bound >> BigInt(51 * i)) - weight;
      f64[register / 8 + 2 * i + lane] = Math.trunc(limbAt(i) * Math.max(0, Math.min(weight * 2 ** 50, most)));
    }
    return ring.getRaw(register, lane);
  });
}

function assertProduct(ring, register, expected) {
  const { f64, u8 } = ring.machine;
  [ring.n, ring.otherN].forEach((n, lane) => {
    const value = ring.getRaw(register, lane);
    equal(((value << BigInt(51 * ring.limbs)) - expected[lane]) % n, 0n);
    ok(abs(value) < 4n * n);
  });
  ok(f64.subarray(register / 8, (register + ring.bytes) / 8).every((limb) => Math.abs(limb) <= 2 ** 50));
  ok(u8.subarray(COLUMNS, Math.min(MODULUS, COLUMNS + 3 * ring.bytes)).every((byte) => byte === 0));
}

for (const machine of MACHINES) {
  Deno.test(`${machine.path} products are exact and keep their bounds, with extreme limbs and moduli of every size`, () => {
    const random = new Random(51);
    const patterns = [() => 1, () => -1, (i) => i % 2 ? 1 : -1, () => random.int(-1e15, 1e15) / 1e15];
    for (const limbs of SIZES) {
      const moduli = moduliOf(limbs, random);
      for (const pair of [moduli.slice(0, 2), moduli.slice(2)]) {
        const mark = machine.mark(), ring = new PairedRing(machine, ...pair), [a, b, c] = ring.allocate(3);
        equal(ring.limbs, limbs);
        for (const [i, pattern] of patterns.entries()) {
          const [weight, other] = [[2, 2], [1, 4], [4, 1], [2, 2]][i];
          const xs = fill(ring, a, weight, pattern), ys = fill(ring, b, other, patterns[i === 1 ? 0 : i]);
          ring.kernels.multiply(c, a, b);
          assertProduct(ring, c, xs.map((x, lane) => x * ys[lane]));
          ring.kernels.multiply(b, a, b);
          assertProduct(ring, b, xs.map((x, lane) => x * ys[lane]));
          const zs = fill(ring, a, 2, pattern);
          ring.kernels.square(a, a);
          assertProduct(ring, a, zs.map((z) => z * z));
        }
        machine.release(mark);
      }
    }
  });

  Deno.test(`${machine.path} registers give back what they were given, and know their small values`, () => {
    const random = new Random(52);
    for (const limbs of SIZES) {
      const [most, least] = moduliOf(limbs, random), mark = machine.mark();
      const ring = new PairedRing(machine, most, least), [a] = ring.allocate(1);
      ring.set(a, -1n, 2n ** 60n);
      deepEqual([ring.get(a), ring.getSmall(a)], [[most - 1n, 2n ** 60n], [-1, NaN]]);
      ring.setSmall(a, 0, -(2 ** 46));
      deepEqual([ring.get(a), ring.getSmall(a)], [[0n, least - 2n ** 46n], [0, -(2 ** 46)]]);
      machine.release(mark);
    }
  });
}

/** V_k and V_(k+1) from the power of x modulo x² − Px + 1. */
function lucasByPowers(p, k, n) {
  let [a, b] = [1n, 0n];
  const times = (c, d) => [(a * c - b * d) % n, (a * d + b * c + p * b * d) % n];
  for (const bit of k.toString(2)) {
    [a, b] = times(a, b);
    if (bit === "1") [a, b] = times(0n, 1n);
  }
  return [[a, b], times(0n, 1n)].map(([a, b]) => ((2n * a + p * b) % n + n) % n);
}

property(
  "powers and Lucas sequences agree with bigints on both paths, in lanes and by transform, also near a power of 2",
  60,
  (random) => {
    const bits = random.int(66, 2500), power = 1n << BigInt(bits), near = random.sized(1, bits >> 1);
    const n = random.pick(power - near, power + near, power + random.bits(bits)) | 1n;
    const exponent = (random.sized(1, 300) + 1n << BigInt(random.pick(0, 0, 40))) + BigInt(random.int(0, 1));
    return { n, exponent, base: random.pick(2n, n - 1n, random.bits(bits - 1), 2n ** 46n - 1n) };
  },
  ({ n, exponent, base }) => {
    const transformed = (machine) => new TransformChains(machine, n, shapeFor(bitLength(n), asSparse(n), machine.path));
    const paired = MACHINES.map((machine) => new PairedChains(new PairedRing(machine, n)));
    for (const chains of [...paired, ...bitLength(n) > 1024 ? MACHINES.map(transformed) : []]) {
      equal(finishSteps(chains.power(base, exponent)), powerMod(base, exponent, n));
      deepEqual(finishSteps(chains.lucasPair(base, exponent)), lucasByPowers(base, exponent, n));
    }
  },
);

Deno.test("the probe finds that V8 fuses, unless it is told not to", { ignore: Deno.build.arch !== "x86_64" }, () => {
  const script = `import { quickestPath } from "${
    import.meta.resolve("../../core/foundation/arithmetic/long/kernels.ts")
  }";
    console.log(quickestPath())`;
  const { stdout } = new Deno.Command(Deno.execPath(), { args: ["eval", "--v8-flags=--no-enable-fma3", script] })
    .outputSync();
  equal(new TextDecoder().decode(stdout), "integer\n");
  if (Deno.build.os !== "linux") return;
  equal(quickestPath(), / fma /.test(Deno.readTextFileSync("/proc/cpuinfo")) ? "fused" : "integer");
});
