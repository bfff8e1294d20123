/** All that the sandboxed window can reach. */
import { contextBridge, ipcRenderer } from 'electron';
import type { DesktopBridge, FromService, MenuCommand } from '../api/contract.ts';

contextBridge.exposeInMainWorld('setscope', {
  send: (message) => ipcRenderer.send('call', message),
  onReply: (listener) => void ipcRenderer.on('reply', (_event, message: FromService) => listener(message)),
  onMenu: (listener) => void ipcRenderer.on('menu', (_event, command: MenuCommand) => listener(command)),
  chooseFiles: (title, many) => ipcRenderer.invoke('chooseFiles', title, many) as Promise<string[]>,
} satisfies DesktopBridge);
