/**
 * The set of relations found so far. Each is an edge between its two large primes, with 1 for a missing one. The
 * relations of a cycle multiply to a square times primes of the base, so the matrix gets a column for each independent
 * cycle.
 */

import { type FactorBase, limbsOf } from "./factor_base.ts";
import { FIRST_ROOM, KeyIndex, withRoom } from "./key_index.ts";
import { MAX_RECORD, RECORD_LARGE, RECORD_Y, ROW_BYTES } from "./layout.ts";

/** A relation as files store it: Y² − kN is the product of the factors. In this form it fits any factor base. */
export interface Relation {
  y: bigint;
  factors: number[];
}

/** Marks the end of a family among records. No record starts with it, because none has that many rows. */
export const FAMILY_END = 0xffff;

/** Records are kept in chunks of 2 to this power of words. */
const LOG_CHUNK = 15;
const CHUNK = 2 ** LOG_CHUNK;
/** The memory that a relation takes beside its record, at the moment when the tables double. */
const TABLE_BYTES = 84;

/** The length of a relation's record. */
export function recordWords(rows: number, limbs: number): number {
  return RECORD_Y + limbs + (ROW_BYTES * rows + 3 >> 2);
}

interface Chunk {
  words: Uint32Array;
  bytes: Uint8Array;
}

function newChunk(): Chunk {
  const words = new Uint32Array(CHUNK);
  return { words, bytes: new Uint8Array(words.buffer) };
}

/** The number that 32-bit limbs hold, lowest first. */
export function longOf(limbs: Uint32Array): bigint {
  let value = 0n;
  for (let i = limbs.length - 1; i >= 0; i--) value = value << 32n | BigInt(limbs[i]);
  return value;
}

/** Relations are numbered in the order in which they arrive. */
export class Relations {
  /** The numbers of all relations; of full ones, with no large prime; and of independent cycles, those included. */
  count = 0;
  fulls = 0;
  cycles = 0;
  /** Numbers the large primes. 1 is vertex 0. */
  readonly vertices: KeyIndex;
  /** Where each relation's record starts, in words from the start of the first chunk. */
  #handles: Int32Array<ArrayBuffer>;
  #ends: Int32Array<ArrayBuffer>;
  /** A union–find forest: for each vertex, its parent plus one, or 0 for a root. */
  #parents: Int32Array<ArrayBuffer>;
  /** Hashes of the relations' Y, against duplicates. A rare collision loses a relation, which is harmless. */
  readonly #seen: KeyIndex;
  readonly #chunks: Chunk[];
  /** Where the next record starts. */
  #next = 0;
  readonly #limbs: number;
  /** For restoring stored relations: the row of each factor in the base, and room for one record. */
  #rowsByFactor?: Map<number, number>;
  #restored?: Chunk;

  /**
   * Once the relations take `room` bytes, only those that close a cycle are kept. The arrays of `spent` relations are
   * reused, because touching new memory would cost a short sieve a tenth of its time.
   */
  constructor(readonly base: FactorBase, private readonly room: number, spent?: Relations) {
    this.#limbs = limbsOf(base);
    this.vertices = spent ? spent.vertices.clear() : new KeyIndex();
    this.#seen = spent ? spent.#seen.clear() : new KeyIndex();
    this.#handles = spent ? spent.#handles : new Int32Array(FIRST_ROOM);
    this.#ends = spent ? spent.#ends : new Int32Array(2 * FIRST_ROOM);
    this.#parents = spent ? spent.#parents.fill(0) : new Int32Array(FIRST_ROOM);
    this.#chunks = spent ? spent.#chunks : [];
    this.vertices.numberOf(1);
  }

  /** The two vertices of each relation. */
  get ends(): Int32Array {
    return this.#ends.subarray(0, 2 * this.count);
  }

