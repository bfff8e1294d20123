import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

export const ROOT = join(import.meta.dirname, '..');

/**
 * Whether a file in any of the folders is newer than the product. Paths are from the project's root.
 * @param {string} product
 * @param {string[]} folders
 * @returns {boolean}
 */
export function isStale(product, folders) {
  if (!existsSync(join(ROOT, product))) return true;
  const builtMs = statSync(join(ROOT, product)).mtimeMs;
  return folders.some((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' }).some(
      (name) => !name.startsWith('build') && statSync(join(ROOT, folder, name)).mtimeMs > builtMs,
    ),
  );
}
