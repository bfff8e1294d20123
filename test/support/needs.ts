/** What some tests need from outside the project. Without it they skip, but in CI that is a failure. */
import { spawnSync } from 'node:child_process';
import { existsSync, globSync } from 'node:fs';
import { join } from 'node:path';

export const ROOT = join(import.meta.dirname, '..', '..');
export const SHARED = join(ROOT, '..', 'shared');
export const NANGATE = {
  cells: [join(SHARED, 'data/nangate45/NangateOpenCellLibrary.cdl')],
  models: globSync(join(SHARED, 'data/nangate45/models/*.inc')).sort(),
  vdd: 1.1,
};

export function lacks(what, isThere) {
  if (!isThere && process.env.CI) throw new Error(`CI needs ${what}`);
  return !isThere;
}

export const lacksShared = () => lacks(SHARED, existsSync(join(SHARED, 'reference')));

export const lacksTool = (command) => lacks(command, spawnSync('which', [command]).status === 0);

export const example = (name) => join(ROOT, 'resources', 'examples', name);
