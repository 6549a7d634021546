/** Prints Markdown tables a row at a time, since rows take a while to come, and at the end a report with them all. */

import { cpus, release, totalmem } from "node:os";
import { peerVersions } from "./peers.ts";

/** Every line of every table so far. */
const printed: string[] = [];

function print(line: string): void {
  printed.push(line);
  console.log(line);
}

/** Returns the function that prints a row. The heading comes with the first. */
export function startTable(title: string, columns: [name: string, width: number][]): (cells: string[]) => void {
  const lineOf = (cells: string[]): string =>
    `| ${cells.map((cell, i) => i ? cell.padStart(columns[i][1]) : cell.padEnd(columns[i][1])).join(" | ")} |`;
  const rule = columns.map(([, width], i) => "-".repeat(width - 1) + (i ? ":" : "-"));
  const heading = [`\n### ${title}\n`, lineOf(columns.map(([name]) => name)), lineOf(rule)];
  return (cells) => [...heading.splice(0), lineOf(cells)].forEach(print);
}

/** Prints what a reader needs to understand the table above. */
export function printLegend(text: string): void {
  print(`\n${text}`);
}

/** A figure, or a dash where there is none. */
export function figure(value: number | undefined, digits: number = 2): string {
  return value === undefined || Number.isNaN(value) ? "-" : value.toFixed(digits);
}

export function mebibytes(bytes: number | undefined): string {
  return figure(bytes && bytes / 2 ** 20, 0);
}

/** Prints the block that a user pastes into a report: the machine, and the tables once more. */
export function printReport(version: string, args: string[]): void {
  const facts = {
    Benchmark: `${version}, \`${["deno task bench", ...args].join(" ")}\``,
    Processor: cpus()[0]?.model.trim() || "unknown",
    Cores: `${navigator.hardwareConcurrency}, with ${figure(totalmem() / 2 ** 30, 0)} GiB of memory`,
    System: `${Deno.build.target}, ${release()}`,
    Runtime: `Deno ${Deno.version.deno}, V8 ${Deno.version.v8}`,
    Peers: peerVersions().join("; ") || "none",
  };
  const lines = Object.entries(facts).map(([name, fact]) => `- ${name}: ${fact}`);
  const cut = (text: string): string => `---- ${text} `.padEnd(80, "-");
  console.log(["", cut("For a report, copy from here"), "", ...lines, ...printed, "", cut("to here")].join("\n"));
}
