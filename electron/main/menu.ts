/** This module builds the native menu from the commands that the window lists. */
import { Menu, type MenuItemConstructorOptions } from 'electron';
import { type MenuCommand, menuCommands } from '../api/desktop.ts';

/** A list that is not valid gives a menu of Electron's own items alone. It has no page zoom, because the waveforms use those keys. */
export function setMenu(listed: unknown, send: (id: string) => void): void {
  const commands = menuCommands.catch([]).parse(listed);
  const menu = (
    name: MenuCommand['menu'],
    ...roles: MenuItemConstructorOptions['role'][]
  ): MenuItemConstructorOptions => ({
    label: `&${name}`,
    submenu: [
      ...commands
        .filter((command) => command.menu === name)
        .map(({ id, label, key }) => ({ id, label, accelerator: key, click: () => send(id) })),
      ...(roles.length > 0 ? [{ type: 'separator' } as const] : []),
      ...roles.map((role) => ({ role })),
    ],
  });
  Menu.setApplicationMenu(
    Menu.buildFromTemplate([
      ...(process.platform === 'darwin' ? [{ role: 'appMenu' } as const] : []),
      menu('File', 'quit'),
      { role: 'editMenu' },
      menu('Analysis'),
      menu('View', 'togglefullscreen', 'toggleDevTools'),
      menu('Help'),
    ]),
  );
}
