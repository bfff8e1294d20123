import type { MenuItemConstructorOptions } from 'electron';
import type { MenuCommand } from '../api/contract.ts';

/** There is no page zoom, because the waveforms have its keys. */
export function menuTemplate(send: (command: MenuCommand) => void): MenuItemConstructorOptions[] {
  const item = (label: string, id: MenuCommand, accelerator?: string): MenuItemConstructorOptions => ({
    ...{ id, label, accelerator },
    click: () => send(id),
  });
  const appMenu: MenuItemConstructorOptions[] = process.platform === 'darwin' ? [{ role: 'appMenu' }] : [];
  return [
    ...appMenu,
    {
      label: '&File',
      submenu: [
        item('Open Netlist…', 'open', 'CmdOrCtrl+O'),
        item('Import Library…', 'importLibrary'),
        { type: 'separator' },
        { role: 'quit' },
      ],
    },
    { role: 'editMenu' },
    {
      label: '&Analysis',
      submenu: [item('Run', 'run', 'CmdOrCtrl+Enter'), item('Cancel', 'cancel', 'CmdOrCtrl+.')],
    },
    { label: '&View', submenu: [{ role: 'togglefullscreen' }, { role: 'toggleDevTools' }] },
  ];
}
