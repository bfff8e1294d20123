import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

/** Under the run's own folder, which is removed at its end. */
export const newFolder = () => mkdtempSync(join(process.env.SETSCOPE_TEST_FOLDER ?? tmpdir(), 'setscope-'));

export function written(name, content, folder = newFolder()) {
  const file = join(folder, name);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, content);
  return file;
}
