/**
 * This module takes the files that the system asks us to open: as arguments, from a second start, or through
 * macOS's `open-file`.
 */
import { createHash } from 'node:crypto';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { app, BrowserWindow, ipcMain, type WebContents } from 'electron';

const waiting: string[] = [];
let page: WebContents | undefined;

/** A Linux desktop may name a file by its URL. */
function pathOf(argument: string, folder: string): string {
  try {
    return fileURLToPath(argument);
  } catch {
    return resolve(folder, argument);
  }
}

function filesIn(argv: string[], folder: string): string[] {
  const named = argv.slice(1).filter((argument) => !argument.startsWith('-'));
  // Unpackaged, Electron's first argument is the app itself.
  return named.slice(process.defaultApp ? 1 : 0).map((argument) => pathOf(argument, folder));
}

/** Electron's lock lies in `userData`. Each data folder gets its own, so that no file opens in another one's window. */
function takeLock(): boolean {
  const userData = app.getPath('userData');
  const home = process.env.SETSCOPE_HOME;
  if (home)
    app.setPath(
      'userData',
      join(userData, 'locks', createHash('sha256').update(resolve(home)).digest('hex').slice(0, 16)),
    );
  const isFirst = app.requestSingleInstanceLock();
  app.setPath('userData', userData);
  return isFirst;
}

/** Files wait until the page listens for them. */
function open(files: string[]): void {
  waiting.push(...files);
  if (!page || page.isDestroyed() || waiting.length === 0) return;
  page.send('openFiles', waiting.splice(0));
  const window = BrowserWindow.fromWebContents(page);
  if (window?.isMinimized()) window.restore();
  window?.focus();
}

/** Call it before the app is ready. True if a running app has taken the files, which leaves this one nothing to do. */
export function handOverOrAwaitFiles(): boolean {
  const files = filesIn(process.argv, process.cwd());
  if (!takeLock() && files.length > 0) return true;
  open(files);
  app.on('second-instance', (_event, argv, folder) => open(filesIn(argv, folder)));
  app.on('open-file', (event, file) => {
    event.preventDefault();
    open([file]);
  });
  ipcMain.on('awaitFiles', ({ sender }) => {
    page = sender;
    open([]);
  });
  return false;
}
