/** What each signal does to a run. */

import { attempt } from "../../core/foundation/store/files.ts";
import { sleep } from "../../core/host/sleep.ts";
import type { SignalName, System } from "./contract.ts";
import { EXIT } from "./exit_codes.ts";

/** How long the process waits for a signal that it sent to itself. That is far longer than one takes to arrive. */
const DYING_MS = 1000;

/** `tidy` saves any checkpoint and removes unfinished files. */
export function handleSignals(system: System, tidy: (signal: SignalName) => void): void {
  /** With `dies`, the process ends by the signal itself, which is how a shell knows to stop its script too. */
  function stopOn(signal: SignalName, dies: boolean): void {
    system.listen(signal, function listener(): void {
      tidy(signal);
      if (dies && system.raise(signal, listener)) sleep(DYING_MS);
      system.exit(EXIT.interrupted);
    });
  }
  const ignore = (signal: SignalName): void => system.listen(signal, () => {});

  if (system.os === "windows") {
    for (const signal of ["SIGINT", "SIGBREAK"] as const) stopOn(signal, false);
    // Closing the console arrives as SIGHUP, some seconds before the process is killed. An older Deno refuses it.
    attempt(() => stopOn("SIGHUP", false));
    return;
  }
  // This is asked now, because a terminal that has hung up no longer counts as one. SIGHUP comes first, because Deno's
  // first listener of any signal undoes nohup.
  const writesToTerminal = system.isTerminal("stdout") || system.isTerminal("stderr");
  if (writesToTerminal) stopOn("SIGHUP", true);
  else ignore("SIGHUP");
  stopOn("SIGINT", writesToTerminal || system.isTerminal("stdin"));
  stopOn("SIGTERM", false);
  stopOn("SIGXCPU", true);
  stopOn("SIGUSR2", true);
  // Batch systems send SIGUSR1 as a warning. Node opens a debugger's port on it, unless it has a listener.
  ignore("SIGUSR1");
  // A write past a limit on file size then fails like any other.
  ignore("SIGXFSZ");
}
