/** Loads the native kernels (native/addon.cc). The code that calls a kernel declares its types. */
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { PACKAGE_ROOT } from './package-root.ts';

/** A block of logic values has `WORDS_PER_NET` words for each net, and one vector in each of its bit lanes. */
export const LANES = 256;
export const WORDS_PER_NET = LANES / 32;

export interface Kernels {
  /** Those that this processor has, best first. A kernel takes the best unless told otherwise. */
  instructionSets: string[];
  /** The words of the array that come before the start of a cache line: fewer than 16. */
  wordsBeforeLine(words: Uint32Array): number;
}

let loaded: Kernels | undefined;

/** `SETSCOPE_KERNELS` names another build, such as one with sanitizers. */
export const kernels = (): Kernels =>
  (loaded ??= createRequire(import.meta.url)(
    process.env.SETSCOPE_KERNELS ?? join(PACKAGE_ROOT, 'native/build/Release/kernels.node'),
  ) as Kernels);

/** Zeros that begin a cache line, so that no net's lanes straddle two. */
export function alignedWords(length: number): Uint32Array {
  const padded = new Uint32Array(new ArrayBuffer(4 * (length + 16)));
  const first = kernels().wordsBeforeLine(padded);
  return padded.subarray(first, first + length);
}
