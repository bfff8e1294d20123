/** This is the contract between the window and the desktop app's main process. */
import { z } from 'zod';
import type { FromService, ToService } from './contract.ts';

export const MENUS = ['File', 'Analysis', 'View', 'Help'] as const;

/** Parsing drops all other keys, so the window cannot give a native menu item a role or a submenu. */
export const menuCommands = z
  .array(
    z.object({
      id: z.string().min(1).max(100),
      menu: z.enum(MENUS),
      label: z.string().min(1).max(100),
      /** The shortcut is in Electron's notation. */
      key: z
        .string()
        .regex(/^(CmdOrCtrl|Alt)\+[!-~]{1,20}$/)
        .optional(),
    }),
  )
  .max(200);

export type MenuCommand = z.infer<typeof menuCommands>[number];

/** The desktop app's preload script gives the window these functions. */
export interface DesktopBridge {
  send(message: ToService): void;
  onReply(listener: (message: FromService) => void): void;
  /** Builds the native menu. The listener gets the id of the command that is chosen in it. */
  setMenu(commands: MenuCommand[], listener: (id: string) => void): void;
  /** The listener gets the files that the system asks the app to open. */
  onOpenFiles(listener: (files: string[]) => void): void;
  chooseFiles(title: string, many: boolean): Promise<string[]>;
  /** Asks where to save, and writes the file. */
  saveFile(name: string, bytes: Uint8Array): Promise<void>;
  /** Gives the path of a file that was dropped on the window. */
  pathOf(file: File): string;
}
