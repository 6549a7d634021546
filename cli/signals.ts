/** What each signal does to a run. */

import { granted } from "../core/host/permissions.ts";
import { attempt } from "../core/store/files.ts";
import { sleep } from "./streams.ts";

const INTERRUPTED = 130;
/** Far longer than a signal takes to arrive. */
const DYING_MS = 1000;

/** `tidy` saves any checkpoint and removes unfinished files. */
export function handleSignals(tidy: () => void): void {
  /** With `dies`, the process ends by the signal itself, which is how a shell knows to stop its script too. */
  function stopOn(signal: Deno.Signal, dies: boolean): void {
    Deno.addSignalListener(signal, function listener(): void {
      tidy();
      if (dies && granted({ name: "run" })) {
        Deno.removeSignalListener(signal, listener);
        if (attempt(() => Deno.kill(Deno.pid, signal)) === "") sleep(DYING_MS);
      }
      Deno.exit(INTERRUPTED);
    });
  }
  const ignore = (signal: Deno.Signal): void => Deno.addSignalListener(signal, () => {});

  if (Deno.build.os === "windows") {
    for (const signal of ["SIGINT", "SIGBREAK"] as const) stopOn(signal, false);
    return;
  }
  // Asked now, because a terminal that has hung up is none. Deno's first listener undoes nohup, so this one is first.
  const writesToTerminal = Deno.stdout.isTerminal() || Deno.stderr.isTerminal();
  if (writesToTerminal) stopOn("SIGHUP", true);
  else ignore("SIGHUP");
  stopOn("SIGINT", writesToTerminal || Deno.stdin.isTerminal());
  stopOn("SIGTERM", false);
  stopOn("SIGXCPU", true);
  stopOn("SIGUSR2", true);
  // Batch systems send it as a warning.
  ignore("SIGUSR1");
  // A write past a limit on file size then fails like any other.
  ignore("SIGXFSZ");
}
