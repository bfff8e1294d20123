/** This module finds every folder's view, and lists the views among the window's commands. */
import { type MenuCommand, MENUS } from '../../electron/api/desktop.ts';
import { type CommandName, COMMANDS, runCommand, showView } from '../state/commands.ts';
import type { ViewDescriptor } from './view-descriptor.ts';

export const VIEWS = Object.values(
  import.meta.glob<ViewDescriptor>('../*/view.ts', { eager: true, import: 'view' }),
).sort((a, b) => a.order - b.order);

/** The native menu, the keys and the list of shortcuts all follow from these. */
export const MENU_COMMANDS: MenuCommand[] = [
  ...VIEWS.map(({ id, label, key }) => ({ id, menu: 'View' as const, label, key })),
  ...Object.entries(COMMANDS).map(([id, { menu, label, key }]) => ({ id, menu, label, key })),
].sort((a, b) => MENUS.indexOf(a.menu) - MENUS.indexOf(b.menu));

export function runMenuCommand(id: string): void {
  if (Object.hasOwn(COMMANDS, id)) runCommand(id as CommandName);
  else showView(id);
}

export function commandOf({ key, code, altKey, ctrlKey, metaKey }: KeyboardEvent): string | undefined {
  // With Alt, a Mac's number keys type other characters, so the key is known by its place.
  const pressed = altKey
    ? `alt+${code.replace(/^(Digit|Key)/, '')}`
    : ctrlKey || metaKey
      ? `cmdorctrl+${key}`
      : '';
  return MENU_COMMANDS.find((command) => command.key?.toLowerCase() === pressed.toLowerCase())?.id;
}
