/** This is the entry of the desktop app. It opens one sandboxed window, and owns its menu and the service. */
import { join } from 'node:path';
import { app, BrowserWindow, dialog, ipcMain, nativeTheme, session } from 'electron';
import type { ToService } from '../api/contract.ts';
import { writeCause, writeWholeFile } from '../engine/base/atomic-write.ts';
import { setMenu } from './menu.ts';
import { handOverOrAwaitFiles } from './opened-files.ts';
import { ServiceProcess } from './service-process.ts';
import { lastSize, rememberSize } from './window-size.ts';

function openWindow(): void {
  const root = app.getAppPath();
  const { width, height, isMaximized } = lastSize();
  const window = new BrowserWindow({
    width,
    height,
    minWidth: 1000,
    minHeight: 620,
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#12161c' : '#ffffff',
    icon: join(root, 'resources', 'icons', 'icon.png'),
    webPreferences: {
      preload: join(root, 'dist', 'main', 'preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  if (isMaximized) window.maximize();
  window.on('close', () => rememberSize(window));
  const { webContents } = window;
  webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  webContents.on('will-navigate', (event) => event.preventDefault());
  session.defaultSession.setPermissionRequestHandler((_contents, _permission, allow) => allow(false));

  const service = new ServiceProcess(join(root, 'dist', 'node', 'service', 'child.js'), (reply) => {
    if (!window.isDestroyed()) webContents.send('reply', reply);
  });
  app.on('will-quit', () => service.stop());
  ipcMain.on('call', (_event, message: ToService) => service.send(message));
  ipcMain.handle('chooseFiles', async (_event, title: string, many: boolean): Promise<string[]> => {
    const { filePaths } = await dialog.showOpenDialog(window, {
      title,
      properties: many ? ['openFile', 'multiSelections'] : ['openFile'],
    });
    return filePaths;
  });
  ipcMain.handle('saveFile', async (_event, defaultPath: string, bytes: Uint8Array): Promise<void> => {
    const { filePath } = await dialog.showSaveDialog(window, { defaultPath });
    try {
      if (filePath) writeWholeFile(filePath, bytes);
    } catch (error) {
      throw new Error(`${filePath}: it cannot be written: ${writeCause(error)}`, { cause: error });
    }
  });
  // Until the page lists its commands, Electron's default menu would show.
  setMenu([], () => undefined);
  ipcMain.on('setMenu', (_event, commands: unknown) =>
    setMenu(commands, (id) => webContents.send('menu', id)),
  );
  void window.loadFile(join(root, 'dist', 'renderer', 'index.html'));
}

app.on('window-all-closed', () => app.quit());
if (handOverOrAwaitFiles()) app.quit();
else void app.whenReady().then(openWindow);
