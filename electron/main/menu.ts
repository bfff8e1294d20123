import type { MenuItemConstructorOptions } from 'electron';
import { COMMAND_NAMES, COMMANDS, type MenuCommand } from '../presentation/commands.ts';

/** There is no page zoom, because the waveforms have its keys. */
export function menuTemplate(send: (command: MenuCommand) => void): MenuItemConstructorOptions[] {
  const menu = (
    name: string,
    ...roles: MenuItemConstructorOptions['role'][]
  ): MenuItemConstructorOptions => ({
    label: `&${name}`,
    submenu: [
      ...COMMAND_NAMES.filter((id) => COMMANDS[id].menu === name).map((id) => ({
        id,
        label: COMMANDS[id].label,
        accelerator: COMMANDS[id].key,
        click: () => send(id),
      })),
      ...(roles.length > 0 ? [{ type: 'separator' } as const] : []),
      ...roles.map((role) => ({ role })),
    ],
  });
  const appMenu: MenuItemConstructorOptions[] = process.platform === 'darwin' ? [{ role: 'appMenu' }] : [];
  return [
    ...appMenu,
    menu('File', 'quit'),
    { role: 'editMenu' },
    menu('Analysis'),
    menu('View', 'togglefullscreen', 'toggleDevTools'),
    menu('Help'),
  ];
}
