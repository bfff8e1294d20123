import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';

function findRoot(): string {
  let folder = import.meta.dirname;
  while (!existsSync(join(folder, 'package.json')) && dirname(folder) !== folder) folder = dirname(folder);
  return folder;
}

/** The same folder whether this code runs from its source, from dist/ or inside the packaged app. */
export const PACKAGE_ROOT: string = findRoot();
