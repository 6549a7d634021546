/** Makes this process believe that it has 16 cores, and no quota of processor time. Its threads are real. */

Object.defineProperty(navigator, "hardwareConcurrency", { value: 16 });

const { readTextFileSync } = Deno;
Deno.readTextFileSync = (path) => /\/cpu\.(max|cfs_quota_us)$/.test(path) ? "max" : readTextFileSync(path);
