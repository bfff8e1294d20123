/** The calls about cell libraries. */
import type { Request, Result } from '../api/contract.ts';
import { BUILT_IN_LIBRARIES } from '../engine/cells/built-in.ts';
import { Characterizer } from '../engine/cells/characterizer.ts';
import { logicCells, readLibraryFiles } from '../engine/cells/library.ts';
import { readTextFile } from '../engine/formats/text-file.ts';
import { InputError, quoted } from '../engine/input-error.ts';
import { reportCell } from '../engine/pulses/cell-report.ts';
import { PulseGrid } from '../engine/pulses/pulse-grid.ts';
import { defaultSettings, resolveSettings } from '../engine/settings.ts';
import type { Context } from './workspace.ts';

export function listLibraries(_: Request<'listLibraries'>, { workspace }: Context): Result<'listLibraries'> {
  const imported = workspace.store.listLibraries().map((entry) => ({ ...entry, builtIn: false }));
  return { libraries: [...BUILT_IN_LIBRARIES.map((entry) => ({ ...entry, builtIn: true })), ...imported] };
}

function refuseBuiltIn(name: string, action: string): void {
  if (BUILT_IN_LIBRARIES.some((entry) => entry.name === name))
    throw new InputError(`${quoted(name)} is a built-in library, and cannot be ${action}`);
}

/** Everything is read and checked before anything is stored. */
export function importLibrary(
  request: Request<'importLibrary'>,
  { workspace }: Context,
): Result<'importLibrary'> {
  const { name, vdd, liberty } = request;
  refuseBuiltIn(name, 'replaced');
  const source = readLibraryFiles(name, vdd, request.cells, request.models);
  const warnings: string[] = [];
  if (liberty !== undefined) {
    readTextFile(liberty);
    warnings.push(`${liberty}: Liberty files are not used yet; functions come from the transistors`);
  }
  const before = workspace.store.findLibrary(name)?.text;
  workspace.store.saveLibrary(source);
  if (before !== undefined && before !== workspace.store.findLibrary(name)?.text)
    warnings.push(`this replaces the library that was imported as ${quoted(name)} before`);
  const { cells, skipped } = workspace.library(name);
  return { name, cells: cells.size, skipped, warnings };
}

export function showLibrary(
  { name, settings }: Request<'showLibrary'>,
  { workspace }: Context,
): Result<'showLibrary'> {
  const library = workspace.library(name);
  resolveSettings(library, settings);
  const cells = [...library.cells.values()].map((cell) => ({
    name: cell.name,
    kind: cell.kind,
    inputs: cell.kind === 'physical' ? [] : cell.inputs,
    outputs: cell.kind === 'physical' ? [] : cell.outputs,
    truth: cell.kind === 'logic' ? cell.truth.join('') : undefined,
  }));
  return { name, cells, skipped: library.skipped, defaults: defaultSettings(library) };
}

export function removeLibrary(
  { name }: Request<'removeLibrary'>,
  { workspace }: Context,
): Result<'removeLibrary'> {
  refuseBuiltIn(name, 'removed');
  if (!workspace.store.removeLibrary(name)) throw new InputError(`there is no library ${quoted(name)}`);
  return { name };
}

export async function characterize(
  request: Request<'characterize'>,
  { workspace, job }: Context,
): Promise<Result<'characterize'>> {
  const library = workspace.library(request.name);
  const settings = resolveSettings(library, request.settings);
  const named = request.cells?.map((name) => {
    const cell = library.cells.get(name.toLowerCase());
    if (cell?.kind === 'logic') return cell;
    throw new InputError(`library ${quoted(library.name)} has no logic cell ${quoted(name)}`);
  });
  const cells = named ?? logicCells(library);
  const characterizer = new Characterizer(job, library, settings);
  const models = await characterizer.models(cells);
  const pulses = await characterizer.pulses(cells);
  const grid = new PulseGrid(await characterizer.shapes(), settings.vdd);
  return {
    cells: cells.map((cell, i) =>
      reportCell({ cell, model: models[i], pulses: pulses[i] }, grid, settings, request.loadFf),
    ),
  };
}
