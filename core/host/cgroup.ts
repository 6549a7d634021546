/** The limits that a container or a batch system sets on Linux, by control groups of version 1 or 2. */

import type { Capacity } from "./host.ts";

/** A file's text. It may throw. */
type Read = (path: string) => string;

function rowsOf(read: Read, path: string, separator: string): string[][] {
  try {
    return read(path).trim().split("\n").map((line) => line.split(separator));
  } catch {
    return [];
  }
}

/** The folders of this process's group and of those above it, in the hierarchy that holds the controller. */
function foldersOf(controller: string, groups: string[][], mounts: string[][]): string[] {
  const separate = groups.find(([, controllers]) => controllers?.split(",").includes(controller));
  const path = (separate ?? groups.find(([id]) => id === "0"))?.slice(2).join(":");
  if (path === undefined) return [];
  return mounts.flatMap((fields) => {
    const [type, , options] = fields.slice(fields.indexOf("-") + 1);
    if (separate ? type !== "cgroup" || !options.split(",").includes(controller) : type !== "cgroup2") return [];
    const [root, point] = fields.slice(3, 5).map((text) =>
      text.replace(/\\([0-7]{3})/g, (_, octal) => String.fromCharCode(parseInt(octal, 8))).replace(/\/?$/, "/")
    );
    // A container sees only the groups from its own on, and a mount of other groups says nothing about this one.
    if (!`${path}/`.startsWith(root)) return [];
    const names = path.slice(root.length).split("/").filter(Boolean);
    return ["", ...names].map((_, depth) => point + names.slice(0, depth).map((name) => `${name}/`).join(""));
  });
}

/** What is left of the whole machine under the tightest limits on memory and on CPU time. */
export function withinCgroup(whole: Capacity, read: Read): Capacity {
  const groups = rowsOf(read, "/proc/self/cgroup", ":");
  const mounts = rowsOf(read, "/proc/self/mountinfo", " ");
  const numbers = (path: string): number[] => (rowsOf(read, path, " ")[0] ?? []).map(Number);
  // No limit reads as "max", −1 or nothing.
  const least = (limits: number[]): number => Math.min(...limits.filter((limit) => limit > 0));
  const bytes = foldersOf("memory", groups, mounts).flatMap((folder) =>
    ["memory.max", "memory.high", "memory.limit_in_bytes"].flatMap((name) => numbers(folder + name))
  );
  const cores = foldersOf("cpu", groups, mounts).map((folder) => {
    const [quota, period] = ["cpu.max", "cpu.cfs_quota_us", "cpu.cfs_period_us"].flatMap((name) =>
      numbers(folder + name)
    );
    return Math.ceil(quota / period);
  });
  return { cores: least([whole.cores, ...cores]), memory: least([whole.memory, ...bytes]) };
}
