/**
 * The checkpoint of factoring. It is a journal: a document as its header, and then one line of JSON for each step of
 * progress. Lines are appended, so a crash can tear the last line alone. Once the number is factored, the file is
 * replaced by one that has just the primes.
 */

import { InputError } from "../errors.ts";
import type { Factorer } from "../factoring/factorer.ts";
import type { Cofactor, Factorization } from "../factoring/factorization.ts";
import type { QuadraticSieve } from "../factoring/quadratic/quadratic_sieve.ts";
import type { FactorSettings, Journal } from "../factoring/settings.ts";
import { disk, type OpenFile } from "../host/disk.ts";
import { HOST } from "../host/host.ts";
import { writeWhole } from "./atomic_file.ts";
import { readCheckpoint } from "./checkpoint.ts";
import { writeDocument } from "./document.ts";
import { FactoringRestorer, parseNatural } from "./factoring_restorer.ts";
import { attempt, chunksOf, writeAll } from "./files.ts";
import type { FactorRecord } from "./job_record.ts";
import { parseRecord, recordsOf, textOfRelation } from "./relation_list.ts";
import { saving, type SavingOptions } from "./saver.ts";
import type { Shard } from "./shard.ts";

/** Lines are written at once, so they outlive the process. They are forced onto the disk this often. */
const SYNC_MS = 3000;
/** The count of failed curves is noted this often. */
const ATTEMPTS_MS = 500;
const LINES_AT_ONCE = 4096;
const LINE_FEED = 10;
const SPACE = 32;

/** The number that a journal is of, and the means to restore its work. */
interface Subject {
  factorer: Factorer;
  factorization: Factorization;
  shard: Shard;
}

class JournalFile implements Journal {
  #syncDue = performance.now() + SYNC_MS;
  #attemptsDue = 0;
  /** The record of the latest count of failed curves, until it is written. */
  #attempts = "";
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

  noteAttempts({ n, tried }: Cofactor): void {
    this.#attempts = `["attempts","${n}",${tried}]\n`;
    if (performance.now() >= this.#attemptsDue) this.flush();
    this.onGain?.();
  }

  /** Writes what has been held back. */
  flush(): void {
    if (this.#attempts === "") return;
    this.append(this.#attempts);
    this.#attempts = "";
    this.#attemptsDue = performance.now() + ATTEMPTS_MS;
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

function takeRecord(restorer: FactoringRestorer, record: unknown[]): boolean | Promise<boolean> {
  const [kind, first, second] = record;
  if (kind === "divisor") return restorer.takeDivisor(parseNatural(first));
  if (kind === "attempts") return restorer.takeAttempts(parseNatural(first), second);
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
  signal?: AbortSignal,
): Promise<{ isTorn: boolean; isOpen: boolean }> {
  const damage = (line: number, cause: string): InputError =>
    new InputError(`${name} is damaged: line ${line} ${cause}. Delete that line to go on without it`);
  let number = 0;
  let torn = 0;
  let isOpen = false;
  for (const line of recordsOf(chunksOf(file, begin), "\n")) {
    if (++number % LINES_AT_ONCE === 0) await HOST.pause().then(() => signal?.throwIfAborted());
    isOpen = line !== "" || number === 1;
    if (line.trim() === "") continue;
    if (torn) throw damage(torn, "is not a record");
    const record = parseRecord(line);
    if (!record) torn = number;
    else if (!await takeRecord(restorer, record)) throw damage(number, "does not hold for its number");
  }
  return { isTorn: torn > 0, isOpen: torn ? torn === 1 : isOpen };
}

/** Restores the progress in the checkpoint at `path`, if there is one, and writes nothing. */
export async function peekJournal(path: string, subject: Subject, settings: FactorSettings): Promise<void> {
  const header = readCheckpoint(path, ownerOf(subject));
  if (!header) return;
  const file = disk().open(path);
  try {
    const restorer = new FactoringRestorer(subject.factorer, subject.factorization, settings);
    await readLines(`checkpoint ${path}`, file, header.length, restorer, settings.signal);
  } finally {
    file.close();
  }
}

function ownerOf({ factorization: { n }, shard }: Subject): { job: FactorRecord; shard: Shard } {
  return { job: { command: "factor", n }, shard };
}

/** Replaces a finished journal by its primes. The journal is as good, so it stays if it cannot be replaced. */
function compact(path: string, subject: Subject): void {
  const records = subject.factorization.powers.map(({ prime }) => divisorRecord(prime));
  attempt(() => writeWhole(path, [...writeDocument("checkpoint", ownerOf(subject)), ...records]));
}

/**
 * Restores the progress in the checkpoint at `path`, and runs the job with that file as its journal. A missing file is
 * created.
 */
export async function withJournal(
  path: string,
  subject: Subject,
  settings: FactorSettings & SavingOptions,
  job: (settings: FactorSettings) => Promise<void>,
): Promise<void> {
  const { factorer, factorization } = subject;
  const { signal, onSaved, onGain } = settings;
  const own = ownerOf(subject);
  if (!readCheckpoint(path, own)) saving(path, () => writeWhole(path, writeDocument("checkpoint", own)));
  const { length } = readCheckpoint(path, own)!;
  const file = saving(path, () => disk().reopen(path));
  const restorer = new FactoringRestorer(factorer, factorization, settings);
  let journal: JournalFile | undefined;
  function save(): void {
    journal?.flush();
    file.syncSync();
  }
  // The process may exit right after an abort.
  const saveOnAbort = (): void => {
    if (attempt(save) === "") onSaved?.();
  };
  signal?.addEventListener("abort", saveOnAbort);
  try {
    const { isTorn, isOpen } = await readLines(`checkpoint ${path}`, file, length, restorer, signal);
    journal = new JournalFile(path, file, restorer.siqs, onGain);
    if (isTorn) saving(path, () => disk().truncate(path, lastLineOf(file, length)));
    if (isOpen) journal.append("\n");
    await job({ ...settings, journal });
  } finally {
    signal?.removeEventListener("abort", saveOnAbort);
    attempt(save);
    file.close();
  }
  if (factorization.cofactors.length === 0 && (restorer.namedSieve || journal.namedSieve)) compact(path, subject);
}
