/** The project's own files. */

import { join } from "node:path";
import { ROOT } from "../../tools/deno.ts";

/** The paths of all the files below a folder, from the project's root. */
export function filesUnder(folder) {
  return [...Deno.readDirSync(join(ROOT, folder))].flatMap(({ name, isDirectory }) =>
    isDirectory ? filesUnder(`${folder}/${name}`) : [`${folder}/${name}`]
  );
}
