// Opens the desktop app. Where that cannot be, it says why and serves the same interface to a browser.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { ROOT } from './stale.js';

const DOWNLOAD_TIMEOUT_MS = 180_000;

/** @returns {string | undefined} Why the window could not open. */
function runDesktopApp() {
  const { DISPLAY, WAYLAND_DISPLAY } = process.env;
  if (process.platform === 'linux' && !DISPLAY && !WAYLAND_DISPLAY) return 'There is no display';
  // The package downloads its binary when it is first loaded, and is loud if that fails.
  const located = spawnSync(process.execPath, ['-p', 'require("electron")'], {
    cwd: ROOT,
    encoding: 'utf8',
    timeout: DOWNLOAD_TIMEOUT_MS,
  });
  const electron = located.stdout.trim().split('\n').at(-1);
  if (located.status !== 0 || !electron) return "Electron's binary could not be downloaded";
  // Chromium refuses to run as root with its sandbox.
  const options = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  const env = { SETSCOPE_NODE: process.execPath, ...process.env };
  const { status, signal } = spawnSync(electron, [ROOT, ...options], { env, stdio: 'inherit' });
  return status === 0 || signal === 'SIGINT' || signal === 'SIGTERM' ? undefined : 'Electron could not run';
}

const reason = runDesktopApp();
if (reason) {
  console.error(`${reason}, so SETscope is served to a browser instead.`);
  process.argv = [process.execPath, join(ROOT, 'bin', 'setscope.js'), 'serve', ...process.argv.slice(2)];
  await import('../bin/setscope.js');
}
