/** Reads the limits that a container or a batch system sets on Linux, from control groups of version 1 or 2. */

import type { Capacity } from "./contract.ts";

/** Returns a file's text, or throws. */
type Read = (path: string) => string;

/** A file's lines, each split into fields. A file that cannot be read has no lines. */
function rowsOf(read: Read, path: string, separator: string): string[][] {
  try {
    return read(path).trim().split("\n").map((line) => line.split(separator));
  } catch {
    return [];
  }
}

/**
 * The folders of this process's group and of its ancestors, in the hierarchy that holds `controller`, and that
 * hierarchy's version. `groups` and `mounts` are the rows of /proc/self/cgroup and /proc/self/mountinfo.
 */
function foldersOf(controller: string, groups: string[][], mounts: string[][]): { version: 1 | 2; folders: string[] } {
  // Version 1 has a hierarchy for each controller. Version 2 has a single one, whose number is 0.
  const version1 = groups.find(([, controllers]) => controllers?.split(",").includes(controller));
  const path = (version1 ?? groups.find(([id]) => id === "0"))?.slice(2).join(":");
  const version = version1 ? 1 : 2;
  if (path === undefined) return { version, folders: [] };
  const folders = mounts.flatMap((fields) => {
    const [type, , options] = fields.slice(fields.indexOf("-") + 1);
    const holdsController = version1
      ? type === "cgroup" && options.split(",").includes(controller)
      : type === "cgroup2";
    if (!holdsController) return [];
    const [root, point] = fields.slice(3, 5).map(mountedFolder);
    // A container sees only the groups from its own on, and a mount of other groups says nothing about this one.
    if (!`${path}/`.startsWith(root)) return [];
    const names = path.slice(root.length).split("/").filter(Boolean);
    return ["", ...names].map((_, depth) => point + names.slice(0, depth).map((name) => `${name}/`).join(""));
  });
  return { version, folders };
}

/** The files that hold the limits, by version. The two numbers of the CPU's are its quota and its period. */
const LIMIT_FILES = {
  memory: { 1: ["memory.limit_in_bytes"], 2: ["memory.max", "memory.high"] },
  cpu: { 1: ["cpu.cfs_quota_us", "cpu.cfs_period_us"], 2: ["cpu.max"] },
};

/** Narrows the `whole` machine's capacity to the tightest limits on this process's memory and CPU time. */
export function withinCgroup(whole: Capacity, read: Read): Capacity {
  const groups = rowsOf(read, "/proc/self/cgroup", ":");
  const mounts = rowsOf(read, "/proc/self/mountinfo", " ");
  const numbers = (path: string): number[] => (rowsOf(read, path, " ")[0] ?? []).map(Number);
  // No limit reads as "max", −1 or nothing.
  const least = (limits: number[]): number => Math.min(...limits.filter((limit) => limit > 0));
  const limitsOf = (controller: "memory" | "cpu"): number[][] => {
    const { version, folders } = foldersOf(controller, groups, mounts);
    return folders.map((folder) => LIMIT_FILES[controller][version].flatMap((name) => numbers(folder + name)));
  };
  const bytes = limitsOf("memory").flat();
  const quota = least(limitsOf("cpu").map(([quota, period]) => Math.ceil(quota / period)));
  // The runtime's own count of cores has the quota in it already, rounded down.
  const cores = quota === whole.cores + 1 ? allowedCpus(read) || whole.cores : whole.cores;
  return { cores: Math.min(cores, quota), memory: least([whole.memory, ...bytes]) };
}

/** How many processors this process may run on, or 0 if that cannot be read. The list is like "0-3,8". */
function allowedCpus(read: Read): number {
  const [, list] = rowsOf(read, "/proc/self/status", ":").find(([name]) => name === "Cpus_allowed_list") ?? [];
  const ranges = list?.split(",").map((range) => range.split("-").map(Number)) ?? [];
  return ranges.reduce((count, [first, last = first]) => count + last - first + 1, 0);
}

/** A path from mountinfo, with its octal escapes undone and a final slash. */
function mountedFolder(field: string): string {
  const path = field.replace(/\\([0-7]{3})/g, (_, octal) => String.fromCharCode(parseInt(octal, 8)));
  return path.endsWith("/") ? path : `${path}/`;
}
