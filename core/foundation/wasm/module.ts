/** A Wasm module of kernels, compiled on first use. Threads that share it share its optimised code too. */

/** What `deno task wasm` writes for a module: its binary, and the offsets of its relaxed swizzles. */
interface Generated {
  /** Gzip packs hexadecimal a fifth tighter than base64, in which a repeat has three spellings. */
  HEX: string;
  SWIZZLES: number[];
}

const DIGIT_0 = 48;
const LETTER_A = 97;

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

function digitAt(hex: string, at: number): number {
  const code = hex.charCodeAt(at);
  return code < LETTER_A ? code - DIGIT_0 : code - LETTER_A + 10;
}

function decode(hex: string): Uint8Array<ArrayBuffer> {
  if (Uint8Array.fromHex) return Uint8Array.fromHex(hex);
  const bytes = new Uint8Array(hex.length / 2);
  for (let at = 0; at < bytes.length; at++) bytes[at] = 16 * digitAt(hex, 2 * at) + digitAt(hex, 2 * at + 1);
  return bytes;
}

export class KernelModule<Kernels = unknown> {
  /** In a worker, this is set to the module that the parent thread compiled. */
  compiled?: WebAssembly.Module;

  #isSupported?: boolean;

  constructor(private readonly generated: Generated) {}

  compile(): WebAssembly.Module {
    if (this.compiled) return this.compiled;
    const bytes = decode(this.generated.HEX);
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
