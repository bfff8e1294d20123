import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { brotliDecompressSync } from 'node:zlib';
import { chromium } from '@playwright/test';
import packaged from '@sparticuz/chromium';
import { newFolder } from '../support/files.ts';

const args = [
  '--disable-gpu',
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
];

/** The system's own, if there is one. Else on Linux it comes out of an npm package, with libraries and fonts too. */
export async function launchChromium() {
  const installed = (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, 'chromium'))
    .find((path) => existsSync(path));
  if (installed) return chromium.launch({ executablePath: installed, args });
  if (process.platform !== 'linux' || process.arch !== 'x64') return chromium.launch({ channel: 'chrome' });
  const executablePath = await packaged.executablePath();
  const env = { ...process.env };
  if (spawnSync(executablePath, ['--version']).status !== 0) {
    const folder = join(
      dirname(fileURLToPath(import.meta.resolve('@sparticuz/chromium'))),
      '..',
      '..',
      'bin',
    );
    const input = brotliDecompressSync(readFileSync(join(folder, 'al2023.tar.br')));
    const unpacked = newFolder();
    execFileSync('tar', ['-x', '-C', unpacked], { input });
    env.LD_LIBRARY_PATH = join(unpacked, 'lib');
  }
  if (!existsSync('/etc/fonts/fonts.conf')) env.FONTCONFIG_PATH = join(tmpdir(), 'fonts');
  return chromium.launch({ executablePath, env, args });
}
