/** Runs the suite in Node, Bun or Deno, and must then end by itself. The argument is a free path. */

import process from "node:process";
import { runSuite, watched } from "./suite.js";

const workers = { started: 0, stopped: 0, reports: 0 }, { getBuiltinModule } = process;
if ("Deno" in globalThis) globalThis.Worker = watched(Worker, workers);
process.getBuiltinModule = (name) => {
  const module = getBuiltinModule(name);
  return name === "node:worker_threads" ? { Worker: watched(module.Worker, workers) } : module;
};
console.log(JSON.stringify(await runSuite(await import("circlesieve"), { workers, file: process.argv[2] })));
