/**
 * Sorts a file's rows into sequences. In a sequence one column runs and the others are fixed, so its rows are values of
 * the variable of some forms. Of a section's columns, the one runs that makes the sieve quickest.
 */

import { InputError } from "../../../errors.ts";
import { max, min } from "../../../foundation/arithmetic/integers.ts";
import { Refusal } from "../../../foundation/grammar/tokens.ts";
import { primeNs } from "../cost.ts";
import { baseOf, familyCost } from "../family.ts";
import { Form } from "../form.ts";
import { FORM_COST } from "../tuning.ts";
import { expressionsOf, inOwnGrammar } from "./reading.ts";
import { fieldsOf, rowsOf, type Section, type SieveFile } from "./sieve_file.ts";

export interface Sequence {
  /** One for each of the header's patterns. */
  forms: Form[];
  /** The depth that its rows have reached. */
  depth: bigint;
  /** The variable's value in each row, and the row's number among the file's lines, in the order of the file. */
  values: bigint[];
  rows: number[];
}

/** A column is judged by about this many rows. */
const SAMPLED_ROWS = 4096;
/** A form without roots is reduced for each of its rows, at about this cost. */
const ROW_NS = 20;
/** Hits are counted for a prime of this size, unless the file is deeper. */
const USUAL_PRIME = 1e6;

/** The forms of the rows that differ from these `fields` in one column. That is the variable less an `offset`. */
function formsAlong({ header }: Section, fields: string[], column: number, offset: bigint): Form[] {
  const running = fields.with(column, offset > 0n ? `(n-${offset})` : "n");
  return expressionsOf(header, running).map((expression) => {
    try {
      return new Form(inOwnGrammar(expression));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const cause = error.message.replace("is not a number", "cannot be read");
      throw new InputError(`the file's form ${JSON.stringify(expression.slice(0, 60))} ${cause}`);
    }
  });
}

/** The rows by what they have in the other columns. */
function groupsOf(file: SieveFile, section: Section, rows: number[], column: number): Omit<Sequence, "forms">[] {
  const groups = new Map<string, Omit<Sequence, "forms">>();
  for (const row of rows) {
    const fields = fieldsOf(file.lines[row]).slice(0, section.header.columns);
    const key = fields.with(column, "").join();
    if (!groups.has(key)) groups.set(key, { depth: section.depth, values: [], rows: [] });
    groups.get(key)!.values.push(BigInt(fields[column]));
    groups.get(key)!.rows.push(row);
  }
  return [...groups.values()];
}

/** About the time that each prime takes if a column runs. The first sequence stands for all. */
function columnNs(file: SieveFile, section: Section, rows: number[], column: number): number {
  const groups = groupsOf(file, section, rows, column);
  const fields = fieldsOf(file.lines[rows[0]]);
  // A value without a sign after "!" is the step of a multifactorial, which cannot run.
  const isStep = /^\d/.test(fields[column]) &&
    section.header.patterns.some((pattern) => pattern.includes(`!$${String.fromCharCode(97 + column)}`));
  if (isStep) return Infinity;
  const values = groups.flatMap(({ values }) => values);
  const width = Number(values.reduce(max) - values.reduce(min)) + 1;
  const hitsNs = FORM_COST.farHit * groups.length * width / Math.max(USUAL_PRIME, Number(section.depth));
  let ns = FORM_COST.prime * groups.length + Math.min(hitsNs, ROW_NS * rows.length);
  for (const form of formsAlong(section, fields, column, 0n)) {
    if (baseOf(form)) ns += familyCost(groups.length, groups.length, width, 1);
    else if (["linear", "polynomial", "Fermat"].includes(form.shape.kind)) ns += groups.length * primeNs(form, width);
    else ns += ROW_NS * rows.length;
  }
  return ns;
}

export function sequencesOf(file: SieveFile): Sequence[] {
  return file.sections.flatMap((section) => {
    const rows = [...rowsOf(file, section)];
    if (rows.length === 0) return [];
    const stride = Math.ceil(rows.length / SAMPLED_ROWS);
    const sample = rows.filter((_, i) => i % stride === 0);
    const costs = Array.from({ length: section.header.columns }, (_, i) => columnNs(file, section, sample, i));
    const column = costs.indexOf(Math.min(...costs));
    return groupsOf(file, section, rows, column).map((group) => {
      const offset = -group.values.reduce(min, 0n);
      const forms = formsAlong(section, fieldsOf(file.lines[group.rows[0]]), column, offset);
      return { ...group, forms, values: offset > 0n ? group.values.map((x) => x + offset) : group.values };
    });
  });
}
