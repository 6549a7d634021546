/**
 * The other programs that the benchmark times, where they are installed. Each is looked for when a row first needs it.
 */

import { basename, resolve } from "node:path";

interface Peer {
  name: string;
  /** Its name on PATH. The variable that is its key overrides this. */
  command?: string;
  /** The arguments that make it print its version, if they are not --version. */
  probe?: string[];
  /** Where a user gets it. */
  source: string;
}

function perlModule(name: string, debian: string): Peer {
  const probe = [`-M${name}`, "-e", `print "${name} $${name}::VERSION"`];
  return { name, command: "perl", probe, source: `Debian's ${debian}, or CPAN` };
}

/** By the environment's variable that names each. */
const PEERS = {
  PRIMESIEVE: { name: "primesieve", command: "primesieve", source: "the package primesieve of Debian or conda-forge" },
  PRIMECOUNT: { name: "primecount", command: "primecount", source: "the package primecount of Debian or conda-forge" },
  NEWEST_PRIMECOUNT: { name: "a newer primecount", source: "github.com/kimwalisch/primecount" },
  PRIMESUM: { name: "primesum", command: "primesum", source: "github.com/kimwalisch/primesum" },
  MERTENS: { name: "Hurst's mertens", probe: [], source: "github.com/greg-hurst/mertens" },
  TWINSIEVE: { name: "twinsieve", command: "twinsieve", probe: ["-h"], source: "github.com/primesearch/mtsieve" },
  SRSIEVE2: { name: "srsieve2", command: "srsieve2", probe: ["-h"], source: "github.com/primesearch/mtsieve" },
  GP: { name: "PARI/GP", command: "gp", source: "Debian's pari-gp, or pari.math.u-bordeaux.fr" },
  FACTOR: { name: "GNU factor", command: "factor", source: "GNU coreutils" },
  // Given a bound and no number, it prints its version and ends.
  ECM: { name: "GMP-ECM", command: "ecm", probe: ["1"], source: "Debian's gmp-ecm" },
  YAFU: { name: "yafu", probe: [], source: "github.com/bbuhrow/yafu" },
  NODE: { name: "Node", command: "node", source: "nodejs.org" },
  MPU: perlModule("Math::Prime::Util", "libmath-prime-util-perl"),
  MPU_GMP: perlModule("Math::Prime::Util::GMP", "libmath-prime-util-gmp-perl"),
} satisfies Record<string, Peer>;

type Variable = keyof typeof PEERS;

const looked = new Map<Variable, { path?: string; version?: string }>();
const advised = new Set<Variable>();

function lookFor(variable: Variable): { path?: string; version?: string } {
  const { name, command, probe = ["--version"] }: Peer = PEERS[variable];
  const given = Deno.env.get(variable);
  // A peer may run in another folder, so a relative path is made absolute. A bare name is left for PATH.
  const isPath = given && basename(given) !== given;
  const path = isPath ? resolve(given) : given || command;
  if (!path) return {};
  if (probe.length === 0) return { path, version: name };
  // mtsieve writes a log even when it only prints its help.
  const cwd = Deno.makeTempDirSync();
  try {
    const { stdout, stderr, success } = new Deno.Command(path, { args: probe, stdin: "null", cwd }).outputSync();
    if (command === "perl" && !success) return {};
    const [version] = new TextDecoder().decode(stdout.length > 0 ? stdout : stderr).trim().split(/\n|, | \[/);
    return { path, version: /^v?\d/.test(version) ? `${name} ${version}` : version };
  } catch (cause) {
    if (given) throw new Error(`${variable} names ${given}, which does not run`, { cause });
    return {};
  } finally {
    Deno.removeSync(cwd, { recursive: true });
  }
}

/** The path of a peer, if it is installed. That of a Perl module is Perl's. */
export function findPeer(variable: Variable): string | undefined {
  if (!looked.has(variable)) looked.set(variable, lookFor(variable));
  return looked.get(variable)!.path;
}

/** The versions of the peers that have been found. */
export function peerVersions(): string[] {
  return [...looked.values()].flatMap(({ version }) => version ?? []);
}

/** How to get each peer that has been missed since the last call. */
export function takeAdvice(): string[] {
  const missing = [...looked].flatMap(([variable, { path }]) => path || advised.has(variable) ? [] : variable);
  return missing.map((variable) => {
    const { name, command, source }: Peer = PEERS[variable];
    const place = command === "perl" ? "" : `, and ${command ? "put it on PATH or " : ""}set ${variable} to its path`;
    advised.add(variable);
    return `Not found: ${name}, whose figures stay empty. Get it from ${source}${place}.`;
  });
}
