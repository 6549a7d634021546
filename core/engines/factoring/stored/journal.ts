/**
 * The checkpoint of factoring. It is a journal: a document as its header, and then one line of JSON for each step of
 * progress. Lines are appended, so a crash can tear the last line alone. Once the number is factored, the file is
 * replaced by one that has just the primes.
 */

import { InputError } from "../../../errors.ts";
import { writeWhole } from "../../../foundation/store/atomic_file.ts";
import { type CheckpointFile, readCheckpoint, writeCheckpoint } from "../../../foundation/store/checkpoint.ts";
import { canonical } from "../../../foundation/store/document.ts";
import { attempt, chunksOf, writeAll } from "../../../foundation/store/files.ts";
import { saving, savingAtEnd } from "../../../foundation/store/saver.ts";
import { disk, type OpenFile } from "../../../host/disk.ts";
import type { FactorContext, Journal } from "../context.ts";
import type { Factorer } from "../factorer.ts";
import type { Cofactor, Factorization } from "../factorization.ts";
import type { QuadraticSieve } from "../quadratic/quadratic_sieve.ts";
import { parseRecord, recordsOf, textOfRelation } from "./relation_list.ts";
import { checksumOfEffort, FactoringRestorer, parseNatural, RECORDS_AT_ONCE } from "./restorer.ts";

/** Lines are written at once, so they outlive the process. They are forced onto the disk this often. */
const SYNC_MS = 3000;
/** The work on a cofactor is noted this often; or, with the long record of a primality test, this often. */
const EFFORT_MS = 500;
const TEST_MS = 10_000;
const LINE_FEED = 10;
const SPACE = 32;

/** The number that a journal is of, and the means to restore its work. */
interface Subject {
  factorer: Factorer;
  factorization: Factorization;
  file: CheckpointFile;
}

class JournalFile implements Journal {
  #syncDue = performance.now() + SYNC_MS;
  #effortDue = 0;
  /** The cofactor whose latest work has not been written yet. */
  #unwritten?: Cofactor;
  /** The quadratic sieve that the last lines belong to, and how many of its relations and families the file has. */
  #kept?: { siqs: QuadraticSieve; count: number; family: number };

  constructor(
    private readonly path: string,
    private readonly file: OpenFile,
    siqs: QuadraticSieve | undefined,
    private readonly onGain?: () => void,
  ) {
    if (siqs) this.#keep(siqs);
  }

  /** Whether the journal has been told of a quadratic sieve. */
  get namedSieve(): boolean {
    return this.#kept !== undefined;
  }

  noteDivisor(divisor: bigint): void {
    this.flush();
    this.append(divisorRecord(divisor));
    this.onGain?.();
  }

