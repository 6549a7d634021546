import { deepEqual, equal, throws } from "node:assert/strict";
import { Printer } from "../../core/engines/jobs/printer.ts";
import { openBlock } from "../../core/foundation/sieve/block.ts";
import { gather } from "../../core/foundation/sieve/gather.ts";
import { GkProcedures } from "../../core/foundation/sieve/gk_procedures.ts";
import { SieveMachine } from "../../core/foundation/sieve/kernels.ts";
import { SEGMENT } from "../../core/foundation/sieve/layout.ts";
import { Masks } from "../../core/foundation/sieve/masks.ts";
import { allocatePairs, PairWriter } from "../../core/foundation/sieve/pairs.ts";
import { ALL_PRIMES } from "../../core/foundation/sieve/selection.ts";
import { streamBase } from "../../core/foundation/sieve/streamed_primes.ts";
import { Stripes } from "../../core/foundation/sieve/stripes.ts";
import { asLines, finish } from "../support/jobs.ts";
import { property } from "../support/random.ts";
import { bitAt, primesBetween, primesUpTo } from "../support/reference.ts";

const PRIMES = primesUpTo(200000);
const between = (low, high) => PRIMES.filter((p) => p > low && p <= high);

function randomPlane(random) {
  const wheel = random.pick(2, 30, 2310, 510510, 200560490130);
  const selection = {
    modulus: random.pick(1n, 1n, 4n, 2n ** 64n - 59n),
    pattern: random.pick([0], [0, 2, 6], [0, 1e9]),
  };
  return {
    block: { selection, wheel, origin: random.sized(0, 127), columns: 2 ** 20 },
    residue: random.int(0, wheel - 1),
  };
}

function memberAt({ origin, selection, wheel }, residue, column, d) {
  return origin + selection.modulus * (BigInt(wheel) * BigInt(column) + BigInt(residue)) + BigInt(d);
}

/** The bits from `column` on that the primes sieve out. */
function plainSegment(block, residue, primes, column, bits) {
  const segment = new Uint8Array(bits / 8);
  for (const p of primes) {
    const step = Number(block.selection.modulus * BigInt(block.wheel) % BigInt(p));
    for (const d of block.selection.pattern) {
      let j = 0;
      for (let rest = Number(memberAt(block, residue, column, d) % BigInt(p)); rest > 0; rest = (rest + step) % p) j++;
      for (; j < bits; j += p) segment[j >> 3] |= 1 << j % 8;
    }
  }
  return segment;
}

property("offsets satisfy Lemma 1 in any plane", 60, randomPlane, ({ block, residue }) => {
  const machine = new SieveMachine(), primes = [...between(31, 500), 65537, 2 ** 29 - 3, 2 ** 30 - 35];
  const pairs = finish(new PairWriter(machine, block, primes.length).write(machine.store(primes)));
  machine.kernels.placePairs(pairs.begin, pairs.end, pairs.apart, residue);
  let at = pairs.begin;
  for (const p of primes) {
    for (const d of block.selection.pattern) {
      const q = machine.u32[(at + pairs.apart) / 4];
      deepEqual([machine.u32[at / 4], q < p, memberAt(block, residue, q, d) % BigInt(p)], [p, true, 0n]);
      at += 4;
    }
  }
  equal(at, pairs.end);
});

property(
  "masks mark exactly the multiples of their primes, however far along a plane",
  40,
  (random) => ({ ...randomPlane(random), column: 8 * Number(random.sized(0, 40)), bytes: random.int(1, 3000) }),
  ({ block, residue, column, bytes }) => {
    const machine = new SieveMachine(), primes = between(31, 300), masks = new Masks(machine, block, primes);
    masks.startPlane(residue);
    masks.apply(column, bytes);
    deepEqual(machine.u8.slice(SEGMENT, SEGMENT + bytes), plainSegment(block, residue, primes, column, 8 * bytes));
    machine.release(machine.mark());
  },
);

