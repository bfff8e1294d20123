/** Where SETscope and its dependencies lie on this machine. */
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

function findRoot(): string {
  let folder = import.meta.dirname;
  while (!existsSync(join(folder, 'bin', 'setscope.js')) && dirname(folder) !== folder)
    folder = dirname(folder);
  return folder;
}

/** The same folder whether this code runs from its source, from dist/ or inside the packaged app. */
export const PACKAGE_ROOT: string = findRoot();

/** Read from its manifest, so that the dependency need not be loaded. */
export function versionOf(dependency: string): string {
  const folders = createRequire(import.meta.url).resolve.paths(dependency) ?? [];
  const manifest = folders.map((folder) => join(folder, dependency, 'package.json')).find(existsSync);
  if (!manifest) throw new Error(`${dependency} is not installed`);
  return (JSON.parse(readFileSync(manifest, 'utf8')) as { version: string }).version;
}
