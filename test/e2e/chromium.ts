import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { brotliDecompressSync } from 'node:zlib';
import { chromium } from '@playwright/test';
import packaged from '@sparticuz/chromium';
import { newFolder } from '../support/files.ts';

/** On Linux the browser comes out of an npm package, with its own libraries and fonts where the system has none. */
export async function launchChromium() {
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
    const [input, unpacked] = [
      brotliDecompressSync(readFileSync(join(folder, 'al2023.tar.br'))),
      newFolder(),
    ];
    execFileSync('tar', ['-x', '-C', unpacked], { input });
    env.LD_LIBRARY_PATH = join(unpacked, 'lib');
  }
  if (!existsSync('/etc/fonts/fonts.conf')) env.FONTCONFIG_PATH = join(tmpdir(), 'fonts');
  return chromium.launch({ executablePath, env, args: ['--disable-gpu', '--disable-quic'] });
}
