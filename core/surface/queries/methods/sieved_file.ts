/**
 * Sieves a file of candidates further. Shards part the primes between the file's depth and the new one, and each holds
 * the whole file. A checkpoint holds the rows that have fallen, and can be taken deeper.
 */

import { inBatches, TEXT_LIST } from "../../../engines/jobs/text_list.ts";
import { type Fall, FileDeepening } from "../../../engines/search/candidates/file_deepening.ts";
import type { PrimeRange } from "../../../engines/search/candidates/prime_ranges.ts";
import { linesIn } from "../../../engines/search/files/converting.ts";
import { type Sequence, sequencesOf } from "../../../engines/search/files/sequences.ts";
import {
  expressionAt,
  fileOf,
  readSieveFile,
  rowsOf,
  type SieveFile,
} from "../../../engines/search/files/sieve_file.ts";
import { splitterOf } from "../../../engines/search/splitters.ts";
import { InputError } from "../../../errors.ts";
import { max, min } from "../../../foundation/arithmetic/integers.ts";
import { crc32 } from "../../../foundation/store/crc.ts";
import { sliceOf, WHOLE_JOB } from "../../../foundation/store/shard.ts";
import type { MethodOf } from "../description.ts";
import { spill } from "../long_lists.ts";
import type { Queries, QueryOptions, SievedFile } from "../query.ts";
import { peek, resumably, whileSaving } from "../resuming.ts";
import { checkpointJob, describeFall, needsIdentities, refuseIfDeeper, withActivity } from "./deep_sieving.ts";

type FileQuery = Queries["sieve-file"];

/** A fall that has a factor, with the line that its row had. */
type RowFall = Fall & { line: string };

/** What a checkpoint holds beside its list of the falls. */
interface State {
  reached: bigint;
  result: { texts: [] };
}

/** A file that has been read, with the job under which it is stored and the primes that the options' shard has. */
interface Opened {
  file: SieveFile;
  job: Omit<FileQuery, "text"> & { lines: number; crc: number };
  range: PrimeRange;
}

/** The sieve of each query that is running, whose plan can then be told without reading the file again. */
const running = new WeakMap<FileQuery, FileDeepening>();

function open({ text, ...query }: FileQuery, { shard = WHOLE_JOB }: QueryOptions): Opened {
  const file = readSieveFile(text);
  const above = file.sections.map(({ depth }) => depth).reduce(min);
  if (above > query.depth) throw new InputError(`the file has been sieved to ${above}: give at least that depth`);
  let crc = 0;
  for (const lines of inBatches(file.lines)) crc = crc32(new TextEncoder().encode(`${lines.join("\n")}\n`), crc);
  const { start, stop } = sliceOf({ start: above + 1n, stop: query.depth }, shard);
  return {
    file,
    job: { ...query, lines: file.lines.length, crc: crc >>> 0 },
    range: { above: start - 1n, depth: stop },
  };
}

function countRows(file: SieveFile): number {
  return file.sections.reduce((count, section) => count + [...rowsOf(file, section)].length, 0);
}

/** Counts the rows that are left and that an identity splits, and drops them if the query asks for that. */
function applyIdentities(query: FileQuery, { lines }: SieveFile, sequences: Sequence[]): number {
  let count = 0;
  for (const { forms, values, rows } of sequences) {
    const splits = splitterOf(forms);
    for (const [i, row] of splits ? rows.entries() : []) {
      if (lines[row] === "" || !splits!(values[i])) continue;
      count++;
      if (query.algebraic) lines[row] = "";
    }
  }
  return count;
}

/** The result, once identities are applied to the `sequences`. A line is written for each fall only as it is read. */
function resultOf(query: FileQuery, file: SieveFile, sequences: Sequence[], falls: RowFall[]): SievedFile {
  const splits = applyIdentities(query, file, sequences);
  function* factors(): Generator<string, void, void> {
    for (const { p, line, row, pattern } of falls) yield `${p} | ${expressionAt(file, row, pattern, line)}`;
  }
  return { count: BigInt(countRows(file)), splits, factors, lines: (layout) => linesIn(file, layout, query.depth) };
}

/** Empties the lines of the rows that fall. */
async function deepen(query: FileQuery, opened: Opened, options: QueryOptions): Promise<SievedFile> {
  const { file, range } = opened;
  const factored: RowFall[] = [];
  let left = countRows(file);
  /** Returns whether the row was still there. */
  function drop({ row, pattern, p }: Fall): boolean {
    if (!file.lines[row]) return false;
    if (p > 0n) factored.push({ row, pattern, p, line: file.lines[row] });
    file.lines[row] = "";
    left--;
    return true;
  }
  const { list } = spill(TEXT_LIST, options);
  return await resumably<State, SievedFile>(checkpointJob(opened.job, options), {
    fresh: { reached: range.above, result: { texts: [] } },
    list,
    async run(saved, reach) {
      refuseIfDeeper(saved?.reached, range.depth);
      for (const entries of TEXT_LIST.read(list)) {
        for (const [row, pattern, p] of entries.map((entry) => entry.split(" "))) {
          drop({ row: Number(row), pattern: Number(pattern), p: BigInt(p) });
        }
      }
      let activity: string | undefined;
      let seconds: number | undefined;
      const context = withActivity(reach ? whileSaving(options, !!saved) : options, () => activity);
      const sequences = sequencesOf(file);
      const deepening = new FileDeepening(sequences, { ...range, above: saved?.reached ?? range.above }, context);
      running.set(query, deepening);
      for await (const step of deepening.run(context)) {
        const falls = step.falls.filter(drop);
        if (reach) TEXT_LIST.append(list, falls.map(({ row, pattern, p }) => `${row} ${pattern} ${p}`));
        reach?.({ reached: step.depth, result: { texts: [] } });
        seconds = left > 0 ? step.seconds / left : undefined;
        activity = describeFall(left, step.depth, seconds);
        if (left === 0) break;
      }
      return { ...resultOf(query, file, needsIdentities(query, options) ? sequences : [], factored), seconds };
    },
  }, options);
}

export const SIEVED_FILE: MethodOf<FileQuery> = {
  async plan(query, options) {
    if (running.has(query)) return running.get(query)!.explain();
    const opened = open(query, options);
    const { above, depth } = opened.range;
    const saved = await peek<State>(checkpointJob(opened.job, options), options);
    const range = { above: min(depth, max(above, saved?.reached ?? 0n)), depth };
    return new FileDeepening(sequencesOf(opened.file), range, options).explain();
  },
  answer: (query, options) => deepen(query, open(query, options), options),
  async share(query, options) {
    const opened = open(query, options);
    const result = await deepen({ ...query, algebraic: false }, opened, { ...options, remark: undefined });
    const { list } = spill(TEXT_LIST, options);
    for (const lines of inBatches(opened.file.lines)) TEXT_LIST.append(list, lines);
    return { result, job: opened.job, stored: { texts: [] }, list };
  },
  merge(query, options, shards) {
    const lines: string[] = [];
    for (const { list } of shards) {
      let at = 0;
      for (const entries of TEXT_LIST.read(list!)) {
        for (const line of entries) {
          lines[at] = lines[at] === "" ? "" : line;
          at++;
        }
      }
    }
    const file = fileOf(lines);
    return Promise.resolve(resultOf(query, file, needsIdentities(query, options) ? sequencesOf(file) : [], []));
  },
};
