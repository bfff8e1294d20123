import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { newFolder } from './files.ts';

/** Every run starts from an empty cache, which its tests share, and never touches the user's own. */
export default function setup() {
  // A run inside another shares its cache.
  if (process.env.VITEST_WORKER_ID) return;
  const folder = newFolder();
  process.env.SETSCOPE_TEST_FOLDER = folder;
  process.env.SETSCOPE_HOME = join(folder, 'home');
  // Every command and worker would otherwise compile the same modules again.
  process.env.NODE_COMPILE_CACHE = join(folder, 'compiled');
  return () => rmSync(folder, { recursive: true, force: true });
}
