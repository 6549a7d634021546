/** A Wasm module of kernels, compiled on first use. Threads that share it share its optimised code too. */

/** What `deno task wasm` writes for a module: its binary, and the offsets of its relaxed swizzles. */
interface Generated {
  BASE64: string;
  SWIZZLES: number[];
}

export const RELAXED_SWIZZLE: number[] = [0xfd, 0x80, 0x02];
/**
 * i8x16.swizzle and a nop, which take the same three bytes. The two swizzles agree for indexes below 16 and from 128
 * up, and the kernels use no others.
 */
const PLAIN_SWIZZLE = [0xfd, 0x0e, 0x01];

/** A copy of a binary that runs on an engine without relaxed SIMD. */
export function withPlainSwizzles(bytes: Uint8Array<ArrayBuffer>, swizzles: number[]): Uint8Array<ArrayBuffer> {
  const plain = bytes.slice();
  for (const at of swizzles) plain.set(PLAIN_SWIZZLE, at);
  return plain;
}

function decode(base64: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.fromBase64?.(base64) ?? Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
}

export class KernelModule<Kernels = unknown> {
  /** In a worker, this is set to the module that the parent thread compiled. */
  compiled?: WebAssembly.Module;

  #isSupported?: boolean;

  constructor(private readonly generated: Generated) {}

  compile(): WebAssembly.Module {
    if (this.compiled) return this.compiled;
    const bytes = decode(this.generated.BASE64);
    try {
      this.compiled = new WebAssembly.Module(bytes);
    } catch {
      // The engine has no relaxed SIMD. Any other cause fails again here.
      this.compiled = new WebAssembly.Module(withPlainSwizzles(bytes, this.generated.SWIZZLES));
    }
    return this.compiled;
  }

  /** Whether this engine can compile the module. */
  isSupported(): boolean {
    try {
      this.#isSupported ??= Boolean(this.compile());
    } catch {
      this.#isSupported = false;
    }
    return this.#isSupported;
  }

  instantiate(memory: WebAssembly.Memory, imports: WebAssembly.Imports = {}): Kernels {
    return new WebAssembly.Instance(this.compile(), { env: { memory }, ...imports }).exports as Kernels;
  }
}
