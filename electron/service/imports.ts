/**
 * This module takes in projects and libraries that were exported elsewhere. It never replaces anything that
 * is stored here.
 */
import { basename } from 'node:path';
import type { Choices } from '../api/projects.ts';
import { withPaths } from '../engine/formats/flow-paths.ts';
import { libraryHash, type LibrarySource } from '../engine/model/library/library.ts';
import { bundleKey } from '../store/bundle.ts';
import type { ProjectFile } from '../store/exchange.ts';
import type { Workspace } from './workspace.ts';

/** A name of this length leaves room for a number after it. */
export const MAX_STEM_LENGTH = 90;

/** The name, or it with the first number that makes it free. */
export function freeName(wanted: string, isTaken: (name: string) => boolean): string {
  const stem = wanted.replace(/ \(\d+\)$/, '').slice(0, MAX_STEM_LENGTH);
  let name = wanted;
  for (let number = 2; isTaken(name); number++) name = `${stem} (${number})`;
  return name;
}

/** Returns the name that it has here. The same cells under the same name are not stored again. */
export function adoptLibrary(workspace: Workspace, source: LibrarySource): string {
  const hash = libraryHash(source);
  const name = freeName(
    source.name,
    (each) => workspace.libraries.has(each) && workspace.libraries.get(each).hash() !== hash,
  );
  if (!workspace.libraries.has(name)) workspace.store.saveLibrary({ ...source, name });
  return name;
}

/** The project is linked to no file: a path from elsewhere could mean anything here. Its name must be free. Returns its id. */
export function adoptProject(workspace: Workspace, file: ProjectFile): number {
  const { projects } = workspace.store;
  return workspace.store.atomically(() => {
    const names = new Map(file.libraries.map((source) => [source.name, adoptLibrary(workspace, source)]));
    const renamed = <T extends Choices>(user: T): T => ({
      ...withPaths(user, (path) => bundleKey(basename(file.fileName), path)),
      library: names.get(user.library ?? '') ?? user.library,
    });
    const sourceOf = (place: number): string => projects.saveSource(file.netlists[place]);
    const id = projects.add({
      name: file.name,
      netlist: basename(file.fileName),
      isLinked: false,
      source: sourceOf(file.source),
      choices: renamed(file.choices),
      openedAt: new Date().toISOString(),
    });
    for (const run of file.runs)
      projects.addRun(id, {
        ...run,
        source: sourceOf(run.source),
        choices: renamed(run.choices),
        result: renamed(run.result),
      });
    for (const view of file.views) projects.saveView(id, view);
    return id;
  });
}
