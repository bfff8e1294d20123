// On Linux, puts the launcher where the desktop entry, the AppImage and /usr/bin/setscope look for Electron.
import { copyFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './stale.js';

/** @param {import('electron-builder').AfterPackContext} context */
export default function afterPack({ electronPlatformName, appOutDir }) {
  if (electronPlatformName !== 'linux') return;
  renameSync(join(appOutDir, 'setscope'), join(appOutDir, 'setscope-app'));
  copyFileSync(join(ROOT, 'resources/launchers/linux.sh'), join(appOutDir, 'setscope'));
}