  noteEffort(cofactor: Cofactor): void {
    if (this.#unwritten !== cofactor) this.flush();
    this.#unwritten = cofactor;
    if (performance.now() >= this.#effortDue) this.flush();
    this.onGain?.();
  }

  /** Writes what has been held back. */
  flush(): void {
    if (!this.#unwritten) return;
    this.append(effortRecord(this.#unwritten));
    this.#effortDue = performance.now() + (this.#unwritten.bookmarks ? TEST_MS : EFFORT_MS);
    this.#unwritten = undefined;
  }

  noteSieve(siqs: QuadraticSieve): void {
    if (this.#kept?.siqs !== siqs) {
      this.append(`["sieve","${siqs.n}",${siqs.multiplier}]\n`);
    } else if (this.#kept.family < siqs.family) {
      const lines = Array.from(siqs.relations.from(this.#kept.count), textOfRelation);
      this.append([...lines, `["family",${siqs.family}]\n`].join("\n"));
      this.onGain?.();
    }
    this.#keep(siqs);
  }

  append(text: string): void {
    saving(this.path, () => {
      writeAll(new TextEncoder().encode(text), this.file.write);
      if (performance.now() < this.#syncDue) return;
      this.file.syncSync();
      this.#syncDue = performance.now() + SYNC_MS;
    });
  }

  #keep(siqs: QuadraticSieve): void {
    this.#kept = { siqs, count: siqs.relations.count, family: siqs.family };
  }
}

function divisorRecord(divisor: bigint): string {
  return `["divisor","${divisor}"]\n`;
}

/** The count of failed curves, and after it any other work on the cofactor, with a checksum. */
function effortRecord(cofactor: Cofactor): string {
  const { n, tried, searched, bookmarks } = cofactor;
  const more = searched || bookmarks ? [{ searched, bookmarks, crc: checksumOfEffort(cofactor) }] : [];
  return `${canonical(["attempts", n, tried, ...more])}\n`;
}

function takeRecord(restorer: FactoringRestorer, record: unknown[]): boolean | Promise<boolean> {
  const [kind, first, second] = record;
  if (kind === "divisor") return restorer.takeDivisor(parseNatural(first));
  if (kind === "attempts") return restorer.takeEffort(parseNatural(first), second, record[3]);
  if (kind === "sieve") return restorer.takeSieve(parseNatural(first), second);
  return kind === "family" ? restorer.takeFamily(first) : restorer.takeRelation(record);
}

/** The offset of the file's last line that is not blank, searching from `begin`. */
function lastLineOf(file: OpenFile, begin: number): number {
  let last = begin;
  let line = begin;
  let at = begin;
  for (const chunk of chunksOf(file, begin)) {
    for (let i = 0; i < chunk.length; i++) {
      if (chunk[i] === LINE_FEED) line = at + i + 1;
      else if (chunk[i] > SPACE) last = line;
    }
    at += chunk.length;
  }
  return last;
}

/**
 * Restores the records from offset `begin` on. Returns whether the last record is torn, and whether a line feed must be
 * written before the next.
 */
async function readLines(
  name: string,
  file: OpenFile,
  begin: number,
  restorer: FactoringRestorer,
): Promise<{ isTorn: boolean; isOpen: boolean }> {
  const damage = (line: number, cause: string): InputError =>
    new InputError(`${name} is damaged: line ${line} ${cause}. Delete that line to go on without it`);
  let number = 0;
  let torn = 0;
  let isOpen = false;
  for (const line of recordsOf(chunksOf(file, begin), "\n")) {
    number++;
    if (number % RECORDS_AT_ONCE === 0) await restorer.pause();
    isOpen = line !== "" || number === 1;
    if (line.trim() === "") continue;
    if (torn) throw damage(torn, "is not a record");
    const record = parseRecord(line);
    if (!record) torn = number;
    else if (!await takeRecord(restorer, record)) throw damage(number, "does not hold for its number");
  }
  return { isTorn: torn > 0, isOpen: torn ? torn === 1 : isOpen };
}

/** Restores the progress in the checkpoint, if there is one, and writes nothing. */
export async function peekJournal({ factorer, factorization, file }: Subject, context: FactorContext): Promise<void> {
  const header = readCheckpoint(file);
  if (!header) return;
  const opened = disk().open(file.path);
  try {
    const restorer = new FactoringRestorer(factorer, factorization, context);
    await readLines(`checkpoint ${file.path}`, opened, header.length, restorer);
  } finally {
    opened.close();
  }
}

/**
 * Restores the progress in the checkpoint, and runs the job with that file as its journal. A missing file is created.
 */
export async function withJournal(
  { factorer, factorization, file }: Subject,
  context: FactorContext,
  job: (context: FactorContext) => Promise<void>,
): Promise<void> {
  const { path } = file;
  if (!readCheckpoint(file)) saving(path, () => writeWhole(path, writeCheckpoint(file)));
  const { length } = readCheckpoint(file)!;
  const opened = saving(path, () => disk().reopen(path));
  const restorer = new FactoringRestorer(factorer, factorization, context);
  let journal: JournalFile | undefined;
  function save(): void {
    journal?.flush();
    saving(path, opened.syncSync);
  }
  await savingAtEnd(context, save, async () => {
    const { isTorn, isOpen } = await readLines(`checkpoint ${path}`, opened, length, restorer);
    journal = new JournalFile(path, opened, restorer.siqs, context.onGain);
    if (isTorn) saving(path, () => disk().truncate(path, lastLineOf(opened, length)));
    if (isOpen) journal.append("\n");
    context.onResumed?.();
    await job({ ...context, journal });
  }).finally(opened.close);
  if (factorization.cofactors.length > 0 || !(restorer.namedSieve || journal!.namedSieve)) return;
  // A finished journal is replaced by its primes. The journal is as good, so it stays if it cannot be replaced.
  const records = factorization.powers.map(({ prime }) => divisorRecord(prime));
  attempt(() => writeWhole(path, [...writeCheckpoint(file), ...records]));
}
