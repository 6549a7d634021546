/** What each signal does to a run. */

import { granted } from "../../core/host/permissions.ts";
import { attempt } from "../../core/store/files.ts";
import { EXIT } from "./exit_codes.ts";
import { sleep } from "./streams.ts";

/** How long the process waits for a signal that it sent to itself. That is far longer than one takes to arrive. */
const DYING_MS = 1000;

/** `tidy` saves any checkpoint and removes unfinished files. */
export function handleSignals(tidy: (signal: Deno.Signal) => void): void {
  /** With `dies`, the process ends by the signal itself, which is how a shell knows to stop its script too. */
  function stopOn(signal: Deno.Signal, dies: boolean): void {
    Deno.addSignalListener(signal, function listener(): void {
      tidy(signal);
      if (dies && granted({ name: "run" })) {
        Deno.removeSignalListener(signal, listener);
        if (attempt(() => Deno.kill(Deno.pid, signal)) === "") sleep(DYING_MS);
      }
      Deno.exit(EXIT.interrupted);
    });
  }
  const ignore = (signal: Deno.Signal): void => Deno.addSignalListener(signal, () => {});

  if (Deno.build.os === "windows") {
    for (const signal of ["SIGINT", "SIGBREAK"] as const) stopOn(signal, false);
    return;
  }
  // This is asked now, because a terminal that has hung up no longer counts as one. SIGHUP comes first, because Deno's
  // first listener of any signal undoes nohup.
  const writesToTerminal = Deno.stdout.isTerminal() || Deno.stderr.isTerminal();
  if (writesToTerminal) stopOn("SIGHUP", true);
  else ignore("SIGHUP");
  stopOn("SIGINT", writesToTerminal || Deno.stdin.isTerminal());
  stopOn("SIGTERM", false);
  stopOn("SIGXCPU", true);
  stopOn("SIGUSR2", true);
  // Batch systems send SIGUSR1 as a warning.
  ignore("SIGUSR1");
  // A write past a limit on file size then fails like any other.
  ignore("SIGXFSZ");
}
