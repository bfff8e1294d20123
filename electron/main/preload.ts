/** This script exposes all that the sandboxed window can reach. */
import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { FromService } from '../api/contract.ts';
import type { DesktopBridge } from '../api/desktop.ts';

contextBridge.exposeInMainWorld('setscope', {
  send: (message) => ipcRenderer.send('call', message),
  onReply: (listener) => void ipcRenderer.on('reply', (_event, message: FromService) => listener(message)),
  setMenu: (commands, listener) =>
    ipcRenderer.on('menu', (_event, id: string) => listener(id)).send('setMenu', commands),
  onOpenFiles: (listener) => {
    ipcRenderer.on('openFiles', (_event, files: string[]) => listener(files));
    ipcRenderer.send('awaitFiles');
  },
  chooseFiles: (title, many) => ipcRenderer.invoke('chooseFiles', title, many) as Promise<string[]>,
  saveFile: (name, bytes) => ipcRenderer.invoke('saveFile', name, bytes) as Promise<void>,
  // Electron 25 has the path on the file, and no webUtils.
  pathOf: (file) => (file as { path?: string }).path ?? webUtils.getPathForFile(file),
} satisfies DesktopBridge);
