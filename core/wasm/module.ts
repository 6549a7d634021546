/** A module of kernels, compiled on first use. Threads that share it share its optimised code too. */

/** What `deno task wasm` writes: the binary, and where its relaxed swizzles lie. */
interface Generated {
  BASE64: string;
  SWIZZLES: number[];
}

export const RELAXED_SWIZZLE: number[] = [0xfd, 0x80, 0x02];
/** i8x16.swizzle and a nop. The two swizzles agree for the indexes below 16 and from 128 up, and the kernels use no others. */
const PLAIN_SWIZZLE = [0xfd, 0x0e, 0x01];

export function withPlainSwizzles(bytes: Uint8Array<ArrayBuffer>, swizzles: number[]): Uint8Array<ArrayBuffer> {
  const plain = bytes.slice();
  for (const at of swizzles) plain.set(PLAIN_SWIZZLE, at);
  return plain;
}

function decode(base64: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.fromBase64?.(base64) ?? Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
}

export class KernelModule<Kernels = unknown> {
  /** A worker is given the one that its parent compiled. */
  compiled?: WebAssembly.Module;

  constructor(private readonly generated: Generated) {}

  compile(): WebAssembly.Module {
    if (this.compiled) return this.compiled;
    const bytes = decode(this.generated.BASE64);
    try {
      return this.compiled = new WebAssembly.Module(bytes);
    } catch {
      // The engine has no relaxed SIMD. Any other cause fails again here.
      return this.compiled = new WebAssembly.Module(withPlainSwizzles(bytes, this.generated.SWIZZLES));
    }
  }

  instantiate(memory: WebAssembly.Memory): Kernels {
    return new WebAssembly.Instance(this.compile(), { env: { memory } }).exports as Kernels;
  }
}
