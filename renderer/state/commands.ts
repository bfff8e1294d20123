/** What the menu's commands and their keys do. */
import { tick } from 'svelte';
import type { ReportFormat } from '../../electron/api/projects.ts';
import { COMMAND_NAMES, COMMANDS, type MenuCommand } from '../../electron/presentation/commands.ts';
import { activity, type ViewName, VIEWS } from './activity.svelte.ts';
import { call } from './client.ts';
import { dialogs } from './dialogs.svelte.ts';
import { save } from './files.ts';
import { workbench } from './workbench.svelte.ts';

export async function saveReport(format: ReportFormat): Promise<void> {
  if (!workbench.run) throw new Error('There is no result to report yet. Open a netlist and press Run.');
  const { fileName, text } = await call('reportRun', { run: workbench.run.id, format });
  await save(fileName, text);
}

export async function exportProject(project: number | undefined): Promise<void> {
  if (project === undefined) throw new Error('There is no open project to export.');
  const { fileName, text } = await call('exportProject', { project });
  await save(fileName, text);
}

const ACTIONS: Record<Exclude<MenuCommand, ViewName>, () => unknown> = {
  async open() {
    for (const file of await dialogs.chooseFiles('Open a netlist or a project', false))
      await workbench.openFile({ file });
  },
  importLibrary: () => (dialogs.open = 'importLibrary'),
  saveReport: () => saveReport('html'),
  exportProject: () => exportProject(workbench.project?.id),
  async exportVerilog() {
    const { project, run } = workbench;
    if (!project) throw new Error('There is no open project to export.');
    const { fileName, text } = await call('exportVerilog', {
      ...project.choices,
      netlist: project.netlist,
      source: project.source,
      ...(run?.request.changes && run.request),
    });
    await save(fileName, text);
  },
  inputs() {
    if (!workbench.project) throw new Error('Open a netlist first.');
    dialogs.open = 'inputs';
  },
  run: () => workbench.analyze(),
  cancel: () => activity.job?.cancel(),
  settings: () => (dialogs.open = 'settings'),
  shortcuts: () => (dialogs.open = 'shortcuts'),
  async find() {
    activity.view = 'circuit';
    await tick();
    document.getElementById('find')?.focus();
  },
};

const isView = (command: string): command is ViewName => VIEWS.some((view) => view === command);

export function obey(command: MenuCommand): void {
  if (dialogs.isAnyOpen) return;
  if (isView(command)) activity.view = command;
  else void activity.reporting(async () => await ACTIONS[command]());
}

export function commandOf({ key, code, altKey, ctrlKey, metaKey }: KeyboardEvent): MenuCommand | undefined {
  // With Alt, a Mac's number keys type other characters.
  const pressed = altKey
    ? `alt+${code.replace(/^(Digit|Key)/, '')}`
    : ctrlKey || metaKey
      ? `cmdorctrl+${key}`
      : '';
  return COMMAND_NAMES.find((name) => COMMANDS[name].key?.toLowerCase() === pressed.toLowerCase());
}

export const keyText = (key = ''): string =>
  key.replace('CmdOrCtrl', navigator.userAgent.includes('Mac') ? '⌘' : 'Ctrl');
