/** The window's commands, for the native menu, the keys and their list. A key is in Electron's notation. */
import type { FromService, ToService } from '../api/contract.ts';
interface Command {
  label: string;
  menu: 'File' | 'Analysis' | 'View' | 'Help';
  key?: string;
}

const commands = {
  open: { menu: 'File', label: 'Open Netlist or Project…', key: 'CmdOrCtrl+O' },
  importLibrary: { menu: 'File', label: 'Import Library…' },
  saveReport: { menu: 'File', label: 'Save Report…', key: 'CmdOrCtrl+E' },
  exportProject: { menu: 'File', label: 'Export Project…' },
  exportVerilog: { menu: 'File', label: 'Export Verilog…' },
  run: { menu: 'Analysis', label: 'Run', key: 'CmdOrCtrl+Enter' },
  cancel: { menu: 'Analysis', label: 'Cancel', key: 'CmdOrCtrl+.' },
  inputs: { menu: 'Analysis', label: 'Inputs…', key: 'CmdOrCtrl+I' },
  settings: { menu: 'Analysis', label: 'Settings…', key: 'CmdOrCtrl+,' },
  projects: { menu: 'View', label: 'Projects', key: 'Alt+1' },
  overview: { menu: 'View', label: 'Overview', key: 'Alt+2' },
  circuit: { menu: 'View', label: 'Circuit', key: 'Alt+3' },
  die: { menu: 'View', label: 'Die', key: 'Alt+4' },
  timing: { menu: 'View', label: 'Timing', key: 'Alt+5' },
  studies: { menu: 'View', label: 'Studies', key: 'Alt+6' },
  harden: { menu: 'View', label: 'Harden', key: 'Alt+H' },
  methods: { menu: 'View', label: 'Methods', key: 'Alt+M' },
  testability: { menu: 'View', label: 'Testability', key: 'Alt+T' },
  runs: { menu: 'View', label: 'Runs', key: 'Alt+7' },
  lab: { menu: 'View', label: 'Lab', key: 'Alt+8' },
  latches: { menu: 'View', label: 'Latches', key: 'Alt+9' },
  libraries: { menu: 'View', label: 'Libraries', key: 'Alt+0' },
  find: { menu: 'View', label: 'Find in Circuit', key: 'CmdOrCtrl+F' },
  shortcuts: { menu: 'Help', label: 'Keyboard Shortcuts', key: 'CmdOrCtrl+/' },
} satisfies Record<string, Command>;

export type MenuCommand = keyof typeof commands;

export const COMMANDS: Record<MenuCommand, Command> = commands;
export const COMMAND_NAMES = Object.keys(commands) as MenuCommand[];

/** What the desktop app's preload script gives the window. */
export interface DesktopBridge {
  send(message: ToService): void;
  onReply(listener: (message: FromService) => void): void;
  onMenu(listener: (command: MenuCommand) => void): void;
  /** Those that the system asks the app to open. */
  onOpenFiles(listener: (files: string[]) => void): void;
  chooseFiles(title: string, many: boolean): Promise<string[]>;
  /** Asks where to save, and writes the file. */
  saveFile(name: string, bytes: Uint8Array): Promise<void>;
  /** Of a file that was dropped on the window. */
  pathOf(file: File): string;
}
