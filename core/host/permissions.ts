/** What Deno allows this program. Asking never prompts. */

export function granted(permission: Deno.PermissionDescriptor): boolean {
  return Deno.permissions.querySync(permission).state === "granted";
}

/** Deno opens /proc, /sys and most of /dev only for a program that has every permission. */
export function grantedAll(): boolean {
  return (["read", "write", "env", "sys", "run", "ffi", "net", "import"] as const).every((name) => granted({ name }));
}

/** A permission names its port, and a URL leaves out the usual one. */
export function importPermission({ protocol, hostname, port }: URL): Deno.PermissionDescriptor {
  return { name: "import", host: `${hostname}:${port || (protocol === "https:" ? 443 : 80)}` };
}
