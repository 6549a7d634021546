/** Rewrites a Wasm module so that it counts the turns of its loops, which measures its work without a clock. */

const [GLOBAL_SECTION, EXPORT_SECTION, CODE_SECTION] = [6, 7, 10];
const [LOOP, END] = [0x03, 0x0b];

function unsigned(n) {
  return n < 128 ? [n] : [n % 128 + 128, ...unsigned(Math.floor(n / 128))];
}

const sized = (bytes) => [...unsigned(bytes.length), ...bytes];
const within = (op, least, most) => op >= least && op <= most;

class Reader {
  at = 0;

  constructor(readonly bytes: Uint8Array) {}

  number() {
    const byte = this.bytes[this.at++];
    return byte < 128 ? byte : byte - 128 + 128 * this.number();
  }

  numbers(count) {
    while (count-- > 0) this.number();
  }

  take(length = this.bytes.length - this.at) {
    this.at += length;
    return this.bytes.subarray(this.at - length, this.at);
  }

  /** Passes one instruction, and returns its first byte. */
  instruction() {
    const [op] = this.take(1);
    if (op === 0x0e) this.numbers(this.number() + 1);
    else if (op === 0x11 || op === 0x1c || within(op, 0x28, 0x3e)) this.numbers(2);
    else if (op === 0x43 || op === 0x44) this.take(op === 0x43 ? 4 : 8);
    else if (op === 0xfc) this.numbers({ 10: 2, 11: 1 }[this.number()] ?? 0);
    else if (op === 0xfd) this.#vectorOperands(this.number());
    else if (within(op, 2, 4) || within(op, 0x0c, 0x10) && op !== 0x0f) this.number();
    else if (within(op, 0x20, 0x26) || within(op, 0x3f, 0x42) || op === 0xd0 || op === 0xd2) this.number();
    return op;
  }

  #vectorOperands(op) {
    if (op <= 11 || within(op, 84, 93)) this.numbers(2);
    if (op === 12 || op === 13) this.take(16);
    if (within(op, 21, 34) || within(op, 84, 91)) this.take(1);
  }
}

function withTicks(body, tick) {
  const reader = new Reader(body), bytes = [];
  reader.numbers(2 * reader.number());
  for (let copied = 0; reader.at < body.length; copied = reader.at) {
    const op = reader.instruction();
    bytes.push(...body.subarray(copied, reader.at), ...op === LOOP ? tick : []);
  }
  return bytes;
}

/** The module with one more export: the i32 `turns`, which each turn of a loop lowers by 1. It traps at 0. */
export function withCountedLoops(binary) {
  const reader = new Reader(binary), header = reader.take(8), sections = new Map();
  while (reader.at < binary.length) {
    const [id] = reader.take(1);
    sections.set(id, reader.take(reader.number()));
    if (id === 3) sections.set(4, undefined).set(GLOBAL_SECTION, Uint8Array.of(0));
  }
  /** Adds an entry to a section, and returns its index. */
  function append(id, entry) {
    const section = new Reader(sections.get(id)), count = section.number();
    sections.set(id, [...unsigned(count + 1), ...section.take(), ...entry]);
    return unsigned(count);
  }
  const turns = append(GLOBAL_SECTION, [0x7f, 1, 0x41, 0, END]);
  append(EXPORT_SECTION, [...sized(new TextEncoder().encode("turns")), 3, ...turns]);
  // turns -= 1; if (turns == 0) unreachable
  const tick = [0x23, ...turns, 0x41, 1, 0x6b, 0x24, ...turns, 0x23, ...turns, 0x45, 0x04, 0x40, 0x00, END];
  const code = new Reader(sections.get(CODE_SECTION));
  const bodies = Array.from({ length: code.number() }, () => sized(withTicks(code.take(code.number()), tick)));
  sections.set(CODE_SECTION, [...unsigned(bodies.length), ...bodies.flat()]);
  return Uint8Array.from([...header, ...[...sections].flatMap(([id, bytes]) => bytes ? [id, ...sized(bytes)] : [])]);
}
