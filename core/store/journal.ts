/** The checkpoint of factoring: a header, and then a line for each thing that was found. It is only appended to. */

import { InputError } from "../errors.ts";
import type { Factorer } from "../factoring/factorer.ts";
import type { Cofactor, Factorization } from "../factoring/factorization.ts";
import type { QuadraticSieve } from "../factoring/quadratic/quadratic_sieve.ts";
import type { FactorSettings, Journal } from "../factoring/settings.ts";
import { disk, type OpenFile } from "../host/disk.ts";
import { HOST } from "../host/host.ts";
import { readCheckpoint, saving } from "./checkpoint.ts";
import { writeDocument } from "./document.ts";
import { writeWhole } from "./draft.ts";
import { attempt, chunksOf, writeAll } from "./files.ts";
import type { Shard } from "./query.ts";
import { parseRecord, recordsOf, textOfRelation } from "./relation_list.ts";
import { parseNatural, Restorer } from "./restorer.ts";

/** Lines reach the system at once, and so outlive the process. They are forced onto the disk this often. */
const SYNC_MS = 3000;
/** Curves are noted this often. */
const ATTEMPTS_MS = 500;
const LINES_AT_ONCE = 4096;
const LINE_FEED = 10;
const SPACE = 32;

class JournalFile implements Journal {
  #syncDue = performance.now() + SYNC_MS;
  #attemptsDue = 0;
  /** The sieve that the last lines are of, and how far the file has it. */
  #kept?: { siqs: QuadraticSieve; count: number; family: number };

  constructor(private readonly path: string, private readonly file: OpenFile, siqs: QuadraticSieve | undefined) {
    if (siqs) this.#keep(siqs);
  }

  noteDivisor(divisor: bigint): void {
    this.append(`["divisor","${divisor}"]\n`);
  }

  noteAttempts({ n, tried }: Cofactor): void {
    if (performance.now() < this.#attemptsDue) return;
    this.#attemptsDue = performance.now() + ATTEMPTS_MS;
    this.append(`["attempts","${n}",${tried}]\n`);
  }

  noteSieve(siqs: QuadraticSieve): void {
    if (this.#kept?.siqs !== siqs) {
      this.append(`["sieve","${siqs.n}",${siqs.multiplier}]\n`);
    } else if (this.#kept.family < siqs.family) {
      const lines = Array.from(siqs.relations.from(this.#kept.count), textOfRelation);
      this.append([...lines, `["family",${siqs.family}]\n`].join("\n"));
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

function takeRecord(restorer: Restorer, record: unknown[]): boolean | Promise<boolean> {
  const [kind, first, second] = record;
  if (kind === "divisor") return restorer.takeDivisor(parseNatural(first));
  if (kind === "attempts") return restorer.takeAttempts(parseNatural(first), second);
  if (kind === "sieve") return restorer.takeSieve(parseNatural(first), second);
  return kind === "family" ? restorer.takeFamily(first) : restorer.takeRelation(record);
}

/** Where the last line begins that is not blank, after `begin`. */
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

/** Reads the lines from `begin` on. Returns whether the last record is torn, or whether the last line lacks its end. */
async function readLines(
  name: string,
  file: OpenFile,
  begin: number,
  restorer: Restorer,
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

/** Restores what the checkpoint at `path` has, which is made if there is none, and runs the job with it as its journal. */
export async function withJournal(
  path: string,
  { factorer, factorization, shard }: { factorer: Factorer; factorization: Factorization; shard: Shard },
  settings: FactorSettings,
  job: (settings: FactorSettings) => Promise<void>,
): Promise<void> {
  const own = { job: { command: "factor" as const, n: factorization.n }, shard };
  if (!readCheckpoint(path, own)) saving(path, () => writeWhole(path, writeDocument("checkpoint", own)));
  const { length } = readCheckpoint(path, own)!;
  const file = saving(path, () => disk().reopen(path));
  const restorer = new Restorer(factorer, factorization, settings);
  try {
    const { isTorn, isOpen } = await readLines(`checkpoint ${path}`, file, length, restorer, settings.signal);
    const journal = new JournalFile(path, file, restorer.siqs);
    if (isTorn) saving(path, () => disk().truncate(path, lastLineOf(file, length)));
    if (isOpen) journal.append("\n");
    await job({ ...settings, journal });
  } finally {
    attempt(file.syncSync);
    file.close();
  }
}
