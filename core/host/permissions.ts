/** Asks Deno what this program is allowed to do. None of these questions prompts the user. */

export function granted(permission: Deno.PermissionDescriptor): boolean {
  return Deno.permissions.querySync(permission).state === "granted";
}

const ALL_PERMISSIONS = ["read", "write", "env", "sys", "run", "ffi", "net", "import"] as const;
let hasAll: boolean | undefined;

/** Whether the program has every permission. Only then does Deno open /proc, /sys and most of /dev. */
export function grantedAll(): boolean {
  hasAll ??= ALL_PERMISSIONS.every((name) => granted({ name }));
  return hasAll;
}

/** The permission to import from a URL's host. It must name the port, which a URL leaves out if it is the default. */
export function importPermission({ protocol, hostname, port }: URL): Deno.PermissionDescriptor {
  return { name: "import", host: `${hostname}:${port || (protocol === "https:" ? 443 : 80)}` };
}