  /** Keeps the new and useful records from `at` on. Returns the index of the next FAMILY_END, or of their end. */
  addRecords(records: Uint32Array, at: number): number {
    for (; at < records.length && records[at] !== FAMILY_END; at += recordWords(records[at], this.#limbs)) {
      this.#add(records, at);
    }
    return at;
  }

  /** Keeps a stored relation that has been checked, unless more than two of its primes lie outside the base. */
  addRelation({ y, factors }: Relation): void {
    const { primes } = this.base;
    this.#rowsByFactor ??= new Map([...primes, 2, -1].map((factor, row) => [factor, row]));
    this.#restored ??= newChunk();
    const { words: record, bytes: all } = this.#restored;
    const bytes = all.subarray(4 * (RECORD_Y + this.#limbs));
    let rows = 0;
    let large = 0;
    record.fill(1, RECORD_LARGE, RECORD_Y);
    for (const factor of factors) {
      const row = this.#rowsByFactor.get(factor);
      if (row === undefined) {
        record[RECORD_LARGE + Math.min(1, large)] = factor;
        large++;
      } else {
        for (let i = 0; i < ROW_BYTES; i++) bytes[ROW_BYTES * rows + i] = row >> 8 * i;
        rows++;
      }
    }
    record[0] = rows;
    for (let i = 0; i < this.#limbs; i++, y >>= 32n) record[RECORD_Y + i] = Number(BigInt.asUintN(32, y));
    if (large <= 2 && y === 0n && 4 * recordWords(rows, this.#limbs) <= MAX_RECORD) this.#add(record, 0);
  }

  rowCountOf(number: number): number {
    const handle = this.#handles[number];
    return this.#chunks[handle >> LOG_CHUNK].words[handle % CHUNK];
  }

  /**
   * Writes a relation's row for each of its factors in the base into `rows`, from `out` on, and returns their end. The
   * rows of 2 and −1 follow those of the odd primes.
   */
  writeRows(number: number, rows: Uint32Array | number[], out: number): number {
    const handle = this.#handles[number];
    const { words, bytes } = this.#chunks[handle >> LOG_CHUNK];
    let at = 4 * (handle % CHUNK + RECORD_Y + this.#limbs);
    for (let left = words[handle % CHUNK]; left > 0; left--, at += ROW_BYTES) {
      rows[out++] = bytes[at] | bytes[at + 1] << 8 | bytes[at + 2] << 16;
    }
    return out;
  }

  recordOf(number: number): Uint32Array {
    const handle = this.#handles[number];
    const { words } = this.#chunks[handle >> LOG_CHUNK];
    const at = handle % CHUNK;
    return words.subarray(at, at + recordWords(words[at], this.#limbs));
  }

  /** The relations from number `first` on, in their stored form. */
  *from(first: number): Generator<Relation, void, void> {
    const { primes } = this.base;
    for (let number = first, { count } = this; number < count; number++) {
      const record = this.recordOf(number);
      const rows: number[] = [];
      this.writeRows(number, rows, 0);
      const factors = rows.map((row) => primes[row] ?? (row === primes.length ? 2 : -1));
      for (let at = RECORD_LARGE; at < RECORD_Y; at++) if (record[at] > 1) factors.push(record[at]);
      yield { y: longOf(record.subarray(RECORD_Y, RECORD_Y + this.#limbs)), factors };
    }
  }

  #rootOf(vertex: number): number {
    this.#parents = withRoom(this.#parents, vertex);
    const parents = this.#parents;
    while (parents[vertex] > 0) {
      const parent = parents[vertex];
      parents[vertex] = parents[parent - 1] || parent;
      vertex = parent - 1;
    }
    return vertex;
  }

  #closesCycle(p: number, q: number): boolean {
    const a = this.vertices.find(p);
    const b = this.vertices.find(q);
    return p === q || (a >= 0 && b >= 0 && this.#rootOf(a) === this.#rootOf(b));
  }

  #add(records: Uint32Array, at: number): void {
    const p = records[at + RECORD_LARGE];
    const q = records[at + RECORD_LARGE + 1];
    const isFull = 4 * this.#next + TABLE_BYTES * this.count > this.room;
    if (isFull && !this.#closesCycle(p, q)) return;
    const hash = records[at + RECORD_Y] >>> 1 ^ records[at + RECORD_Y + 1];
    if (this.#seen.numberOf(hash) < this.count) return;

    const pVertex = p === 1 ? 0 : this.vertices.numberOf(p);
    const qVertex = this.vertices.numberOf(q);
    this.#ends = withRoom(this.#ends, 2 * this.count + 1);
    this.#ends[2 * this.count] = pVertex;
    this.#ends[2 * this.count + 1] = qVertex;
    const a = this.#rootOf(pVertex);
    const b = this.#rootOf(qVertex);
    if (a === b) this.cycles++;
    else this.#parents[Math.max(a, b)] = Math.min(a, b) + 1;
    if (p === 1 && q === 1) this.fulls++;

    const length = recordWords(records[at], this.#limbs);
    const chunk = this.#next + length - 1 >> LOG_CHUNK;
    const handle = Math.max(this.#next, chunk * CHUNK);
    this.#chunks[chunk] ??= newChunk();
    const { words } = this.#chunks[chunk];
    for (let i = 0, first = handle % CHUNK; i < length; i++) words[first + i] = records[at + i];
    this.#handles = withRoom(this.#handles, this.count);
    this.#handles[this.count++] = handle;
    this.#next = handle + length;
  }
}
