/**
 * The package's entry point for Node and Bun. package.ts puts the workers' script in place of this text. Any bundler
 * takes a string along, so a bundle has its threads in any format, and wherever it is moved.
 */

import { EMBEDDED_WORKER } from "../core/host/workers.ts";

EMBEDDED_WORKER.text = () => "@WORKER@";

export * from "../core/mod.ts";