property(
  "stripes mark exactly the multiples of their primes, and carry their overhang from segment to segment",
  8,
  (random) => ({ ...randomPlane(random), bytes: random.int(40000, 100000) }),
  ({ block, residue, bytes }) => {
    const machine = new SieveMachine(), primes = between(100, 20000).filter((_, index) => index % 41 === 0);
    const writer = new PairWriter(machine, block, primes.length);
    const stripes = finish(Stripes.prepare(machine, writer, machine.store(primes)));
    machine.kernels.placePairs(writer.pairs.begin, writer.pairs.end, writer.pairs.apart, residue);
    stripes.startPlane();
    for (let t = 0; t < 3; t++) {
      machine.u8.fill(0, SEGMENT, SEGMENT + bytes);
      stripes.sieve(bytes, t > 0, false);
      stripes.keepOverhang(bytes);
      deepEqual(
        machine.u8.slice(SEGMENT, SEGMENT + bytes),
        plainSegment(block, residue, primes, 8 * bytes * t, 8 * bytes),
      );
    }
  },
);

property("each g_k makes its k or k + 1 hits and leaves the next offset", 40, (random) => {
  const length = 8 * random.int(2, 500), k = random.pick(0, 1, 2, 3, 4, 5, 15, 300);
  const stride = () =>
    Math.max(1, k ? Math.floor(length / (k + random.int(0, 99) / 100)) : length + random.int(1, 3 * length));
  const strides = Array.from({ length: random.int(1, 40) }, stride).sort((a, b) => a - b);
  return { length, pairs: strides.map((p) => [p, random.int(0, p - 1)]) };
}, ({ length, pairs }) => {
  const machine = new SieveMachine(),
    stored = allocatePairs(machine, pairs.length),
    offsets = (stored.begin + stored.apart) / 4;
  machine.u32.set(pairs.map(([p]) => p), stored.begin / 4);
  machine.u32.set(pairs.map(([, q]) => q), offsets);
  new GkProcedures(machine, 0, stored).sieve(length);
  const expected = new Uint8Array(length / 8 + 64);
  pairs.forEach(([p, q], index) => {
    for (; q < length; q += p) expected[q >> 3] |= 1 << q % 8;
    equal(machine.u32[offsets + index], q - length);
  });
  deepEqual(machine.u8.slice(SEGMENT, SEGMENT + expected.length), expected);
});

/** A table of clear planes between set padding. */
function blankTable(machine, block) {
  const padding = 256, pitch = 64 * Math.ceil(block.columns / 512) + padding;
  const address = machine.allocateFilled(padding + pitch * block.residues.length, 0xff) + padding;
  block.residues.forEach((_, plane) =>
    machine.u8.fill(0, address + plane * pitch, address + (plane + 1) * pitch - padding)
  );
  return { block, address, pitch, padding };
}

property(
  "streamed primes, runners and loners alike, mark exactly their multiples",
  30,
  (random) => ({
    start: 2n ** 40n + random.sized(0, 59),
    length: random.int(1, 40000),
    wheelPrime: random.pick(2, 3, 5, 7, 11),
    selection: random.pick(ALL_PRIMES, { ...ALL_PRIMES, pattern: [0, 2, 600] }, {
      modulus: 2n,
      residue: 1n,
      pattern: [0],
    }),
    above: random.pick(5000, 2 ** 32 - 10000, 2 ** 38),
  }),
  ({ start, length, wheelPrime, selection, above }) => {
    const opened = openBlock({ selection, memory: Infinity, wheelPrime }, start, start + BigInt(length));
    const block = { ...opened, plan: { ...opened.plan, resident: above, depth: above + 60000 } };
    const machine = new SieveMachine(), mark = machine.mark(), table = blankTable(machine, block), hit = new Set();
    finish(streamBase(machine, table, 1));
    for (const p of primesBetween(BigInt(above + 1), BigInt(above + 60000))) {
      for (let n = (start + p - 1n) / p * p; n < start + BigInt(length + 6000); n += p) hit.add(n);
    }
    block.residues.forEach((residue, plane) => {
      for (let j = 0; block.wheel * j + residue < block.candidates; j++) {
        const expected = selection.pattern.some((d) => hit.has(memberAt(block, residue, j, d)));
        equal(bitAt(machine.u8.subarray(table.address + plane * table.pitch), j), Number(expected));
      }
    });
    machine.release(mark);
  },
);

