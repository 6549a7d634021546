/** Runs the suite in a browser, and shows the outcome as JSON. */

import * as library from "circlesieve";
import { runSuite, watched } from "./suite.js";

const workers = { started: 0, stopped: 0, reports: 0 };
globalThis.Worker = watched(Worker, workers);
const outcome = { ...await runSuite(library, { workers }), crossOriginIsolated };
document.body.appendChild(document.createElement("output")).textContent = JSON.stringify(outcome);
