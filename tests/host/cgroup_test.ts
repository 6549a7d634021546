/** The reader of control groups, on sample files. */

import { deepEqual } from "node:assert/strict";
import { budgetOf, mostThreads } from "../../core/foundation/run/budget.ts";
import { withinCgroup } from "../../core/host/cgroup.ts";

const MiB = 2 ** 20, WHOLE = { cores: 64, memory: 2 ** 38 }, FS = "/sys/fs/cgroup";
const V2 = `29 23 0:26 / ${FS} rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate`;
const v1 = (root) =>
  ["cpuset", "cpu,cpuacct", "memory"].map((name) => `33 25 0:29 ${root} ${FS}/${name} rw - cgroup cgroup rw,${name}`)
    .join("\n");

function capacity(groups, mounts, files, whole = WHOLE, cpus = "0-63") {
  const all = { "/proc/self/cgroup": groups, "/proc/self/mountinfo": `22 1 8:1 / / rw - ext4 /dev/sda1 rw\n${mounts}` };
  all["/proc/self/status"] = `Name:\tdeno\nCpus_allowed_list:\t${cpus}`;
  for (const path in files) all[`${FS}/${path}`] = files[path];
  return withinCgroup(whole, (path) => all[path].concat("\n"));
}

Deno.test("version 2: a container's own limits, and a Slurm job's above its task", () => {
  deepEqual(capacity("0::/", V2, { "memory.max": "536870912", "cpu.max": "150000 100000" }), {
    cores: 2,
    memory: 512 * MiB,
  });
  const files = {
    "slurm/memory.max": "max",
    "slurm/job_7/memory.max": `${900 * MiB}`,
    "slurm/job_7/memory.high": `${800 * MiB}`,
    "slurm/job_7/cpu.max": "400000 100000",
    "slurm/job_7/task_0/memory.max": "max",
    "slurm/job_7/task_0/cpu.max": "max 100000",
    "slurm/job_8/memory.max": "1",
  };
  deepEqual(capacity("0::/slurm/job_7/task_0", V2, files), { cores: 4, memory: 800 * MiB });
});

Deno.test("a quota is rounded up, though the runtime has rounded it down, but not past the allowed processors", () => {
  const cores = (quota, counted, cpus) =>
    capacity("0::/", V2, { "cpu.max": `${quota}0000 100000` }, { ...WHOLE, cores: counted }, cpus).cores;
  deepEqual([cores(15, 1, "0-7"), cores(25, 2, "0,2-3"), cores(15, 1, "3"), cores(20, 2, "0-7")], [2, 3, 1, 2]);
});

Deno.test("version 1: a container whose mounts start at its group, and a job beside an empty version 2", () => {
  const limits = (at) => ({
    [`memory/${at}memory.limit_in_bytes`]: `${300 * MiB}`,
    [`cpu,cpuacct/${at}cpu.cfs_quota_us`]: "50000",
    [`cpu,cpuacct/${at}cpu.cfs_period_us`]: "100000",
  });
  const groups = (path) => `5:cpuset:/other\n4:cpu,cpuacct:${path}\n3:memory:${path}\n0::/`;
  deepEqual(capacity(groups("/docker/a b"), v1("/docker/a\\040b"), limits("")), { cores: 1, memory: 300 * MiB });
  deepEqual(capacity(groups("/job_7/step_0"), `${v1("/")}\n${V2}`, limits("job_7/")), { cores: 1, memory: 300 * MiB });
  deepEqual(capacity(groups("/docker/ab"), v1("/docker/a"), limits("")), WHOLE);
});

Deno.test("no limit, no files and nonsense all leave the whole machine", () => {
  const unlimited = {
    "memory/memory.limit_in_bytes": "9223372036854771712",
    "cpu,cpuacct/cpu.cfs_quota_us": "-1",
    "cpu,cpuacct/cpu.cfs_period_us": "100000",
  };
  deepEqual(capacity("4:cpu,cpuacct:/\n3:memory:/", v1("/"), unlimited), WHOLE);
  deepEqual(capacity(undefined, "", {}), WHOLE);
  deepEqual(capacity("0::/", V2, { "memory.max": "", "cpu.max": "soon" }), WHOLE);
});

Deno.test("the default budget leaves the runtime its room under a small limit", () => {
  const plan = (memory) => {
    const resources = { cores: 8, maxThreads: 64, memory: memory * MiB }, threads = mostThreads({ resources });
    return [threads, budgetOf({ resources }, threads) / MiB];
  };
  deepEqual([8192, 512, 128, 64].map(plan), [[8, 2048], [8, 256], [2, 28], [1, 8]]);
});
