// Formats native/ with the system's clang-format. With `--check` it changes nothing, and fails if it would.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './stale.js';

const folder = join(ROOT, 'native');
const files = readdirSync(folder).filter((name) => /\.(cc|h)$/.test(name));
const options = process.argv.includes('--check') ? ['--dry-run', '--Werror'] : ['-i'];
const { error, status } = spawnSync('clang-format', [...options, ...files], {
  cwd: folder,
  stdio: 'inherit',
});

if (!error) {
  process.exitCode = status ?? 1;
} else if (process.env.SETSCOPE_NO_SKIPS || process.env.CI) {
  console.error('clang-format is not installed, and no check may be skipped here.');
  process.exitCode = 1;
} else {
  console.warn('Skipped the C++ in native/: clang-format is not installed.');
}
