/** These subcommands of `project` keep and open saved views. A view is of the project's latest run. */
import type { Command } from 'commander';
import type { Project } from '../api/projects.ts';
import { InputError, quoted } from '../engine/base/input-error.ts';
import { type Options, parseNumber, subcommand } from './options.ts';
import { callService, projectNamed, runCall } from './run-call.ts';
import {
  chooseStrike,
  presentStrike,
  type StrikeOptions,
  withStrike,
  withWaveformOutput,
} from './strike-output.ts';

export function addViewCommands(projects: Command): void {
  withStrike(subcommand(projects, 'save-view <name> <view>', 'keep a strike on a gate under a name'))
    .option('--charge-fc <x>', 'its charge', parseNumber)
    .action(async (name: string, viewName: string, options: StrikeOptions) => {
      const project = await projectNamed(name);
      const request = { ...(await latestRun(project)), ...options };
      const event = await chooseStrike(request);
      // A vector that does not fit is refused before it is stored.
      await callService('waveforms', { ...request, event });
      const view = { name: viewName, gate: options.gate, event, endpoint: options.endpoint };
      await runCall('saveView', { json: options.json, project: project.id, view }, () => [
        `Saved ${viewName}.`,
      ]);
    });

  withWaveformOutput(subcommand(projects, 'open-view <name> <view>', "follow a saved view's strike")).action(
    async (name: string, viewName: string, options: StrikeOptions) => {
      const project = await projectNamed(name);
      const { gate, event, endpoint } = viewOf(project, viewName);
      const request = { ...(await latestRun(project)), ...options, gate, endpoint };
      await presentStrike(request, event ?? (await chooseStrike(request)));
    },
  );

  subcommand(projects, 'delete-view <name> <view>', 'delete a saved view').action(
    async (name: string, viewName: string, options: Options) => {
      const project = await projectNamed(name);
      await runCall(
        'deleteView',
        { ...options, project: project.id, name: viewOf(project, viewName).name },
        () => [`Deleted ${viewName}.`],
      );
    },
  );
}

function viewOf({ name, views }: Project, viewName: string): Project['views'][number] {
  const view = views.find((each) => each.name === viewName);
  if (!view) throw new InputError(`project ${quoted(name)} has no view ${quoted(viewName)}`);
  return view;
}

/** Gives the options that name the latest run's netlist, library and settings. */
async function latestRun({ name, runs }: Project): Promise<Options> {
  if (runs.length === 0) throw new InputError(`project ${quoted(name)} has no run yet`);
  const { settings, ...request } = (await callService('openRun', { run: runs[0].id })).request;
  return { ...request, ...settings };
}
