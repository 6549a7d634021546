/** What the packaging tools share: the project's place, the program's permissions, and a way to run Deno. */

import "../cli/process/least_deno.ts";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT: string = fileURLToPath(new URL("..", import.meta.url));
export const MAIN = "main.ts";
export const WORKER = "core/host/circlesieve_worker.ts";

/** Deno opens /dev, /proc, /sys and Windows network paths only for a program that has every permission. */
export const PERMISSIONS = ["--allow-all"];

/** From source, Deno then reads only the modules that a command uses, which saves a sixth of its start-up. */
export const RUN_FLAGS: string[] = [...PERMISSIONS, "--unstable-lazy-dynamic-imports"];

export function readProjectFile(path: string): string {
  return Deno.readTextFileSync(join(ROOT, path));
}

/** The path of each file of TypeScript in a folder of the project. */
export function modulesUnder(folder: string): string[] {
  return [...Deno.readDirSync(join(ROOT, folder))].flatMap(({ name, isDirectory }) =>
    isDirectory ? modulesUnder(`${folder}/${name}`) : name.endsWith(".ts") ? [`${folder}/${name}`] : []
  ).sort();
}

/** Runs this Deno in the project's folder. */
export async function runDeno(args: string[], signal?: AbortSignal): Promise<{ success: boolean; log: string }> {
  const command = new Deno.Command(Deno.execPath(), { args, cwd: ROOT, env: { NO_COLOR: "1" }, signal });
  const { success, stdout, stderr } = await command.output();
  return { success, log: [stdout, stderr].map((bytes) => new TextDecoder().decode(bytes)).join("") };
}

/** Runs a tool, and ends with its message and exit code 1 if it fails. */
export async function runTool(tool: () => Promise<void>): Promise<void> {
  try {
    await tool();
  } catch (error) {
    console.error(`circlesieve: ${error instanceof Error ? error.message : error}`);
    Deno.exit(1);
  }
}
