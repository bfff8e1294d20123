/** This module copies a project's files from the disk. One that has gone keeps its earlier copy. */
import { isAbsolute } from 'node:path';
import { InputError, LIMITS, pastLimit } from '../engine/base/index.ts';
import { includesIn } from '../engine/formats/design-files.ts';
import { flowPaths } from '../engine/formats/flow-paths.ts';
import { readTextFile } from '../engine/formats/text-file.ts';
import { bundleKey, packBundle, unpackBundle } from '../store/bundle.ts';
import type { StoredProject } from '../store/projects.ts';

/**
 * Only an absolute path is read from the disk, and only as the user's own choice or from a file that was. So a
 * project from elsewhere cannot make us read anything here.
 */
export function gatherFiles(
  { netlist, choices }: Pick<StoredProject, 'netlist' | 'choices'>,
  earlier: () => string,
): { text: string; isWhole: boolean } {
  const chosen = [netlist, ...flowPaths(choices)];
  const pending = new Map(chosen.map((path) => [path, isAbsolute(path)]));
  const files = new Map<string, string>();
  let stored: ((path: string) => string | undefined) | undefined;
  let isWhole = true;
  let length = 0;
  for (const [path, isOnDisk] of pending) {
    let text: string | undefined;
    let failure: unknown;
    try {
      if (isOnDisk) text = readTextFile(path);
    } catch (error) {
      failure = error;
    }
    const isFresh = text !== undefined;
    text ??= (stored ??= unpackBundle(netlist, earlier()))(path);
    if (text === undefined && failure instanceof Error && chosen.includes(path)) throw failure;
    if (text === undefined) continue;
    if (failure) isWhole = false;
    // Escaping makes the stored text longer.
    if ((length += text.length) > LIMITS.fileBytes / 2 && files.size > 0)
      throw new InputError(pastLimit("a project's files have", LIMITS.fileBytes / 2, 'bytes'), {
        file: path,
      });
    files.set(bundleKey(netlist, path), text);
    for (const included of includesIn(text, path))
      if (!pending.has(included) && pending.size < LIMITS.includes) pending.set(included, isFresh);
  }
  return { text: packBundle(files), isWhole };
}
