/** What a shard was made from. No path is part of it, so the files may lie anywhere on each machine. */
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Fingerprint } from '../../api/shards.ts';
import { digestOf, LIMITS, PACKAGE_ROOT } from '../../engine/base/index.ts';
import { type DesignFiles, includesIn } from '../../engine/formats/design-files.ts';

/** Each part is named as a message should name it. */
export function fingerprintOf(parts: Record<string, unknown>): Fingerprint {
  const { version } = JSON.parse(readFileSync(join(PACKAGE_ROOT, 'package.json'), 'utf8')) as Fingerprint;
  const digests = Object.entries(parts).map(([part, value]) => [part, digestOf([value])] as const);
  return { ...Object.fromEntries(digests), version };
}

/** Of each file's text, and of those that they include. */
export function digestsOfFiles(paths: string[], files: DesignFiles): string[] {
  const pending = new Set(paths);
  const digests: string[] = [];
  for (const path of pending) {
    const text = files.read(path);
    digests.push(digestOf(text));
    // One that a condition leaves out need not exist.
    for (const included of includesIn(text, path))
      if (pending.size < LIMITS.includes && statSync(included, { throwIfNoEntry: false })?.isFile())
        pending.add(included);
  }
  return digests;
}
