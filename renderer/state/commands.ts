/** This module defines the window's commands other than its views, with their labels and keys. */
import { tick } from 'svelte';
import type { MenuCommand } from '../../electron/api/desktop.ts';
import type { ReportFormat } from '../../electron/api/projects.ts';
import { activity } from './activity.svelte.ts';
import { appState } from './app-state.svelte.ts';
import { call } from './client.ts';
import { dialogs } from './dialogs.svelte.ts';
import { save } from './files.ts';

export async function saveReport(format: ReportFormat): Promise<void> {
  if (!appState.run) throw new Error('There is no result to report yet. Open a netlist and press Run.');
  const { fileName, text } = await call('reportRun', { run: appState.run.id, format });
  await save(fileName, text);
}

export async function exportProject(project: number | undefined): Promise<void> {
  if (project === undefined) throw new Error('There is no open project to export.');
  const { fileName, text } = await call('exportProject', { project });
  await save(fileName, text);
}

type Command = Omit<MenuCommand, 'id'> & { run: () => unknown };

const commands = {
  open: {
    menu: 'File',
    label: 'Open Netlist or Project…',
    key: 'CmdOrCtrl+O',
    async run() {
      for (const file of await dialogs.chooseFiles('Open a netlist or a project', false))
        await appState.openFile({ file });
    },
  },
  importLibrary: { menu: 'File', label: 'Import Library…', run: () => (dialogs.open = 'importLibrary') },
  saveReport: { menu: 'File', label: 'Save Report…', key: 'CmdOrCtrl+E', run: () => saveReport('html') },
  exportProject: { menu: 'File', label: 'Export Project…', run: () => exportProject(appState.project?.id) },
  exportVerilog: {
    menu: 'File',
    label: 'Export Verilog…',
    async run() {
      const { project, run } = appState;
      if (!project) throw new Error('There is no open project to export.');
      const { fileName, text } = await call('exportVerilog', {
        ...project.choices,
        netlist: project.netlist,
        source: project.source,
        ...(run?.request.changes && run.request),
      });
      await save(fileName, text);
    },
  },
  run: { menu: 'Analysis', label: 'Run', key: 'CmdOrCtrl+Enter', run: () => appState.analyze() },
  cancel: { menu: 'Analysis', label: 'Cancel', key: 'CmdOrCtrl+.', run: () => activity.job?.cancel() },
  inputs: {
    menu: 'Analysis',
    label: 'Inputs…',
    key: 'CmdOrCtrl+I',
    run() {
      if (!appState.project) throw new Error('Open a netlist first.');
      dialogs.open = 'inputs';
    },
  },
  settings: {
    menu: 'Analysis',
    label: 'Settings…',
    key: 'CmdOrCtrl+,',
    run: () => (dialogs.open = 'settings'),
  },
  find: {
    menu: 'View',
    label: 'Find in Circuit',
    key: 'CmdOrCtrl+F',
    async run() {
      activity.view = 'circuit';
      await tick();
      document.getElementById('find')?.focus();
    },
  },
  shortcuts: {
    menu: 'Help',
    label: 'Keyboard Shortcuts',
    key: 'CmdOrCtrl+/',
    run: () => (dialogs.open = 'shortcuts'),
  },
} satisfies Record<string, Command>;

export type CommandName = keyof typeof commands;
export const COMMANDS: Record<CommandName, Command> = commands;

export function runCommand(name: CommandName): void {
  if (!dialogs.isAnyOpen) void activity.reporting(async () => await COMMANDS[name].run());
}

export function showView(id: string): void {
  if (!dialogs.isAnyOpen) activity.view = id;
}

export const keyText = (key = ''): string =>
  key.replace('CmdOrCtrl', navigator.userAgent.includes('Mac') ? '⌘' : 'Ctrl');