property("gathering reads any number of planes in ascending order", 20, (random) => {
  const planes = random.pick(1, 8, 15, 16, 17, 48, 64, 65, 135), columns = 512 * random.int(1, 2);
  return { planes, columns, bits: Array.from({ length: planes * columns / 32 }, () => Number(random.bits(32))) };
}, ({ planes, columns, bits }) => {
  const machine = new SieveMachine(), residues = Array.from({ length: planes }, (_, plane) => 3 * plane + 1);
  const table = blankTable(machine, { wheel: 1000, columns, residues }), expected = [], found = [];
  bits.forEach((word, i) =>
    machine.u32[(table.address + i % planes * table.pitch) / 4 + Math.floor(i / planes)] = word
  );
  for (let column = 0; column < columns; column++) {
    residues.forEach((residue, plane) => {
      if (!bitAt(machine.u8, 8 * (table.address + plane * table.pitch) + column)) {
        expected.push(7 + 1000 * column + residue);
      }
    });
  }
  for (const { begin, end } of gather(machine, table, 7)) found.push(...machine.f64.subarray(begin / 8, end / 8));
  deepEqual(found, expected);
});

property("the printer writes any number, across powers of ten", 200, (random) => ({
  origin: random.pick(random.sized(0, 127), 10n ** BigInt(random.int(3, 38)) - 500n, 0n),
  offsets: Array.from({ length: 60 }, () => 1 + Number(random.sized(0, random.pick(10, 27, 50)))),
  perLine: random.pick(1, 2, 5),
}), ({ origin, offsets, perLine }) => {
  const machine = new SieveMachine(), printer = new Printer(machine, "text", perLine), begin = machine.allocate(480);
  machine.f64.set(offsets, begin / 8);
  const [piece] = [...printer.print(origin, { begin, end: begin + 480 }), ...printer.flush()];
  const numbers = offsets.map((offset) => origin + BigInt(offset));
  const lines = Array.from({ length: 60 / perLine }, (_, line) => numbers.slice(perLine * line, perLine * (line + 1)));
  equal(new TextDecoder().decode(piece), asLines(lines));
});

Deno.test("counting stops at the exact bit", () => {
  const machine = new SieveMachine(), at = machine.allocateFilled(64, 0b01101101);
  for (let bits = 0; bits <= 300; bits++) {
    equal(
      machine.kernels.countClear(at, bits),
      Array.from({ length: bits }).filter((_, j) => !bitAt(machine.u8, 8 * at + j)).length,
    );
  }
});

Deno.test("an overrun of a region is noticed when it is released", () => {
  const machine = new SieveMachine(), mark = machine.mark();
  machine.u8[machine.allocate(100) + 100]++;
  throws(() => machine.release(mark), /overrun/);
});

property("an odd stride sets its own bits, and none past the end", 200, (random) => ({
  bits: random.int(0, 3000),
  bit: random.pick(random.int(0, 20), random.int(0, 4000)),
  stride: 2 * random.pick(random.int(0, 10), random.int(0, 300)) + 1,
}), ({ bits, bit, stride }) => {
  const machine = new SieveMachine(), expected = new Uint8Array(1024), table = machine.allocateFilled(1024, 0);
  for (let j = bit; j < bits; j += stride) expected[j >> 3] |= 1 << j % 8;
  machine.kernels.setEveryOdd(table, bits, bit, stride);
  deepEqual(machine.u8.slice(table, table + 1024), expected);
});
