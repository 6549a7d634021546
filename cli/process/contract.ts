/** What the command needs from its runtime, beyond what the library needs: streams, signals, and a way to end. */

/** Writes some of the bytes, and returns how many. */
export type Write = (bytes: Uint8Array) => Promise<number>;

export interface Input {
  /** Resolves to the next bytes, which are valid until the next call, or to undefined at the end. */
  read(): Promise<Uint8Array | undefined>;
  close(): void;
}

export type SignalName = `SIG${"INT" | "BREAK" | "HUP" | "TERM" | "XCPU" | "XFSZ" | "USR1" | "USR2"}`;

/** An operation that fails throws the system's error, whose `code` is a name like "EAGAIN". */
export interface System {
  os: "linux" | "windows" | "other";
  args(): string[];
  exit(code: number): never;
  isTerminal(stream: "stdin" | "stdout" | "stderr"): boolean;
  /** Opens a file, or without a path standard input. */
  openInput(path?: string): Promise<Input>;
  /** Opens a device, a pipe or a descriptor that exists. A named pipe waits here for its reader. */
  openOutput(path: string, appends: boolean): Promise<Write>;
  /** These writes leave the event loop free while a slow reader holds them up. */
  writeOutput: Write;
  writeError: Write;
  writeErrorSync(bytes: Uint8Array): number;
  /** Whether the path names a pipe. It is false where that cannot be found out. */
  isPipe(path: string): boolean;
  realPath(path: string): string;
  /** The system's temporary folder, with its final separator. */
  temporaryFolder(): string;
  listen(signal: SignalName, listener: () => void): void;
  /** Takes the listener away, and sends the signal to this process. Returns whether that was allowed. */
  raise(signal: SignalName, listener: () => void): boolean;
}
